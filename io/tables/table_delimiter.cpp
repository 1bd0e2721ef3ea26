#include "io/tables/table_layout.hpp"

#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

constexpr size_t kSampleRows = 200;
constexpr size_t kSampleBytes = 1'000'000;

/// Statistics on a table's first rows when split at one delimiter, for choosing the best delimiter.
struct Evidence {
  size_t fitting = 0;  ///< how many rows split into the expected cells; zero if under half do
  bool splits_most = false;
  bool uniform = true;  ///< true if all rows have the same number of cells
  bool has_header = false;
  size_t least_width = SIZE_MAX;
  size_t trailing = 0;  ///< the number of rows that end with the delimiter
  size_t rows = 0;
};

/// True if a cell ends in another delimiter, as "a," does when "a, b" is split at the space.
bool has_stray_delimiter(const Record& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), [](std::string_view cell) {
    return ends_with(cell, ",") || ends_with(cell, ";") || cell == "|";
  });
}

Evidence weigh(const TableSource& source, Dialect dialect, char delimiter) {
  dialect.delimiter = delimiter;
  const TableSample sample(source, dialect);
  Evidence evidence;
  evidence.rows = sample.rows.size();
  const Record& comment = sample.last_comment;
  size_t header_width = has_header_words(comment, source.kind) ? comment.cells.size() : 0;
  size_t split = 0;
  for (const Record& row : sample.rows) {
    const size_t width = row.cells.size();
    evidence.uniform = evidence.uniform && width == sample.rows.front().cells.size();
    evidence.least_width = std::min(evidence.least_width, width);
    if (ends_with(row.text, {&delimiter, 1})) ++evidence.trailing;
    if (width < 2 || row.bad_quote) continue;
    ++split;
    if (has_stray_delimiter(row)) continue;
    if (split <= 2 && header_width < 2 && has_header_words(row, source.kind)) header_width = width;
    // A row may be one cell wider than the header, since R writes no name above its row numbers.
    if (fits(row, source.kind) || width <= header_width + 1) ++evidence.fitting;
  }
  evidence.has_header = header_width >= 2;
  evidence.splits_most = 2 * split >= evidence.rows;
  if (2 * evidence.fitting < evidence.rows) evidence.fitting = 0;
  return evidence;
}

/// Chooses the delimiter of a node list. Labels may contain commas and spaces, so each line is one
/// label unless tabs, a header or the user's options show that there are several columns.
char node_list_delimiter(const TableSource& source, Dialect dialect) {
  const TableOptions& options = source.file.options;
  for (const char delimiter : {'\t', ';', ',', kBlanks}) {
    const Evidence evidence = weigh(source, dialect, delimiter);
    const bool has_columns = delimiter == '\t' || evidence.has_header || !options.columns.empty();
    const bool splits = delimiter == kBlanks ? evidence.least_width > 1 : evidence.splits_most;
    if (has_columns && splits) return delimiter;
    // A spreadsheet may end every row with its delimiter.
    if (evidence.trailing == evidence.rows && delimiter != kBlanks) return delimiter;
  }
  return kWholeLine;
}

}  // namespace

TableSample::TableSample(const TableSource& source, Dialect chosen)
    : dialect(chosen), records(source.text, chosen) {
  records.skip_to(source.first_line);
  size_t bytes = 0;
  for (Record record; rows.size() < kSampleRows && records.next(record);) {
    if (record.comment) {
      if (rows.empty()) last_comment = record;
      continue;
    }
    rows.push_back(record);
    bytes += record.text.size();
    if (bytes > kSampleBytes && rows.size() > 2) break;
  }
}

void TableSample::extend() {
  size_t bytes = 0;
  for (Record record; bytes < kSampleBytes / 4 && records.next_data(record);
       bytes += record.text.size()) {
    rows.push_back(record);
  }
}

bool fits(const Record& row, TableKind kind) {
  const size_t labels = label_count(kind);
  const Cells& cells = row.cells;
  if (row.bad_quote || cells.size() < labels || cells[0].empty() || cells[labels - 1].empty()) {
    return false;
  }
  if (kind == TableKind::attributes) {
    return cells.size() > 1 && std::all_of(cells.begin() + 1, cells.end(), is_number);
  }
  return cells.size() == labels || (kind == TableKind::edges && cells.size() == 3 &&
                                    (is_number(cells[2]) || starts_with(cells[2], "{")));
}

bool has_header_words(const Record& row, TableKind kind) {
  if (label_count(kind) == 2) return find_node_columns(row.cells).has_value();
  return find_node_column(row.cells) || (row.cells.size() > 1 && is_unnamed(row.cells[0]));
}

bool all_in_column(const std::vector<Record>& rows, size_t column,
                   const std::function<bool(std::string_view)>& test) {
  return !rows.empty() && std::all_of(rows.begin(), rows.end(),
                                      [&](const Record& row) { return test(row.cell(column)); });
}

char detect_delimiter(const TableSource& source, Dialect dialect) {
  if (source.kind == TableKind::nodes) return node_list_delimiter(source, dialect);
  const Evidence blanks = weigh(source, dialect, kBlanks);
  char best = kBlanks;
  Evidence strongest;
  for (const char delimiter : {'\t', ';', ',', kBlanks, '|'}) {
    // Splitting at blanks would shift the columns of a tab-separated row that has an empty cell.
    if (delimiter == kBlanks && strongest.splits_most && !blanks.uniform) continue;
    const Evidence evidence = delimiter == kBlanks ? blanks : weigh(source, dialect, delimiter);
    if (std::pair(evidence.fitting, evidence.splits_most) >
        std::pair(strongest.fitting, strongest.splits_most)) {
      best = delimiter;
      strongest = evidence;
    }
  }
  // The line "a b 0,5" could be an edge from a to b of weight 0.5, or an edge from "a b 0" to "5".
  // The user must then say which delimiter is meant.
  if (source.kind == TableKind::edges && !strongest.has_header && strongest.least_width == 2 &&
      blanks.least_width == 3 && blanks.fitting == blanks.rows) {
    fail_at(source.file.path, 0,
            fmt::format("the columns may be separated by spaces or by {}: say which, as in {}",
                        shown({&best, 1}), source.file.advice("delimiter", "space")));
  }
  return best;
}

}  // namespace fastalign
