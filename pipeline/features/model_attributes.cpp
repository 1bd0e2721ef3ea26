#include "pipeline/features/model_attributes.hpp"

#include "kernels/runtime/runtime.hpp"
#include "pipeline/features/structure.hpp"
#include "pipeline/problem/categories.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

/// Returns attribute k of the nodes of both graphs, sorted so that its sums do not depend on the
/// node order.
std::vector<double> sorted_column(const Problem& problem, Index k) {
  std::vector<double> column;
  for (const Graph* graph : {&problem.graph1, &problem.graph2}) {
    const Attributes& x = graph->attributes;
    for (size_t at = k; at < x.values.size(); at += x.width) column.push_back(x.values[at]);
  }
  std::sort(column.begin(), column.end());
  return column;
}

std::vector<double> distinct_values(std::vector<double> sorted) {
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

/// Returns true if the graphs' only attribute, whose values are `sorted`, looks like category
/// numbers. These need one-hot encoding, as scaling to unit length would leave only their signs.
bool holds_classes(const std::vector<double>& sorted) {
  // A column with more distinct values, or fewer nodes for each value, is taken to hold counts or
  // measurements.
  constexpr size_t kMostClasses = 64;
  constexpr size_t kLeastNodesPerClass = 4;
  const std::vector<double> values = distinct_values(sorted);
  if (values.size() < 2 || (values[1] >= 0 && values[values.size() - 2] <= 0)) return false;
  return values.size() <= std::min(kMostClasses, sorted.size() / kLeastNodesPerClass) &&
         std::all_of(values.begin(), values.end(), [](double x) { return x == std::floor(x); });
}

void scale_to_unit_length(double* begin, double* end) {
  double largest = 0;
  for (const double* x = begin; x != end; ++x) largest = std::max(largest, std::abs(*x));
  if (largest == 0) return;
  // Dividing by the largest value first keeps the squares from overflowing or underflowing.
  std::for_each(begin, end, [&](double& x) { x /= largest; });
  const double length = std::sqrt(std::inner_product(begin, end, begin, 0.0));
  std::for_each(begin, end, [&](double& x) { x /= length; });
}

/// Builds a sparse matrix whose rows are scaled to unit length. write(node, add) fills one row by
/// calling add(column, value) with ascending columns.
template <class Write>
SparseMatrix unit_rows(Index rows, Index cols, const Write& write) {
  SparseMatrix x{rows, cols, {0}, {}, {}};
  for (Index node = 0; node < rows; ++node) {
    write(node, [&](Index column, double value) {
      if (value == 0) return;
      x.columns.push_back(column);
      x.values.push_back(value);
    });
    scale_to_unit_length(x.values.data() + x.nonzeros(), x.values.data() + x.values.size());
    x.offsets.push_back(static_cast<Offset>(x.values.size()));
  }
  return x;
}

SparseMatrix unit_rows(Index rows, const Attributes& x) {
  return unit_rows(rows, x.width, [&](Offset node, const auto& add) {
    for (Index k = 0; k < x.width; ++k) add(k, x.values[node * x.width + k]);
  });
}

/// Calls make(graph, which) for both graphs in parallel.
template <class Make>
ModelAttributes for_both_graphs(const Problem& problem, const Make& make) {
  ModelAttributes x;
  do_both([&] { x[0] = make(problem.graph1, 0); }, [&] { x[1] = make(problem.graph2, 1); });
  return x;
}

/// Returns true if the attribute rows of a sample of nodes are nearly parallel, or one column's
/// unit is far larger than another's. Either way, scaling the rows to unit length would hide what
/// most columns say.
bool needs_standardizing(const Problem& problem) {
  constexpr double kMostSquaredCosine = 0.6;
  constexpr double kMostScaleRatio = 30;
  const Index width = one_hot_width(problem.graph1.attributes);
  const Index nodes1 = problem.graph1.nodes();
  const Offset nodes = Offset{nodes1} + problem.graph2.nodes();
  const Offset draws = std::clamp<Offset>((1 << 18) / width, 256, 8192);
  Random random(0);
  std::vector<double> row(width);
  std::vector<double> previous(width);
  std::vector<Index> columns;
  std::vector<double> values;
  std::vector<double> magnitudes(width);
  std::vector<double> nonzeros(width);
  double squared_cosines = 0;
  double rows = 0;
  for (Offset draw = 0; draw < draws; ++draw) {
    const auto node = static_cast<Offset>(random.below(nodes));
    const Graph& graph = node < nodes1 ? problem.graph1 : problem.graph2;
    std::fill(row.begin(), row.end(), 0);
    write_one_hot_row(graph.attributes, node < nodes1 ? node : node - nodes1, row.data());
    columns.clear();
    values.clear();
    for (Index k = 0; k < width; ++k) {
      if (row[k] == 0) continue;
      columns.push_back(k);
      values.push_back(row[k]);
    }
    if (columns.empty()) continue;
    double product = 0;
    for (size_t k = 0; k < columns.size(); ++k) {
      magnitudes[columns[k]] += std::abs(values[k]) / static_cast<double>(draws);
      ++nonzeros[columns[k]];
    }
    scale_to_unit_length(values.data(), values.data() + values.size());
    for (size_t k = 0; k < columns.size(); ++k) {
      product += values[k] * previous[columns[k]];
      row[columns[k]] = values[k];
    }
    squared_cosines += product * product;
    std::swap(previous, row);
    ++rows;
  }
  if (squared_cosines >= kMostSquaredCosine * (rows - 1)) return true;

  // An attribute can dominate the others only if most nodes have a non-zero value for it, so mostly
  // zero columns are left out of `largest`.
  double largest = 0;
  double smallest = HUGE_VAL;
  for (Index k = 0; k < width; ++k) {
    if (nonzeros[k] == 0) continue;
    smallest = std::min(smallest, magnitudes[k] / nonzeros[k]);
    if (nonzeros[k] > 0.9 * rows) largest = std::max(largest, magnitudes[k] / nonzeros[k]);
  }
  return largest > kMostScaleRatio * smallest;
}

/// Encodes one column of the caller's attributes as columns of the model's attribute matrix.
class ColumnEncoder {
 public:
  ColumnEncoder(const Problem& problem, Index k, ColumnEncoding encoding) : encoding_(encoding) {
    if (encoding == ColumnEncoding::categories) {
      classes_.resize(categories_in(problem.graph1.attributes, k));
      std::iota(classes_.begin(), classes_.end(), 0);
    }
    if (encoding == ColumnEncoding::one_hot) classes_ = distinct_values(sorted_column(problem, k));
    if (encoding != ColumnEncoding::standardized) return;
    const std::vector<double> column = sorted_column(problem, k);
    const auto count = static_cast<double>(column.size());
    unit_ = std::max(-column.front(), column.back());
    for (const double x : column) mean_ += x / unit_ / count;
    for (const double x : column) deviation_ += std::pow(x / unit_ - mean_, 2) / count;
    deviation_ = std::sqrt(deviation_);
  }

  bool is_as_given() const { return encoding_ == ColumnEncoding::as_given; }

  Index width() const {
    if (encoding_ == ColumnEncoding::standardized) return kWaveCount;
    return encoding_ == ColumnEncoding::as_given ? 1 : static_cast<Index>(classes_.size());
  }

  template <class Add>
  void write(double value, Index first, const Add& add) const {
    if (encoding_ == ColumnEncoding::as_given) add(first, value);
    if (!classes_.empty() && value >= classes_.front()) {
      const auto found = std::lower_bound(classes_.begin(), classes_.end(), value);
      add(first + static_cast<Index>(found - classes_.begin()), 1);
    }
    if (encoding_ != ColumnEncoding::standardized) return;
    // A numeric attribute is encoded as two cosines and two sines of its z-score. Dividing by √2
    // gives that vector unit length, so that it weighs as much as a one-hot category.
    for (const double wave : waves_of((value / unit_ - mean_) / deviation_))
      add(first++, wave / std::sqrt(2.0));
  }

 private:
  ColumnEncoding encoding_;
  std::vector<double> classes_;
  double unit_ = 1;  ///< Values are divided by this first, so that no square overflows.
  double mean_ = 0;
  double deviation_ = 0;
};

std::vector<ColumnEncoder> encoders_for(const Problem& problem, Standardize standardize) {
  std::vector<ColumnEncoder> encoders;
  for (const ColumnEncoding encoding : column_encodings(problem, standardize))
    encoders.emplace_back(problem, static_cast<Index>(encoders.size()), encoding);
  return encoders;
}

}  // namespace

std::vector<ColumnEncoding> column_encodings(const Problem& problem, Standardize standardize) {
  const Index width = problem.graph1.attributes.width;
  std::vector<ColumnEncoding> encodings(width, ColumnEncoding::as_given);
  for (Index k = 0; k < width; ++k) {
    if (categories_in(problem.graph1.attributes, k) > 0) encodings[k] = ColumnEncoding::categories;
  }
  const bool has_categories = one_hot_width(problem.graph1.attributes) > width;
  if (width == 1 && !has_categories && standardize != Standardize::on &&
      holds_classes(sorted_column(problem, 0))) {
    return {ColumnEncoding::one_hot};
  }
  if (width == 0 || standardize == Standardize::off ||
      (standardize == Standardize::automatic && !needs_standardizing(problem))) {
    return encodings;
  }
  std::vector<double> least(width, HUGE_VAL);
  std::vector<double> most(width, -HUGE_VAL);
  std::vector<bool> is_binary(width, true);
  for (const Graph* graph : {&problem.graph1, &problem.graph2}) {
    const std::vector<double>& values = graph->attributes.values;
    for (size_t at = 0; at < values.size(); ++at) {
      const size_t k = at % width;
      least[k] = std::min(least[k], values[at]);
      most[k] = std::max(most[k], values[at]);
      if (values[at] != 0 && values[at] != 1) is_binary[k] = false;
    }
  }
  for (Index k = 0; k < width; ++k) {
    if (encodings[k] == ColumnEncoding::categories) continue;
    if (!is_binary[k]) encodings[k] = ColumnEncoding::standardized;
    if (least[k] == most[k]) encodings[k] = ColumnEncoding::left_out;
  }
  // Several columns of 0 and 1 are taken to be a one-hot encoding already. If there is only one
  // such column, it is expanded into two, one for each of its values.
  if (!has_categories &&
      std::count(encodings.begin(), encodings.end(), ColumnEncoding::as_given) == 1) {
    std::replace(encodings.begin(), encodings.end(), ColumnEncoding::as_given,
                 ColumnEncoding::one_hot);
  }
  return encodings;
}

ModelAttributes given_attributes(const Problem& problem, Standardize standardize) {
  const std::vector<ColumnEncoder> encoders = encoders_for(problem, standardize);
  Index width = 0;
  std::vector<Index> firsts;
  std::vector<char> is_as_given;
  for (const ColumnEncoder& encoder : encoders) {
    firsts.push_back(width);
    is_as_given.push_back(encoder.is_as_given() ? 1 : 0);
    width += encoder.width();
  }
  if (width == 0) return no_attributes(problem);
  return for_both_graphs(problem, [&](const Graph& graph, size_t) {
    const double* value = graph.attributes.values.data();
    return unit_rows(graph.nodes(), width, [&](Index, const auto& add) {
      for (size_t k = 0; k < encoders.size(); ++k, ++value) {
        // Skipping zeros that need no encoding saves most of the work on sparse attributes.
        if (*value != 0 || is_as_given[k] == 0) encoders[k].write(*value, firsts[k], add);
      }
    });
  });
}

ModelAttributes no_attributes(const Problem& problem) {
  const auto empty_rows = [](Index rows) {
    return SparseMatrix{rows, 0, std::vector<Offset>(Offset{rows} + 1), {}, {}};
  };
  return {empty_rows(problem.graph1.nodes()), empty_rows(problem.graph2.nodes())};
}

ModelAttributes attributes_from_structure(const Problem& problem) {
  return for_both_graphs(problem, [](const Graph& graph, size_t) {
    return unit_rows(graph.nodes(), structure_attributes(graph));
  });
}

ModelAttributes side_by_side(const ModelAttributes& first, const ModelAttributes& second) {
  const auto joined = [](const SparseMatrix& left, const SparseMatrix& right) {
    return unit_rows(left.rows, left.cols + right.cols, [&](Index node, const auto& add) {
      for (Offset k = left.offsets[node]; k < left.offsets[node + 1]; ++k)
        add(left.columns[k], left.values[k]);
      for (Offset k = right.offsets[node]; k < right.offsets[node + 1]; ++k)
        add(left.cols + right.columns[k], right.values[k]);
    });
  };
  return {joined(first[0], second[0]), joined(first[1], second[1])};
}

ModelAttributes model_attributes(const Problem& problem, Standardize standardize) {
  ModelAttributes given = given_attributes(problem, standardize);
  return needs_structure(problem, given) ? attributes_from_structure(problem) : given;
}

}  // namespace fastalign
