#include "kernels/registry/sparse_cases.hpp"

#include <fmt/format.h>

#include <utility>

namespace fastalign::registry {

using reference::Row;

SparseMatrix made_up_attributes(Index rows, int salt) {
  std::vector<SparseEntry> entries;
  for (Index i = 0; i < rows; ++i) {
    const Index kind = i % 7 == 5 ? 2 : i;
    const double density = i % 13 == 12 ? 0 : kind % 2 == 0 ? 1 : 0.3;
    Row row(kMadeUpAttributes);
    for (Index k = 0; k < kMadeUpAttributes; ++k) {
      if (noise(kind, k, salt) < density) row[k] = noise(kind, k, salt + 1) - 0.3;
    }
    row = reference::unit_row(row);
    for (Index k = 0; k < kMadeUpAttributes; ++k) entries.push_back({i, k, row[k]});
  }
  return from_entries(rows, kMadeUpAttributes, entries, Duplicates::sum);
}

std::vector<Index> made_up_anchors(const SparseMatrix& graph, const Workload& workload) {
  std::vector<Index> anchor_at(graph.rows, -1);
  const Index count = sources_in(workload);
  for (Index a = 0; a < count; ++a) anchor_at[Offset{graph.rows} * a / count] = a;
  return anchor_at;
}

sparse::Positions made_up_positions(const SparseMatrix& graph, const Workload& workload,
                                    int steps) {
  const sparse::Links links(graph);
  const std::vector<Index> anchor_at = made_up_anchors(graph, workload);
  sparse::Positions positions(graph.rows, sources_in(workload));
  sparse::Positions before(graph.rows, sources_in(workload));
  for (int step = 0; step < steps; ++step) {
    std::swap(before, positions);
    sparse::diffuse_positions(links, anchor_at, kMadeUpBeta, before, positions);
  }
  return positions;
}

sparse::Nodes made_up_nodes(const SparseMatrix& graph, const Workload& workload,
                            const SparseMatrix& attributes) {
  sparse::Nodes nodes{sparse::Links(graph), made_up_positions(graph, workload, 4),
                      sparse::AttributeRows(attributes)};
  sparse::scale_to_unit_length(nodes.positions);
  for (Index i = 0; i < graph.rows; ++i) {
    for (sparse::Link& link : nodes.links.of(i)) {
      link.edge = static_cast<float>(0.4 + 0.6 * noise(i, link.node, 0));
    }
  }
  return nodes;
}

SparsePlan made_up_plan(Index rows, Index cols, Index width) {
  SparsePlan plan{ShortRows("plan", rows, cols, width), Buffer<float>("a", rows),
                  Buffer<float>("b", cols)};
  for (Index i = 0; i < rows; ++i) {
    plan.row_background[i] = static_cast<float>(std::exp(-20 * noise(i, 0, 1)));
    plan.excess.length(i) = i % 9 == 8 ? 0 : i % 9 == 7 ? (width + 1) / 2 : width;
    for (Index k = 0; k < plan.excess.length(i); ++k) {
      const double leading = i % 3 == 0 ? 0.5 : 1;
      const double second = i % 4 == 0 ? 2 * sparse::kWalkedShare : sparse::kWalkedShare / 10;
      const double level = k == 0 ? leading : k == 1 ? second : sparse::kWalkedShare / 10;
      const Offset column = Offset{cols} * i / rows + Offset{cols / width} * k;
      plan.excess.room(i)[k] = {static_cast<Index>(column % cols),
                                static_cast<float>(level * (1 - 0.012 * noise(i, k, 2)))};
    }
  }
  for (Index j = 0; j < cols; ++j) {
    plan.column_background[j] = static_cast<float>((0.5 + noise(j, 0, 3)) / cols);
  }
  return plan;
}

Buffer<float> made_up_log_scales(Index cols) {
  Buffer<float> log_scales("log_scales", cols);
  for (Index j = 0; j < cols; ++j) log_scales[j] = static_cast<float>(4 * noise(j, 0, 4) - 2);
  return log_scales;
}

Row dense_row(const SparseMatrix& x, Index i) {
  Row row(x.cols);
  for (Offset k = x.offsets[i]; k < x.offsets[i + 1]; ++k) row[x.columns[k]] = x.values[k];
  return row;
}

Row dense_row(const sparse::Positions& positions, Index i) {
  Row row(positions.anchors);
  for (Index k = 0; k < sparse::Positions::kWidth; ++k) {
    const std::uint32_t word = positions.row(i)[k];
    row[positions.anchor_of(word)] += positions.count_of(word) * positions.units[i];
  }
  return row;
}

Row dense_row(const ShortRows& x, Index i, double absent) {
  Row row(x.cols(), absent);
  for (const RowEntry entry : x.row(i)) row[entry.column] = entry.value;
  return row;
}

std::string compare_choice(Index i, const std::vector<RowEntry>& chosen, const Choice& expected,
                           Tolerance tolerance) {
  const auto allowed = [&](double value) {
    return tolerance.relative * std::abs(value) + tolerance.absolute;
  };
  Row left_out = expected.scores;
  double worst = HUGE_VAL;
  for (const auto [j, value] : chosen) {
    if (left_out.at(j) == -HUGE_VAL) {
      return fmt::format("entry ({}, {}) is chosen twice, or may not be", i, j);
    }
    if (!(std::abs(value - expected.values[j]) <= allowed(expected.values[j]))) {
      return fmt::format("entry ({}, {}) is {:.9g}, but the reference gives {:.9g}", i, j, value,
                         expected.values[j]);
    }
    worst = std::min(worst, std::exchange(left_out[j], -HUGE_VAL));
  }
  const bool full = static_cast<Index>(chosen.size()) == expected.wanted;
  const auto best = std::max_element(left_out.begin(), left_out.end());
  if (*best <= (full ? worst + 2 * allowed(worst) : expected.least_score)) return {};
  return fmt::format("entry ({}, {}) scores {:.9g}, but is not among the {} chosen", i,
                     best - left_out.begin(), *best, chosen.size());
}

std::string first_fault(Index rows, const std::function<std::string(Index)>& check) {
  for (const Index i : rows_to_check(rows)) {
    if (std::string fault = check(i); !fault.empty()) return fault;
  }
  return {};
}

}  // namespace fastalign::registry
