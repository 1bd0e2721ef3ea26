#include "kernels/solvers/sparse/gains.hpp"

#include <cmath>
#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/solvers/sparse/accumulator.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/rows.hpp"

namespace fastalign::sparse {
namespace {

/// Adding this to a possible match's score ranks it above all others, so that it is never dropped.
constexpr float kStays = 1e38F;

/// The values of one column of the transport plan that are needed to score a match, kept together
/// so that they cost one memory access.
struct Column {
  float log_scale = 0;
  /// The plan is a sparse matrix plus an outer product a bᵀ, and this is the column's element of b.
  float background = 0;
  /// This column's element of Pᵀ b, for graph 2's row-normalised adjacency matrix P, where the plan
  /// is a sparse matrix plus an outer product a bᵀ.
  float reach = 0;
};

/// One entry of each of the two products A S Bᵀ in the edge and neighbourhood consistency costs,
/// computed from only the stored entries of the transport plan S.
struct Products {
  float edge = 0;
  float neighbour = 0;
};

Span<RowEntry> walked_entries(const ShortRows& excess, Index i) {
  const Span<RowEntry> row = excess.row(i);
  Index count = 0;
  while (count < row.size && row[count].value > kWalkedShare) ++count;
  return {row.first, count};
}

/// Marks the high-degree nodes of graph 2 whose column of the transport plan has more large entries
/// than its marginal allows. The sparse products skip these nodes. Until Sinkhorn has balanced such
/// a column, every row could have a large entry in it, which would take quadratic work.
std::vector<bool> crowded_hubs(const Links& graph2, const ShortRows& excess) {
  std::vector<bool> crowded(graph2.nodes());
  const auto is_hub = [&](Index l) {
    const Offset degree = graph2.of(l).size;
    return degree * degree > kLongestDetour;
  };
  Index hub = 0;
  while (hub < graph2.nodes() && !is_hub(hub)) ++hub;
  if (hub == graph2.nodes()) return crowded;

  std::vector<Index> walkers(graph2.nodes());
  for (Index k = 0; k < excess.rows(); ++k) {
    for (const RowEntry entry : walked_entries(excess, k)) ++walkers[entry.column];
  }
  const double most =
      std::max(1.0, static_cast<double>(excess.rows()) / excess.cols()) / kWalkedShare;
  for (; hub < graph2.nodes(); ++hub) crowded[hub] = walkers[hub] > most && is_hub(hub);
  return crowded;
}

/// Returns a node's entry of Pᵀ x, given its links, where P is the row-normalised adjacency matrix.
float reach_of(Span<Link> links, const Buffer<float>& x) {
  float sum = 0;
  for (const Link& link : links) sum += link.in * x[link.node];
  return sum;
}

/// Chooses the entries that the sparse plan keeps, one row at a time, and owns the scratch memory
/// for that.
class RowChooser {
 public:
  RowChooser(const GainProblem& problem, const SparsePlan& plan, const Buffer<Column>& columns,
             const std::vector<bool>& crowded, const ShortRows& kernel)
      : problem_(problem),
        weights_(problem.weights),
        plan_(plan),
        columns_(columns),
        crowded_(crowded),
        kernel_(kernel),
        crossed_(kernel.cols()),
        reached_(kernel.cols()),
        position_dots_(problem.first.positions, problem.second.positions),
        attribute_dots_(problem.first.attributes, problem.second.attributes) {}

  void operator()(Index i) {
    walk(i);
    add_plan_terms(i);
    if (problem_.relations != nullptr) add_relations(i, *problem_.relations);
    if (problem_.prior != nullptr) add_prior(i, *problem_.prior);
    keep_best(i, shortlist_factor(i) * kernel_.width());
    add_node_term(i);
    keep_best(i, kernel_.width());
    write_row(i);
  }

 private:
  Index shortlist_factor(Index i) const {
    if (is_settled(plan_.excess, i)) return 1;
    const Span<RowEntry> row = plan_.excess.row(i);
    const auto is_majority = [](RowEntry entry) { return entry.value > 0.5F; };
    return weights_.log_emphasis > 0 && std::none_of(row.begin(), row.end(), is_majority)
               ? kWeakShortlistFactor
               : kShortlistFactor;
  }

  // Each of the next functions prefetches the data that the one after it will read for the same
  // row.

  /// Computes row i of A S, the first half of the products A S Bᵀ in the edge and neighbourhood
  /// costs, from the large entries of the transport plan S. Paths that reach the same node of graph
  /// 2 are summed here, so that the second half, walk(), visits that node's edges only once.
  void cross(Index i) {
    constexpr Index kMostPrefetched = 16;
    const Links& graph1 = problem_.first.links;
    const Links& graph2 = problem_.second.links;
    Offset crossings = 0;
    for (const Link& link : graph1.of(i)) {
      for (const RowEntry entry : walked_entries(plan_.excess, link.node)) {
        prefetch(graph2.offset_of(entry.column));
        ++crossings;
      }
    }
    for (const Link& link : graph1.of(std::min(i + 1, graph1.nodes() - 1))) {
      prefetch(plan_.excess.room(link.node));
      prefetch(&plan_.excess.length(link.node));
      prefetch(&plan_.row_background[link.node]);
      prefetch(graph1.offset_of(link.node));
    }
    for (const RowEntry candidate : plan_.excess.row(i)) prefetch(&columns_[candidate.column]);
    crossed_.collect({}, crossings, [&](const auto& sum_of) {
      for (const Link& link : graph1.of(i)) {
        const Offset degree = graph1.of(link.node).size;
        for (const auto [node, share] : walked_entries(plan_.excess, link.node)) {
          const Span<Link> ahead = graph2.of(node);
          if (degree * ahead.size > kLongestDetour || crowded_[node]) continue;
          prefetch(ahead.first, std::min(ahead.size + 3, kMostPrefetched));
          Products& sum = sum_of(node);
          sum.edge += link.edge * share;
          sum.neighbour += link.in * share;
        }
      }
    });
  }

  void walk(Index i) {
    cross(i);
    const Links& graph2 = problem_.second.links;
    const Span<RowEntry> present = plan_.excess.row(i);
    const Span<const Index> crossed{crossed_.keys(), crossed_.size()};
    Offset steps = 0;
    for (const Index node : crossed) steps += graph2.of(node).size;
    reached_.collect(present, steps, [&](const auto& sum_of) {
      const Column* columns = columns_.data();
      for (Index k = 0; k < crossed.size; ++k) {
        const Products weights = crossed_.sums()[k];
        for (const Link& link : graph2.of(crossed[k])) {
          Products& sum = sum_of(link.node);
          sum.edge += weights.edge * link.edge;
          sum.neighbour += weights.neighbour * link.out;
          prefetch(columns + link.node);
        }
      }
    });
  }

  void add_plan_terms(Index i) {
    count_ = reached_.size();
    const Index count = count_;
    const Products* products = reached_.sums();
    Index* nodes = room_in(nodes_, count);
    std::copy_n(reached_.keys(), count, nodes);
    float* gains = room_in(gains_, count);
    float* bonuses = room_in(bonuses_, count);
    float* terms = room_in(terms_, count);
    const GainWeights w = weights_;

    const float reach = reach_of(problem_.first.links.of(i), plan_.row_background);
    for (Index k = 0; k < count; ++k) {
      const Column& column = columns_[nodes[k]];
      bonuses[k] = column.log_scale;
      terms[k] = column.reach;
    }
    for (Index k = 0; k < count; ++k)
      terms[k] = products[k].neighbour / (reach * terms[k] + w.floor);
    loops_.log({terms, Element::f32}, 1, count, terms);
    for (Index k = 0; k < count; ++k) gains[k] = w.edge * products[k].edge + w.neighbour * terms[k];

    const Span<RowEntry> present = plan_.excess.row(i);
    const float background = plan_.row_background[i];
    for (Index k = 0; k < present.size; ++k) {
      terms[k] = present[k].value / (background * columns_[nodes[k]].background + w.floor);
      if (present[k].value > kKeptShare || nodes[k] == problem_.partner[i]) bonuses[k] = kStays;
    }
    loops_.log({terms, Element::f32}, 1, present.size, terms);
    for (Index k = 0; k < present.size; ++k) gains[k] += w.plan * terms[k];
  }

  /// Adds the cost saving from directed and typed edges to the possible matches already collected
  /// for row i. It could apply to a few other pairs of nodes too, but those are left out.
  void add_relations(Index i, const RelationTerm& term) {
    places_.resize(kernel_.cols(), -1);
    for (Index k = 0; k < count_; ++k) places_[nodes_[k]] = k;
    const auto may_cross = [&](Index k, Index l) {
      return Offset{problem_.first.links.of(k).size} * problem_.second.links.of(l).size <=
                 kLongestDetour &&
             !crowded_[l];
    };
    term.row(i, relation_scratch_, may_cross, [&](Index j, double gain) {
      if (places_[j] >= 0) gains_[places_[j]] += static_cast<float>(gain);
    });
    for (Index k = 0; k < count_; ++k) places_[nodes_[k]] = -1;
  }

  /// Adds the cost saving from the user's prior match scores to row i's possible matches. An anchor
  /// pair is treated as having the highest prior score, since its node cost is the lowest possible.
  void add_prior(Index i, const SparseMatrix& prior) {
    const auto begin = prior.columns.begin() + prior.offsets[i];
    const auto end = prior.columns.begin() + prior.offsets[i + 1];
    for (Index k = 0; k < count_; ++k) {
      const auto found = std::lower_bound(begin, end, nodes_[k]);
      if (nodes_[k] == problem_.partner[i]) {
        gains_[k] += weights_.prior;
      } else if (found != end && *found == nodes_[k]) {
        gains_[k] +=
            weights_.prior * static_cast<float>(prior.values[found - prior.columns.begin()]);
      }
    }
  }

  /// Keeps the `wanted` pairs with the highest scores, in their current order.
  void keep_best(Index i, Index wanted) {
    if (count_ <= wanted) return;
    float* scores = terms_.data();
    for (Index k = 0; k < count_; ++k) scores[k] = gains_[k] + bonuses_[k];
    Index kept = 0;
    for (const Index k : ranking_.best(scores, nodes_.data(), count_, wanted, salt_of_row(i))) {
      nodes_[kept] = nodes_[k];
      gains_[kept] = gains_[k];
      bonuses_[kept++] = bonuses_[k];
    }
    count_ = kept;
  }

  void add_node_term(Index i) {
    const Index count = count_;
    const Index* nodes = nodes_.data();
    float* gains = gains_.data();
    float* terms = terms_.data();
    const Index partner = problem_.partner[i];
    const auto subtract = [&](auto& dots, float weight) {
      dots.compute(i, nodes, count, terms);
      loops_.exp(-1, terms, 0, nullptr, count, terms);
      for (Index k = 0; k < count; ++k) gains[k] -= nodes[k] == partner ? 0 : weight * terms[k];
    };
    subtract(position_dots_, weights_.position);
    if (problem_.first.attributes.width > 0) subtract(attribute_dots_, weights_.attribute);
    const GainWeights w = weights_;
    for (Index k = 0; k < count; ++k)
      gains[k] += w.unrelated + (nodes[k] == partner ? w.anchor : 0);
  }

  /// Writes row i of the Gibbs kernel's sparse part in the log domain. A pair that costs g×ε less
  /// than an unrelated pair gets log(exp(g) − 1) = g + log(1 − exp(−g)). A pair with negative g
  /// gets the log of a negligible number.
  void write_row(Index i) {
    constexpr float kNextToNothing = 1e-35F;
    float* gains = gains_.data();
    float* terms = terms_.data();
    for (Index k = 0; k < count_; ++k) gains[k] = std::max(gains[k], 0.0F);
    loops_.exp(-1, gains, 0, nullptr, count_, terms);
    for (Index k = 0; k < count_; ++k) terms[k] = std::max(1 - terms[k], 0.0F);
    loops_.log({terms, Element::f32}, kNextToNothing, count_, terms);
    RowEntry* row = kernel_.room(i);
    for (Index k = 0; k < count_; ++k)
      row[k] = {nodes_[k], gains[k] + terms[k] + weights_.log_emphasis};
    kernel_.length(i) = count_;
  }

  const GainProblem& problem_;
  const GainWeights weights_;
  const SparsePlan& plan_;
  const Buffer<Column>& columns_;
  const std::vector<bool>& crowded_;
  const ShortRows& kernel_;
  const cpu::PlainRows<float>& loops_ = cpu::PlainRows<float>::best();

  Accumulator<Products> crossed_;
  Accumulator<Products> reached_;
  Ranking ranking_;
  PositionDots position_dots_;
  AttributeDots attribute_dots_;
  RelationTerm::Scratch relation_scratch_;
  std::vector<Index> places_;  ///< each column's index in nodes_, or −1 if it is not there

  // The first count_ elements of these arrays describe the possible matches that remain for the
  // current row.
  Index count_ = 0;
  std::vector<Index> nodes_;
  std::vector<float> gains_;
  /// An offset for each possible match, used only to rank the matches. It is the log of the
  /// column's Sinkhorn scaling, or the huge value kStays if the match must be kept.
  std::vector<float> bonuses_;
  std::vector<float> terms_;
};

}  // namespace

void choose_candidates(const GainProblem& problem, const SparsePlan& plan,
                       const Buffer<float>& log_column_scales, const ShortRows& kernel,
                       const ConvergedRows* converged) {
  const Buffer<Column> columns("column_terms", kernel.cols());
  for_each_row("column_terms", kernel.cols(), [&](Index j, int) {
    columns[j] = {log_column_scales[j], plan.column_background[j],
                  reach_of(problem.second.links.of(j), plan.column_background)};
  });
  const std::vector<bool> crowded = crowded_hubs(problem.second.links, plan.excess);
  for_each_uneven_row("sparse_gains", kernel.rows(), [&] {
    return [&, choose = RowChooser(problem, plan, columns, crowded, kernel)](Index i) mutable {
      if (converged == nullptr || !converged->is_converged(i)) choose(i);
    };
  });
}

bool adapt_to_weak_evidence(const ShortRows& kernel, GainWeights& weights) {
  constexpr Index kSampledRows = 4096;
  std::vector<double> sums;
  for (Index i = 0; i < kernel.rows(); i += kernel.rows() / kSampledRows + 1) {
    double sum = 0;
    for (const RowEntry entry : kernel.row(i)) sum += std::exp(double{entry.value});
    // Rows whose stored entries are all negligible have nothing to scale up, and are left out.
    if (sum > 1) sums.push_back(sum);
  }
  if (sums.empty()) return false;
  const auto median = sums.begin() + static_cast<std::ptrdiff_t>(sums.size() / 2);
  std::nth_element(sums.begin(), median, sums.end());
  if (*median >= kernel.cols()) return false;
  weights.log_emphasis = static_cast<float>(std::log(kernel.cols() / *median));
  weights.plan = 0;
  return true;
}

Work choose_candidates_work(const Shape& shape, Index width, Index attribute_width) {
  const double steps = shape.left_multiplications() / shape.cols *
                       (static_cast<double>(shape.right_nonzeros) / shape.cols);
  const double pairs = static_cast<double>(shape.rows) * width;
  const double features = Positions::kWidth + attribute_width;
  const double kernel = ShortRows::footprint(shape.rows, width);
  const double columns = static_cast<double>(sizeof(Column)) * shape.cols;
  return {2 * kernel + columns + Links::footprint(shape.rows, shape.left_nonzeros) +
              Links::footprint(shape.cols, shape.right_nonzeros) +
              4 * features * (static_cast<double>(shape.rows) + shape.cols),
          4 * steps + pairs * (2 * features + 16), kernel + columns};
}

}  // namespace fastalign::sparse
