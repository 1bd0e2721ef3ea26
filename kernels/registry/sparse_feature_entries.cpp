#include "kernels/registry/sparse_cases.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>

namespace fastalign::registry {
namespace {

using reference::Row;
using sparse::Positions;
using sparse::Search;

/// Runs one step of the random walk with restart on sparse positional encodings, which keep only a
/// fixed number of entries for each node. Most input rows are already at that limit.
class DiffusionCase final : public KernelCase {
 public:
  DiffusionCase(const Workload& workload, const Configuration& /*configuration*/)
      : graph_(workload.graph1),
        links_(graph_),
        anchor_at_(made_up_anchors(graph_, workload)),
        before_(made_up_positions(graph_, workload, 3)),
        after_(graph_.rows, before_.anchors) {}

  static Work work(const Workload& workload, const Configuration& /*configuration*/) {
    return sparse::diffusion_work(workload.graph1.rows, workload.graph1.nonzeros());
  }

  void run() override {
    sparse::diffuse_positions(links_, anchor_at_, kMadeUpBeta, before_, after_);
  }

  std::string check() override {
    std::fill(after_.words.begin(), after_.words.end(), 1);
    run();
    const SparseMatrix walk = row_normalized(graph_);
    return first_fault(graph_.rows, [&](Index i) {
      Row expected(before_.anchors);
      if (anchor_at_[i] >= 0) expected[anchor_at_[i]] = kMadeUpBeta;
      for (Offset k = walk.offsets[i]; k < walk.offsets[i + 1]; ++k) {
        const Row next = dense_row(before_, walk.columns[k]);
        for (Index a = 0; a < before_.anchors; ++a) {
          expected[a] += (1 - kMadeUpBeta) * walk.values[k] * next[a];
        }
      }
      std::vector<RowEntry> chosen;
      for (const std::uint32_t word : Span<std::uint32_t>{after_.row(i), Positions::kWidth}) {
        if (word != 0)
          chosen.push_back({after_.anchor_of(word), after_.count_of(word) * after_.units[i]});
      }
      const double count =
          *std::max_element(expected.begin(), expected.end()) / after_.largest_count();
      return compare_choice(i, chosen, {expected, expected, Positions::kWidth, count},
                            {rounding_of(Element::f32), count});
    });
  }

 private:
  const SparseMatrix& graph_;
  sparse::Links links_;
  std::vector<Index> anchor_at_;
  Positions before_;
  Positions after_;
};

/// Computes the intra-network dissimilarity of each edge. To cover both variants, graph 1 uses
/// positional encodings and graph 2 uses attributes.
class EdgeWeightsCase final : public KernelCase {
 public:
  EdgeWeightsCase(const Workload& workload, const Configuration& /*configuration*/)
      : attributes_(made_up_attributes(workload.graph2.rows, 0)),
        plain_(made_up_nodes(workload.graph1, workload, {})),
        attributed_(made_up_nodes(workload.graph2, workload, attributes_)) {}

  static Work work(const Workload& workload, const Configuration& /*configuration*/) {
    const auto work_on = [](const SparseMatrix& graph, Index attributes) {
      return sparse::weigh_edges_work(graph.rows, graph.nonzeros(), attributes) +
             Work{0, 0,
                  sparse::Links::footprint(graph.rows, graph.nonzeros()) +
                      2 * Positions::footprint(graph.rows)};
    };
    return work_on(workload.graph1, 0) + work_on(workload.graph2, kMadeUpAttributes);
  }

  void run() override {
    sparse::weigh_edges(plain_);
    sparse::weigh_edges(attributed_);
  }

  std::string check() override {
    run();
    return check_links(
               plain_.links,
               [&](Index i) { return reference::unit_row(dense_row(plain_.positions, i)); }) +
           check_links(attributed_.links, [&](Index i) { return dense_row(attributes_, i); });
  }

 private:
  static std::string check_links(const sparse::Links& links, const std::function<Row(Index)>& y) {
    const auto weights = [&](bool expected) {
      return [&links, &y, expected](Index i) {
        Row row;
        for (const sparse::Link& link : links.of(i)) {
          row.push_back(expected ? std::exp(-reference::dot(y(i), y(link.node))) : link.edge);
        }
        return row;
      };
    };
    return compare_rows(rows_to_check(links.nodes()), weights(false), weights(true),
                        {rounding_of(Element::f32)});
  }

  SparseMatrix attributes_;
  sparse::Nodes plain_;
  sparse::Nodes attributed_;
};

template <Search kSearch>
class NearestCase final : public KernelCase {
 public:
  NearestCase(const Workload& workload, const Configuration& configuration)
      : first_(made_up_attributes(workload.graph1.rows, 0)),
        second_(made_up_attributes(workload.graph2.rows, 2)),
        count_(count_for(workload, configuration)) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    return sparse::nearest_rows_work(workload.graph1.rows, workload.graph2.rows, kMadeUpAttributes,
                                     count_for(workload, configuration), kSearch);
  }

  void run() override { nearest_ = sparse::nearest_rows(first_, second_, count_, kSearch); }

  std::string check() override {
    constexpr double kRounding = 1e-6;
    constexpr double kLeastRecall = 0.85;
    run();
    double best = 0;
    double found = 0;
    std::string fault = first_fault(first_.rows, [&](Index i) {
      Choice choice{products_of(i), {}, count_, kRounding};
      choice.scores = choice.values;
      const std::vector<RowEntry> chosen(nearest_.row(i).begin(), nearest_.row(i).end());
      if (kSearch != Search::exact) {
        // The approximate search may miss some of the nearest rows, so its recall is checked over
        // all rows.
        Row sorted = choice.values;
        std::sort(sorted.begin(), sorted.end(), std::greater<>());
        for (Index k = 0; k < count_; ++k) best += sorted[k] > kRounding ? 1 : 0;
        for (const RowEntry entry : chosen)
          found += entry.value >= sorted[count_ - 1] - kRounding ? 1 : 0;
        std::fill(choice.scores.begin(), choice.scores.end(), 0);
      }
      return compare_choice(i, chosen, choice, {0, kRounding});
    });
    if (!fault.empty() || found >= kLeastRecall * best) return fault;
    return fmt::format("it finds only {} of the {} nearest rows", found, best);
  }

 private:
  static Index count_for(const Workload& workload, const Configuration& configuration) {
    return (candidates_in(workload, configuration) + 1) / 2;
  }

  Row products_of(Index i) const {
    const Row x = dense_row(first_, i);
    Row products(second_.rows);
    for (Index j = 0; j < second_.rows; ++j) products[j] = reference::dot(x, dense_row(second_, j));
    return products;
  }

  SparseMatrix first_;
  SparseMatrix second_;
  Index count_;
  ShortRows nearest_;
};

}  // namespace

std::vector<KernelEntry> sparse_feature_entries() {
  return {sparse_entry_for<DiffusionCase>("sparse_positions"),
          sparse_entry_for<EdgeWeightsCase>("sparse_edge_weights"),
          sparse_entry_for<NearestCase<Search::exact>>("sparse_neighbours"),
          sparse_entry_for<NearestCase<Search::lists>>("sparse_neighbours_lists")};
}

}  // namespace fastalign::registry
