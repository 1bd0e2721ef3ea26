#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// A text file in UTF-8, with every line ending as \n.
struct Text {
  std::string path;
  std::string content;
  std::vector<std::string> remarks;  ///< short notes for the user on how the file was read
  bool is_sheet = false;             ///< true for a workbook's sheet, whose cells are tab-separated

  /// Returns the remarks as one line, "PATH: REMARK, REMARK".
  std::string note() const;

  /// Returns the first 64 KiB or so of the content, which is enough to detect the format. The
  /// result ends with a whole line, unless the first line is too long.
  std::string_view head() const;

  /// Returns the line, counted from 1, that holds the byte at `offset`.
  size_t line_at(size_t offset) const;
};

/// Says whether an option can set the file's encoding (`any`) or not (`unicode_only`). An error
/// message suggests that option only if it exists.
enum class Encodings { any, unicode_only };

/// Converts the bytes to UTF-8. The encoding comes from the byte-order mark, else from `encoding`
/// (a name that iconv knows), else from the XML declaration, and defaults to UTF-8. Throws an
/// InputError if the bytes are not valid text.
Text decode_text(const std::string& path, std::string bytes, const std::string& encoding = {},
                 Encodings choice = Encodings::any);

/// Reads a file as decode_text() does, for inputs that have no option to set their encoding.
Text read_text(const std::string& path);

/// Throws an InputError for a line that is longer than kMostLineBytes.
void require_short_lines(const Text& text);

}  // namespace fastalign
