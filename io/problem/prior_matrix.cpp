#include "io/problem/prior_matrix.hpp"

#include "io/formats/matrices/pivot_table.hpp"
#include "io/formats/readers.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

/// The node of each row or column of a matrix, or −1 where the graph lacks it.
using NodesOfLines = std::vector<Index>;

NodesOfLines nodes_named(const Labels& names, const Labels& labels) {
  NodesOfLines nodes(names.size());
  for (Index k = 0; k < names.size(); ++k) nodes[k] = labels.find(names[k]).value_or(-1);
  return nodes;
}

size_t count_found(const NodesOfLines& nodes) {
  return nodes.size() - std::count(nodes.begin(), nodes.end(), -1);
}

/// Maps rows or columns to nodes. Matrix Market counts from 1, but a graph may count from 0 or 1.
NodesOfLines nodes_numbered(Index count, const Labels& labels, int graph, Text& text) {
  const Index first = labels.find("0") ? 0 : 1;
  if (!labels.find(std::to_string(count - 1 + first)) && (first == 1 || labels.size() > count)) {
    fail_at(text.path, 0,
            fmt::format(
                "cannot tell which node of graph {} each of the {} {} is, since that graph's nodes "
                "are not numbered from 0 or 1 to match: give rows of 'label1 label2 score'",
                graph, count, graph == 1 ? "rows" : "columns"));
  }
  text.remarks.push_back(fmt::format("nodes of graph {} from {}", graph, first));
  NodesOfLines nodes(count);
  for (Index k = 0; k < count; ++k) nodes[k] = labels.find(std::to_string(k + first)).value_or(-1);
  return nodes;
}

std::vector<SparseEntry> scores_of(const std::vector<SparseEntry>& entries,
                                   const NodesOfLines& rows, const NodesOfLines& columns,
                                   Text& text) {
  std::vector<SparseEntry> scores;
  for (const auto& [row, column, score] : entries) {
    if (score < 0 || !std::isfinite(score)) {
      fail_at(text.path, 0,
              fmt::format("the score {} in row {} and column {} (from 1) is negative or not finite",
                          score, row + 1, column + 1));
    }
    if (rows[row] >= 0 && columns[column] >= 0)
      scores.push_back({rows[row], columns[column], score});
  }
  if (scores.size() < entries.size())
    text.remarks.push_back(counted(entries.size() - scores.size(), "score") +
                           " of absent nodes skipped");
  return scores;
}

}  // namespace

std::optional<std::vector<SparseEntry>> read_prior_matrix(Text& text, const TableFile& file,
                                                          const Labels& labels1,
                                                          const Labels& labels2) {
  if (is_matrix_market(text)) {
    const SparseMatrix matrix = read_matrix_market_as_given(text);
    std::vector<SparseEntry> entries;
    for (Index i = 0; i < matrix.rows; ++i) {
      for (Offset k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k)
        entries.push_back({i, matrix.columns[k], matrix.values[k]});
    }
    const NodesOfLines rows = nodes_numbered(matrix.rows, labels1, 1, text);
    return scores_of(entries, rows, nodes_numbered(matrix.cols, labels2, 2, text), text);
  }
  const std::optional<PivotTable> table = read_pivot_table(text, file, 3);
  if (!table) return std::nullopt;
  const auto found_with = [&](const Labels& down, const Labels& along) {
    const size_t columns = count_found(nodes_named(table->columns, along));
    return columns < 2 ? 0 : columns * count_found(nodes_named(table->rows, down));
  };
  const size_t as_given = found_with(labels1, labels2);
  const size_t turned = found_with(labels2, labels1);
  if (as_given + turned == 0) return std::nullopt;
  table->require_numbers(text.path);
  const bool is_turned = turned > as_given;
  text.remarks.emplace_back(is_turned ? "matrix with graph 2 down the side" : "matrix");
  std::vector<SparseEntry> scores =
      scores_of(table->entries, nodes_named(table->rows, is_turned ? labels2 : labels1),
                nodes_named(table->columns, is_turned ? labels1 : labels2), text);
  for (SparseEntry& score : scores) {
    if (is_turned) std::swap(score.row, score.column);
  }
  return scores;
}

}  // namespace fastalign
