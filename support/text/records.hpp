#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// As a delimiter: any run of spaces and tabs.
inline constexpr char kBlanks = ' ';
/// As a delimiter: none, so that each line is one cell.
inline constexpr char kWholeLine = '\n';

struct Dialect {
  char delimiter = kBlanks;
  bool quotes = true;    ///< a cell that begins with " runs to the closing one, as in CSV
  bool comments = true;  ///< a line that begins with # or % is a comment
};

using Cells = std::vector<std::string_view>;

struct Record {
  Cells cells;  ///< trimmed unless quoted, and without empty ones at the end
  size_t line = 0;
  std::string_view text;  ///< its first line, as written
  bool comment = false;   ///< if so, `cells` are what follows the marker
  bool bad_quote = false;
  bool last_quoted = false;

  /// Empty past the last.
  std::string_view cell(size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

/// Splits text into records, passing over empty ones. Cells live as long as the text and this do.
class Records {
 public:
  Records(std::string_view text, Dialect dialect) : rest_(text), dialect_(dialect) {}

  bool next(Record& record);
  /// The next that is no comment.
  bool next_data(Record& record);

  /// Passes over whole lines until the next to be read is `line`, counted from 1.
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

/// Such as "tab-separated".
std::string delimiter_words(char delimiter);

/// Without white space at either end, including the kinds that a pasted cell brings along unseen.
std::string_view trimmed(std::string_view text);

/// What may stand between or round the items of a list in one cell.
inline constexpr std::string_view kListMarks = " ,;|[]'";

/// The parts that are not empty.
Cells split_at_any(std::string_view text, std::string_view marks);

}  // namespace fastalign
