#include "io/formats/matrices/matrix_grid.hpp"

#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <algorithm>
#include <set>

namespace fastalign {
namespace {

constexpr size_t kMostLinesAboveMatrix = 10;

bool is_entry(std::string_view cell) {
  return !ends_with(cell, ",") && (matrix_entry(cell, '.') || matrix_entry(cell, ','));
}

/// True if most cells after the first are numbers. A few cells such as NA are tolerated, so that
/// the matrix reader can report them.
bool has_entries(const Record& row) {
  if (row.bad_quote) return false;
  const size_t entries = std::count_if(row.cells.begin() + 1, row.cells.end(), is_entry);
  return 4 * entries >= 3 * (row.cells.size() - 1);
}

/// Returns the first rows of a table. They include a few rows of data even if the table begins with
/// the most title lines that are allowed.
std::vector<Record> leading_rows(Records& records) {
  std::vector<Record> rows;
  for (Record row; rows.size() < kMostLinesAboveMatrix + 3 && records.next_data(row);)
    rows.push_back(row);
  return rows;
}

/// Chooses the delimiter that splits the most leading rows into numbers. In a tie, tabs, semicolons
/// and spaces win over the comma, since a comma may be a decimal mark.
char matrix_delimiter(const Text& text, const TableOptions& options, Dialect dialect) {
  if (text.is_sheet) return '\t';
  if (options.delimiter) return *options.delimiter;
  char best = kBlanks;
  size_t most = 0;
  for (const char delimiter : {'\t', ';', kBlanks, ',', '|'}) {
    dialect.delimiter = delimiter;
    Records records(text.content, dialect);
    records.skip_to(options.skip_lines + 1);
    const std::vector<Record> rows = leading_rows(records);
    const size_t fitting = std::count_if(rows.begin(), rows.end(), [](const Record& row) {
      return row.cells.size() > 1 && has_entries(row);
    });
    if (fitting > most) best = delimiter;
    most = std::max(most, fitting);
  }
  return best;
}

bool are_distinct(const Cells& cells) {
  return std::set(cells.begin(), cells.end()).size() == cells.size();
}

}  // namespace

std::optional<double> matrix_entry(std::string_view cell, char decimal_mark) {
  if (cell.empty() || cell == "0") return 0;
  if (const std::optional<double> number = parse_number(cell, decimal_mark)) return number;
  const std::string word = lower_case(cell);
  if (word == "true" || word == "false") return word == "true" ? 1 : 0;
  return std::nullopt;
}

std::vector<Index> placeholder_numbers(const std::vector<std::string>& names) {
  static const std::set<std::string, std::less<>> stems{"v",   "var", "x",      "id", "a",
                                                        "adj", "col", "column", ""};
  std::vector<Index> numbers;
  std::set<std::string> found;
  for (const std::string& name : names) {
    const std::string key = header_key(name);
    const size_t digits = key.find_last_not_of("0123456789") + 1;
    const Offset number = parse_integer(key.substr(digits)).value_or(-1);
    found.insert(key.substr(0, digits));
    if (found.size() > 1 || stems.count(*found.begin()) == 0 || is_number(name) || number < 0 ||
        number > static_cast<Offset>(names.size()))
      return {};
    numbers.push_back(static_cast<Index>(number));
  }
  const std::set<Index> distinct(numbers.begin(), numbers.end());
  if (distinct.size() < names.size() ||
      (distinct.count(0) > 0 && distinct.count(static_cast<Index>(names.size())) > 0))
    return {};
  return numbers;
}

MatrixGrid::MatrixGrid(const Text& text, const TableFile& file, bool stated)
    : dialect{kBlanks, file.options.quotes, file.options.comments.value_or(true)} {
  const TableOptions& options = file.options;
  dialect.delimiter = matrix_delimiter(text, options, dialect);
  Records records(text.content, dialect);
  records.skip_to(options.skip_lines + 1);
  const std::vector<Record> leading = leading_rows(records);
  size_t width = 0;
  for (const Record& row : leading) {
    if (has_entries(row)) width = std::max(width, row.cells.size());
  }
  if (width == 0) return;
  // Lines above the matrix that give a title or its dimensions are skipped.
  const auto is_title = [&](const Record& row) {
    return row.cells.size() + 1 < width ||
           (row.cells.size() < width && width <= 3 && is_entry(row.cell(0))) ||
           (!has_entries(row) && &row != &leading.back() && !has_entries(*(&row + 1)));
  };
  auto top = std::find_if_not(leading.begin(), leading.end(), is_title);
  if (top == leading.end() || top->bad_quote) return;
  const Cells& first = top->cells;
  const size_t wide = std::max(width, first.size());
  if (wide < 3 && !stated) return;

  // Unless the file is known to be a matrix, counting stops once there are too many rows for a
  // square one. A long edge list is then not scanned to its end.
  size_t count = leading.end() - top;
  for (Record row; (stated || count <= 2 * wide + 2) && records.next_data(row);) ++count;
  const bool has_corner = is_unnamed(first[0]) && dialect.delimiter != kBlanks;
  // A first row of distinct numbers is a header if the table has one more row than columns, or if
  // its top left cell is not a number.
  const bool numbered =
      are_distinct(first) &&
      (count == first.size() + 1 || ((has_corner || !is_entry(first[0])) && count == first.size()));
  const bool has_header = options.header.value_or(!has_entries(*top) || numbered);
  if (has_header && top + 1 == leading.end()) return;
  const auto body = has_header ? top + 1 : top;
  if (!stated && !has_entries(*body)) return;
  first_line = body->line;
  rows = count - (has_header ? 1 : 0);
  Cells heads;
  for (auto row = body; row != leading.end(); ++row) heads.push_back(row->cell(0));
  has_row_names = 2 * static_cast<size_t>(std::count_if(heads.begin(), heads.end(), is_entry)) <=
                      heads.size() ||
                  (has_header && has_corner) || (wide == rows + 1 && are_distinct(heads));
  columns = wide - (has_row_names ? 1 : 0);
  if (!has_header) return;
  // The header may or may not have a cell above the names of the rows.
  if (has_row_names && first.size() == rows && !has_corner) columns = std::max(columns, rows);
  column_names.assign(first.begin() + (first.size() > columns ? 1 : 0), first.end());
}

bool MatrixGrid::is_short(const Record& row, const Text& text) const {
  const size_t width = columns + (has_row_names ? 1 : 0);
  if (row.cells.size() >= width || (text.is_sheet && !column_names.empty())) return false;
  const size_t delimiters = std::count(row.text.begin(), row.text.end(), dialect.delimiter);
  return dialect.delimiter == kBlanks || delimiters + 1 < width;
}

Records MatrixGrid::rows_of(const Text& text) const {
  Records records(text.content, dialect);
  records.skip_to(first_line);
  return records;
}

}  // namespace fastalign
