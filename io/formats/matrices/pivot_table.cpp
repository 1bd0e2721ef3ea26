#include "io/formats/matrices/pivot_table.hpp"

#include "io/edges/weights.hpp"
#include "io/formats/matrices/matrix_grid.hpp"
#include "io/tables/header_words.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

/// Returns false if the name is empty or is there already.
bool add_new_name(Labels& labels, std::string_view name) {
  const Index before = labels.size();
  return !name.empty() && labels.add(name) == before;
}

/// True for a name such as "Total", which marks the row or column of sums that spreadsheets and
/// pandas add to a pivot table.
bool names_total(std::string_view name) {
  const std::string key = header_key(name);
  return key == "total" || key == "grandtotal" || name == "All" || name == "Sum";
}

}  // namespace

void PivotTable::require_numbers(const std::string& path) const {
  if (!fault.second.empty()) fail_at(path, fault.first, "in this matrix, " + fault.second);
}

std::optional<PivotTable> read_pivot_table(const Text& text, const TableFile& file,
                                           size_t least_columns) {
  const TableOptions& options = file.options;
  if (!options.columns.empty() || options.header == false) return std::nullopt;
  const Dialect dialect = MatrixGrid(text, file, false).dialect;
  Records records(text.content, dialect);
  records.skip_to(options.skip_lines + 1);
  Record header;
  Record row;
  constexpr int kMostTitleRows = 10;
  for (int titles = 0; header.cells.size() < least_columns; ++titles) {
    if (titles > kMostTitleRows || !records.next_data(header)) return std::nullopt;
  }
  if (!records.next_data(row)) return std::nullopt;
  // The R language writes no header cell above the row names, so its header is one cell short.
  const bool lacks_corner = row.cells.size() == header.cells.size() + 1;
  if (is_number(header.cells[0]) && !(lacks_corner && starts_with(header.text, "\"")))
    return std::nullopt;
  PivotTable table;
  const bool has_totals = names_total(header.cells.back());
  for (size_t k = lacks_corner ? 0 : 1; k < header.cells.size() - (has_totals ? 1 : 0); ++k) {
    if (!add_new_name(table.columns, header.cells[k])) return std::nullopt;
  }
  const auto width = static_cast<size_t>(table.columns.size());
  if (width < least_columns) return std::nullopt;
  const char mark = options.decimal.value_or(dialect.delimiter == ';' ? ',' : '.');
  size_t bad_cells = 0;
  do {
    if (row.bad_quote || row.cells.empty()) return std::nullopt;
    if (names_total(row.cells[0])) continue;
    if (has_totals && row.cells.size() == width + 2) row.cells.pop_back();
    const auto delimiters =
        static_cast<size_t>(std::count(row.text.begin(), row.text.end(), dialect.delimiter));
    const bool ends_in_blanks =
        text.is_sheet || (dialect.delimiter != kBlanks && delimiters >= width);
    if (row.cells.size() > width + 1 || (row.cells.size() <= width && !ends_in_blanks) ||
        !add_new_name(table.rows, row.cells[0])) {
      return std::nullopt;
    }
    for (size_t k = 1; k < row.cells.size(); ++k) {
      std::optional<double> value = matrix_entry(row.cells[k], mark);
      if (!value) value = matrix_entry(row.cells[k], mark == '.' ? ',' : '.');
      if (!value && bad_cells++ == 0)
        table.fault = {row.line, shown(row.cells[k]) + " is not a number"};
      // One or two non-numeric cells are errors in a matrix, but more mean that this is not a
      // matrix.
      if (bad_cells > 2) return std::nullopt;
      if (value.value_or(0) != 0)
        table.entries.push_back({table.rows.size() - 1, static_cast<Index>(k - 1), *value});
    }
  } while (records.next_data(row));
  return table;
}

std::optional<EdgeList> read_pivoted_graph(Text& text, const TableFile& file) {
  constexpr size_t kLeastNames = 4;
  std::optional<PivotTable> table = read_pivot_table(text, file, kLeastNames);
  if (!table) return std::nullopt;
  const Index rows = table->rows.size();
  const Index columns = table->columns.size();
  const std::vector<std::string> names = table->columns.names();
  EdgeList list;
  list.labels = std::move(table->rows);
  std::vector<Index> nodes(columns);
  for (Index k = 0; k < columns; ++k) nodes[k] = list.labels.add(names[k]);
  const Index shared = rows + columns - list.labels.size();
  // A square matrix whose rows are numbered from 0 and columns from 1, or the reverse, is left to
  // the reader of ordinary adjacency matrices.
  const bool is_renumbered =
      rows == columns && (names[0] == "0" || names[0] == "1") && shared == rows - 1;
  if (shared == std::max(rows, columns) || is_renumbered) return std::nullopt;
  if (shared < 2) {
    if (rows == columns || rows < 3 || !std::all_of(names.begin(), names.end(), is_number))
      return std::nullopt;
    fail_at(text.path, 0,
            fmt::format("this is a matrix of {} and {} that name different nodes, but an adjacency "
                        "matrix is square: save its entries as an edge list",
                        counted(rows, "row"), counted(columns, "column")));
  }
  table->require_numbers(text.path);
  for (const auto& [row, column, value] : table->entries) {
    if (const std::string why = weight_fault(value, file); !why.empty()) {
      fail_at(text.path, 0,
              fmt::format("the weight {} from {} to {} {}", value, shown(list.labels[row]),
                          shown(names[column]), why));
    }
    list.edges.push_back({row, nodes[column], value});
  }
  list.declares_nodes = true;
  list.declared = declared_by_matrix(list.edges);
  text.remarks.push_back(fmt::format("matrix of {} and {}, read by their names",
                                     counted(rows, "row"), counted(columns, "column")));
  return list;
}

}  // namespace fastalign
