#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// A text file in UTF-8, with every line ending as \n.
struct Text {
  std::string path;
  std::string content;
  std::vector<std::string> remarks;  ///< what its reader has to say about it, in a few words each
  bool is_sheet = false;             ///< of a workbook, so that tabs separate its cells

  /// "PATH: REMARK, REMARK".
  std::string note() const;

  /// Enough of the start to tell the format by, in whole lines unless the first is longer.
  std::string_view head() const;

  /// Of a byte of the content, counted from 1.
  size_t line_at(size_t offset) const;
};

/// Whether the user has an option that names a file's encoding, for a message to suggest.
enum class Encodings { any, unicode_only };

/// The text is in the encoding of its byte-order mark, else of `encoding`, which is a name that
/// iconv knows, else of its XML declaration, else in UTF-8. Throws an InputError for what is not
/// such text.
Text decode_text(const std::string& path, std::string bytes, const std::string& encoding = {},
                 Encodings choice = Encodings::any);

/// Reads and decodes a file for which no encoding can be named.
Text read_text(const std::string& path);

/// Throws an InputError for a line that is longer than kMostLineBytes.
void require_short_lines(const Text& text);

}  // namespace fastalign
