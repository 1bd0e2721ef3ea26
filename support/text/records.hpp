#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// This delimiter stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';
/// This delimiter splits nothing, so that each line is one cell.
inline constexpr char kWholeLine = '\n';

struct Dialect {
  char delimiter = kBlanks;
  bool quotes = true;    ///< a cell that begins with " runs to the closing one, as in CSV
  bool comments = true;  ///< a line that begins with # or % is a comment
};

using Cells = std::vector<std::string_view>;

struct Record {
  Cells cells;  ///< the cells, trimmed unless quoted; empty cells at the end are dropped
  size_t line = 0;
  std::string_view text;  ///< the record's first line, as written
  bool comment = false;   ///< true for a comment, whose `cells` are what follows the marker
  bool bad_quote = false;
  bool last_quoted = false;

  /// Returns an empty string for a column past the last cell.
  std::string_view cell(size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

/// Splits text into records, and skips empty ones. Cells stay valid while both the text and this
/// object live.
class Records {
 public:
  Records(std::string_view text, Dialect dialect) : rest_(text), dialect_(dialect) {}

  bool next(Record& record);
  /// Reads the next record that is not a comment, or returns false at the end.
  bool next_data(Record& record);

  /// Skips whole lines until the next to be read is `line`, counted from 1.
  void skip_to(size_t line);

 private:
  void split(Record& record);
  std::string_view take_plain();
  std::string_view take_quoted(Record& record);
  void skip_padding();

  std::string_view rest_;
  Dialect dialect_;
  size_t line_ = 1;
  std::deque<std::string> unescaped_;
};

/// Describes the delimiter for a message, as in "tab-separated".
std::string delimiter_words(char delimiter);

/// Removes white space other than line breaks from both ends. That includes the invisible Unicode
/// spaces that pasted text often has.
std::string_view trimmed(std::string_view text);

/// These characters may separate or enclose the items of a list within one cell.
inline constexpr std::string_view kListMarks = " ,;|[]'";

/// Splits the text at any of the `marks`, and returns the parts that are not empty.
Cells split_at_any(std::string_view text, std::string_view marks);

}  // namespace fastalign
