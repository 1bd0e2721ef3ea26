#include "io/problem/column_order.hpp"

#include "io/tables/header_words.hpp"
#include "pipeline/metrics/known_edges.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

namespace fastalign {
namespace {

bool is_called_after(std::string_view cell, const std::string& path) {
  constexpr size_t kShortestPart = 3;
  const std::string file = std::filesystem::path(path).filename();
  const std::string stem = header_key(file.substr(0, file.find('.')));
  const std::string key = header_key(cell);
  const size_t shared = std::min(stem.size(), key.size());
  if (shared < kShortestPart) return shared > 0 && key == stem;
  return starts_with(key, stem) || starts_with(stem, key) || ends_with(key, stem);
}

}  // namespace

bool names_graph2_first(const Table& table, const GraphPaths& graphs) {
  const std::vector<size_t>& columns = table.columns().labels;
  if (std::max(columns[0], columns[1]) >= table.header().size()) return false;
  const auto names = [&](size_t column, size_t graph) {
    return is_called_after(table.header()[columns[column]], graphs.at(graph));
  };
  return names(0, 1) && names(1, 0) && !names(0, 0) && !names(1, 1);
}

void refuse_swapped_pairs(const Problem& problem, const std::vector<NodePair>& pairs,
                          const std::array<Labels, 2>& labels, const TableFile& file) {
  if (!file.options.columns.empty()) return;
  std::vector<NodePair> turned;
  for (const auto [i, j] : pairs) {
    const std::optional<Index> node1 = labels[0].find(labels[1][j]);
    const std::optional<Index> node2 = labels[1].find(labels[0][i]);
    if (!node1 || !node2) return;
    turned.push_back({*node1, *node2});
  }
  if (std::isfinite(edges_by_pairs(problem, pairs)) ||
      !std::isfinite(edges_by_pairs(problem, turned)))
    return;
  const char* score = file.role == "prior" ? ",3" : "";
  fail_at(file.path, 0,
          fmt::format("the columns may be swapped, since the pairs conserve edges only with graph "
                      "2 first: pass {} if so, or else {}",
                      file.advice("columns", fmt::format("2,1{}", score)),
                      file.advice("columns", fmt::format("1,2{}", score))));
}

}  // namespace fastalign
