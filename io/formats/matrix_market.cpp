#include "io/formats/readers.hpp"

#include "io/edges/attribute_matrix.hpp"
#include "io/edges/weights.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

constexpr Dialect kMatrixMarket{kBlanks, false, true};

/// True for the "%%MatrixMarket" line, which some collections write with a single %.
bool is_banner(const Record& row) {
  const std::string word = lower_case(row.cell(0));
  return row.comment && starts_with(trimmed(row.text), "%") &&
         word.find("matrixmarket") != std::string::npos;
}

class MatrixMarketReader {
 public:
  explicit MatrixMarketReader(Text& text, bool may_be_skew = false)
      : text_(text), records_(text.content, kMatrixMarket) {
    read_banner(may_be_skew);
    read_size();
  }

  EdgeList read_graph(const TableFile& file) {
    if (rows_ != cols_) {
      fail(fmt::format("an adjacency matrix is square, but this has {} rows and {} columns", rows_,
                       cols_));
    }
    if (!pattern_) text_.remarks.emplace_back("weighted");
    EdgeList list;
    for_each_entry([&](Index row, Index column, std::string_view value) {
      Edge edge{row, column};
      if (const std::string why = pattern_ ? "" : take_weight(value, edge, file); !why.empty())
        fail(why);
      if (coordinate_ || edge.weight != 0) list.edges.push_back(edge);
    });
    if (coordinate_ && file.options.repeats != Repeats::largest) add_up_repeats(list.edges);
    const int first = file.options.first_node.value_or(1);
    for (Index k = 0; k < rows_; ++k) list.labels.add(std::to_string(first + k));
    list.declares_nodes = true;
    list.is_symmetric = symmetric_;
    list.declared = declared_by_matrix(list.edges);
    return list;
  }

  Attributes read_attributes() {
    Attributes matrix = zero_attributes(text_.path, rows_, cols_);
    for_each_entry([&](Offset row, Offset column, std::string_view cell) {
      const std::optional<double> value = pattern_ ? 1 : parse_plain_number(cell);
      if (!value || !std::isfinite(*value)) {
        fail(fmt::format("attribute {} is not a finite number", shown(cell)));
      }
      double& entry = matrix.values[row * cols_ + column];
      entry += *value;
      if (symmetric_) matrix.values[column * cols_ + row] = entry;
    });
    return matrix;
  }

  SparseMatrix read_as_given() {
    require_memory_to_read(text_.path,
                           64 * static_cast<double>(std::min<Offset>(
                                    entries_, static_cast<Offset>(text_.content.size()))));
    std::vector<SparseEntry> entries;
    for_each_entry([&](Index row, Index column, std::string_view cell) {
      const std::optional<double> value = pattern_ ? 1 : parse_plain_number(cell);
      if (!value || !std::isfinite(*value))
        fail(fmt::format("{} is not a finite number", shown(cell)));
      if (!coordinate_ && *value == 0) return;
      entries.push_back({row, column, *value});
      if (symmetric_ && row != column) entries.push_back({column, row, skew_ ? -*value : *value});
    });
    // The CSR matrix is built here because from_entries() would drop explicitly stored zeros. They
    // must stay, since they add to the work of the sparse product that is being benchmarked.
    std::stable_sort(entries.begin(), entries.end(),
                     [](const SparseEntry& a, const SparseEntry& b) {
                       return std::pair(a.row, a.column) < std::pair(b.row, b.column);
                     });
    SparseMatrix matrix{rows_, cols_, std::vector<Offset>(rows_ + size_t{1}), {}, {}};
    for (const SparseEntry& entry : entries) {
      Offset& length = matrix.offsets[entry.row + 1];
      if (length == 0 || matrix.columns.back() != entry.column) {
        ++length;
        matrix.columns.push_back(entry.column);
        matrix.values.push_back(0);
      }
      matrix.values.back() += entry.value;
    }
    std::partial_sum(matrix.offsets.begin(), matrix.offsets.end(), matrix.offsets.begin());
    return matrix;
  }

 private:
  /// Sums duplicate entries, as SciPy and MATLAB do.
  void add_up_repeats(std::vector<Edge>& edges) const {
    const auto place_of = [](const Edge& edge) { return std::pair(edge.from, edge.to); };
    std::stable_sort(edges.begin(), edges.end(),
                     [&](const Edge& a, const Edge& b) { return place_of(a) < place_of(b); });
    size_t kept = 0;
    for (const Edge edge : edges) {
      if (kept == 0 || place_of(edges[kept - 1]) != place_of(edge)) {
        edges[kept++] = edge;
      } else if (!std::isfinite(edges[kept - 1].weight += edge.weight)) {
        fail_at(text_.path, 0, "a sum of weights is not finite");
      }
    }
    if (kept < edges.size())
      text_.remarks.push_back(counted(edges.size() - kept, "repeat") + " summed");
    edges.resize(kept);
  }

  template <class Visit>
  void for_each_entry(const Visit& visit) {
    // The array form gives no indices, so `row` and `column` step through it in column-major order.
    Index row = skew_ ? 1 : 0;
    Index column = 0;
    Offset found = 0;
    for (; records_.next_data(row_); ++found) {
      if (found == entries_) fail(fmt::format("more entries than the {} declared", entries_));
      const size_t width = (coordinate_ ? 2 : 0) + (pattern_ ? 0 : 1);
      if (row_.cells.size() != width) {
        fail(fmt::format("expected {}, but found {}", counted(width, "number"), shown(row_.text)));
      }
      if (coordinate_) {
        row = static_cast<Index>(integer(0, "an index", 1, rows_) - 1);
        column = static_cast<Index>(integer(1, "an index", 1, cols_) - 1);
      }
      visit(row, column, row_.cells.back());
      if (++row == rows_) {
        ++column;
        row = symmetric_ ? column + (skew_ ? 1 : 0) : 0;
      }
    }
    if (found < entries_) {
      fail(fmt::format("the file ends after {} of the {} entries declared", found, entries_));
    }
  }

  void read_banner(bool may_be_skew) {
    if (!records_.next(row_) || !is_banner(row_)) fail("the %%MatrixMarket line is missing");
    const auto word = [&](size_t k, std::initializer_list<std::string_view> allowed) {
      std::string found = lower_case(row_.cell(k));
      if (std::find(allowed.begin(), allowed.end(), found) == allowed.end()) {
        fail(fmt::format("the Matrix Market line has {} where it needs {}", shown(found),
                         fmt::join(allowed.begin(), allowed.end(), " or ")));
      }
      return found;
    };
    word(1, {"matrix"});
    coordinate_ = word(2, {"coordinate", "array"}) == "coordinate";
    pattern_ = word(3, {"real", "integer", "pattern", "double", "unsigned-integer"}) == "pattern";
    const std::string symmetry = may_be_skew ? word(4, {"general", "symmetric", "skew-symmetric"})
                                             : word(4, {"general", "symmetric"});
    symmetric_ = symmetry != "general";
    skew_ = symmetry == "skew-symmetric";
    if (pattern_ && !coordinate_) fail("an array cannot be a pattern");
    text_.remarks.emplace_back("Matrix Market");
  }

  void read_size() {
    if (!records_.next_data(row_) || row_.cells.size() != (coordinate_ ? 3U : 2U)) {
      fail(coordinate_ ? "expected the numbers of rows, columns and entries"
                       : "expected the numbers of rows and columns");
    }
    rows_ = static_cast<Index>(integer(0, "the number of rows", 0, kMostDeclaredNodes));
    cols_ = static_cast<Index>(integer(1, "the number of columns", 0, kMostDeclaredNodes));
    if (symmetric_ && rows_ != cols_) fail("a symmetric matrix must be square");
    const Offset n = rows_;
    const Offset in_array = symmetric_ ? n * (skew_ ? n - 1 : n + 1) / 2 : n * cols_;
    entries_ = coordinate_ ? integer(2, "the number of entries", 0, kMostTextBytes) : in_array;
    if (entries_ > static_cast<Offset>(text_.content.size()) && !coordinate_) {
      fail(fmt::format("the file is too short for the {} entries declared", entries_));
    }
  }

  Offset integer(size_t column, std::string_view what, Offset least, Offset most) const {
    return whole_number_at(text_.path, row_.line, row_.cells[column], what, least, most);
  }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(text_.path, row_.line, cause); }

  Text& text_;
  Records records_;
  Record row_;
  bool coordinate_ = true;
  bool pattern_ = false;
  bool symmetric_ = false;  ///< whether only one triangle is stored
  bool skew_ = false;
  Index rows_ = 0;
  Index cols_ = 0;
  Offset entries_ = 0;
};

}  // namespace

bool is_matrix_market(const Text& text) {
  Record first;
  return Records(text.head(), kMatrixMarket).next(first) && is_banner(first);
}

EdgeList read_matrix_market_graph(Text& text, const TableFile& file) {
  return MatrixMarketReader(text).read_graph(file);
}

SparseMatrix read_matrix_market_as_given(Text& text) {
  return MatrixMarketReader(text, true).read_as_given();
}

Attributes read_matrix_market_attributes(Text& text) {
  return MatrixMarketReader(text).read_attributes();
}

}  // namespace fastalign
