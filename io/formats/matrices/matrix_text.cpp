#include "io/formats/readers.hpp"

#include "io/edges/adjacency.hpp"
#include "io/formats/matrices/matrix_grid.hpp"
#include "io/tables/decimal_mark.hpp"
#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

/// Compares names loosely, since R turns 1 into X1 and a-b into a.b in a header but not in row
/// names.
bool is_same_name(std::string_view row, std::string_view column) {
  return header_key(row) == header_key(column) || "x" + header_key(row) == header_key(column);
}

class TextMatrixReader {
 public:
  TextMatrixReader(Text& text, const TableFile& file)
      : text_(text), file_(file), grid_(text, file, true) {}

  EdgeList read() {
    const std::vector<std::string>& stated = file_.options.columns;
    if (!stated.empty() && stated != std::vector<std::string>{"label"}) {
      fail(0, file_.advice("columns", "LIST") + " can only be label, for a matrix");
    }
    if (grid_.rows == 0) fail(0, "there is no row of numbers");
    Adjacency matrix(file_, grid_.rows, grid_.columns);
    const std::vector<std::string>& header = grid_.column_names;
    if (!header.empty() && header.size() != grid_.columns) {
      fail(0, fmt::format("the header names {}, but there are {}", counted(header.size(), "column"),
                          grid_.columns));
    }
    text_.remarks.emplace_back("adjacency matrix");
    if (!text_.is_sheet) text_.remarks.push_back(delimiter_words(grid_.dialect.delimiter));
    Labels labels = read_labels();
    read_entries(matrix, column_nodes(labels));
    EdgeList list = matrix.finish(text_);
    list.labels = std::move(labels);
    if (list.labels.size() > 0) return list;
    number_nodes(list, grid_.rows, first_number(), file_, text_);
    if (!placeholders_.empty())
      list.advice += "; for labels from the header, pass " + file_.advice("columns", "label");
    return list;
  }

 private:
  Index first_number() const {
    return std::count(placeholders_.begin(), placeholders_.end(), 0) > 0 ? 0 : 1;
  }

  /// Reads the node names from the first column or the header. Returns none if the matrix has no
  /// names, or only generated ones such as V1.
  Labels read_labels() const {
    Labels labels;
    const auto add = [&](std::string_view label, size_t line) {
      if (label.empty()) fail(line, "a node has no name");
      if (labels.find(label)) fail(line, "a second node has the name " + shown(label));
      labels.add(label);
    };
    const std::vector<std::string>& header = grid_.column_names;
    if (grid_.has_row_names) {
      Records records = grid_.rows_of(text_);
      for (Record row; records.next_data(row);) add(row.cell(0), row.line);
      // The first column gives the node labels, unless it holds only the row numbers that pandas
      // adds to a matrix with named columns. The labels then come from the header.
      if (!are_row_numbers(labels.names()) || header.empty() || !placeholders_.empty() ||
          is_same_name(labels[0], header[0]) || parse_integer(header[0])) {
        text_.remarks.emplace_back("labels from the first column");
        return labels;
      }
      labels = {};
    }
    if (header.empty() || (!placeholders_.empty() && file_.options.columns.empty())) return labels;
    for (const std::string& name : header) add(name, 0);
    text_.remarks.emplace_back("labels from the header");
    return labels;
  }

  static bool are_row_numbers(const std::vector<std::string>& names) {
    const size_t first = names[0] == "0" ? 0 : 1;
    for (size_t k = 0; k < names.size(); ++k) {
      if (names[k] != std::to_string(k + first)) return false;
    }
    return true;
  }

  /// Returns the node of each column, since the columns may be in another order than the rows.
  std::vector<Index> column_nodes(const Labels& labels) const {
    const std::vector<std::string>& header = grid_.column_names;
    std::vector<Index> in_order(grid_.columns);
    std::iota(in_order.begin(), in_order.end(), 0);
    if (header.empty()) return in_order;
    std::vector<Index> by_name;
    by_name.reserve(header.size());
    for (const std::string& name : header) by_name.push_back(labels.find(name).value_or(-1));
    std::vector<Index> sorted = by_name;
    std::sort(sorted.begin(), sorted.end());
    if (sorted == in_order) return by_name;
    for (size_t k = 0, first = first_number(); k < placeholders_.size(); ++k)
      in_order[k] = placeholders_[k] - static_cast<Index>(first);
    if (!placeholders_.empty() || are_row_numbers(header)) return in_order;
    for (const Index node : in_order) {
      if (is_same_name(labels[node], header[node])) continue;
      fail(0, fmt::format("the rows and the columns of an adjacency matrix are the same nodes, but "
                          "row {} is {} and its column is {}",
                          node + 1, shown(labels[node]), shown(header[node])));
    }
    return in_order;
  }

  void read_entries(Adjacency& matrix, const std::vector<Index>& nodes) {
    const size_t skipped = grid_.has_row_names ? 1 : 0;
    Records records = grid_.rows_of(text_);
    Record row;
    for (Index node = 0; records.next_data(row); ++node) {
      if (row.bad_quote) fail(row.line, "a quote is not closed, or text follows it");
      const size_t found = row.cells.size() - skipped;
      if (found > grid_.columns || grid_.is_short(row, text_)) {
        fail(row.line, fmt::format("the row has {}, but the matrix has {}",
                                   counted(found, "number"), counted(grid_.columns, "column")));
      }
      for (size_t k = 0; k < found; ++k)
        matrix.add(node, nodes[k], entry(row.cells[k + skipped], row.line), row.line);
    }
    decimals_.finish(text_, grid_.dialect.delimiter);
  }

  double entry(std::string_view cell, size_t line) {
    const bool marked = cell.find_first_of(".,") != std::string_view::npos;
    const std::optional<double> value =
        marked ? decimals_.parse(cell, line) : matrix_entry(cell, '.');
    if (!value) fail(line, fmt::format("weight {} is not a number", shown(cell)));
    return *value;
  }

  [[noreturn]] void fail(size_t line, std::string_view cause) const {
    fail_at(file_.path, line, cause);
  }

  Text& text_;
  const TableFile& file_;
  MatrixGrid grid_;
  std::vector<Index> placeholders_ = placeholder_numbers(grid_.column_names);
  DecimalMark decimals_{file_};
};

/// True if the top left corner of a square table looks like a matrix rather than an edge list.
bool has_matrix_corner(const Text& text, const MatrixGrid& grid) {
  constexpr size_t kCorner = 8;
  const size_t n = std::min(grid.rows, kCorner);
  std::array<std::array<std::optional<double>, kCorner>, kCorner> entries{};
  bool named_alike = grid.has_row_names && grid.column_names.size() >= n;
  Records records = grid.rows_of(text);
  Record row;
  size_t short_rows = 0;
  for (size_t i = 0; i < n && records.next_data(row); ++i) {
    named_alike = named_alike && std::any_of(grid.column_names.begin(), grid.column_names.end(),
                                             [&](const std::string& name) {
                                               return is_same_name(row.cell(0), name);
                                             });
    // One row with too few cells may be a mistake in a matrix, but several suggest that the file is
    // an adjacency list.
    if (grid.is_short(row, text) && (n < 4 || ++short_rows > 1)) return false;
    for (size_t j = 0; j < n; ++j)
      entries.at(i).at(j) = matrix_entry(row.cell(j + (grid.has_row_names ? 1 : 0)),
                                         grid.dialect.delimiter == ';' ? ',' : '.');
  }
  bool symmetric = true;
  bool hollow = true;
  bool binary = true;
  bool fractions_lead = false;
  size_t zeros = 0;
  for (size_t i = 0; i < n; ++i) {
    hollow = hollow && entries.at(i).at(i) == 0.0;
    for (size_t j = 0; j < n; ++j) {
      const std::optional<double> entry = entries.at(i).at(j);
      symmetric = symmetric && entry && entry == entries.at(j).at(i);
      zeros += entry == 0.0 ? 1 : 0;
      fractions_lead = fractions_lead || (j < 2 && std::fmod(entry.value_or(0), 1) != 0);
      binary = binary && (entry == 0.0 || entry == 1.0);
    }
  }
  // Equal row and column names usually mark a matrix. In a tiny table the names 0, 1, 2 prove
  // little, since pandas also numbers the rows and the columns of an edge list that way.
  if (named_alike && n <= 3 && grid.column_names[0] == "0")
    return binary || hollow || fractions_lead || (n == 3 && symmetric);
  if (named_alike || n < 3) return named_alike;
  if (symmetric && hollow) return true;
  const Cells header(grid.column_names.begin(), grid.column_names.end());
  const bool names_ends =
      find_node_columns(header) && placeholder_numbers(grid.column_names).empty();
  if (names_ends) return binary && n > 3;
  // A 3 × 3 table is a matrix if reading it as edges would give weights of 0, or fractions as
  // nodes.
  if (n == 3) return binary || hollow || (symmetric && fractions_lead);
  // A square table of kCorner or more rows is taken for a matrix whatever its values, since an edge
  // list is unlikely to have that many columns and equally many rows.
  return binary || symmetric || hollow || 2 * zeros > n * n || n == kCorner;
}

}  // namespace

Likeness matrix_likeness(const Text& text, const TableFile& file) {
  const MatrixGrid grid(text, file, false);
  if (grid.rows == 0) return Likeness::none;
  if (grid.rows == grid.columns && has_matrix_corner(text, grid)) return Likeness::certain;
  return grid.columns > 3 ? Likeness::possible : Likeness::none;
}

EdgeList read_matrix_text(Text& text, const TableFile& file) {
  return TextMatrixReader(text, file).read();
}

}  // namespace fastalign
