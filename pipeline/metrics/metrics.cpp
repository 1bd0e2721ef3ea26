#include "pipeline/metrics/metrics.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/parts.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/matches/best_columns.hpp"
#include "pipeline/metrics/match_ranks.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>
#include <iterator>

#include <algorithm>
#include <atomic>
#include <cmath>

namespace fastalign {
namespace {

/// Returns the sum of each node's row, or zero for a row that another MPI rank holds. Throws if a
/// sum is not finite.
std::vector<double> checked_row_sums(const DensePlan& plan) {
  std::vector<double> sums(plan.rows.nodes());
  for (Index node = 0; node < plan.rows.nodes(); ++node) {
    if (const Index i = plan.rows.class_of[node]; i >= 0) sums[node] = plan.largest().row_sums[i];
    require_finite(sums[node], node);
  }
  return sums;
}

/// Adds one true pair's Hits@k and reciprocal rank to `scores`, averaged over all the positions
/// that it could take among its ties.
void add_mean(Scores& scores, Placing rank, const std::vector<double>& harmonic, double weight) {
  const auto hits = [&](int k) {
    return std::clamp((k - rank.above) / (1.0 * rank.tied), 0.0, 1.0);
  };
  scores.hits_at_1 += weight * hits(1);
  scores.hits_at_10 += weight * hits(10);
  scores.mrr += weight * (harmonic[rank.above + rank.tied] - harmonic[rank.above]) / rank.tied;
}

TieScores scores_of(const std::vector<Placing>& ranks, Index candidates) {
  std::vector<double> harmonic(candidates + 1);
  for (Index k = 1; k <= candidates; ++k) harmonic[k] = harmonic[k - 1] + 1.0 / k;
  TieScores scores;
  for (const Placing rank : ranks) {
    if (rank.tied == 0) continue;
    add_mean(scores.expected, rank, harmonic, 1);
    add_mean(scores.best, {rank.above, 1}, harmonic, 1);
    add_mean(scores.worst, {rank.above + rank.tied - 1, 1}, harmonic, 1);
  }
  for (Scores* sums : {&scores.expected, &scores.best, &scores.worst}) {
    for (double* sum : {&sums->hits_at_1, &sums->hits_at_10, &sums->mrr}) {
      *sum /= static_cast<double>(ranks.size());
    }
  }
  return scores;
}

void require_in_plan(const Plan& plan, const std::vector<NodePair>& pairs) {
  if (pairs.empty()) throw InputError("there are no test pairs to score");
  for (const auto [i, j] : pairs) {
    if (i < 0 || i >= plan.rows() || j < 0 || j >= plan.cols()) {
      throw InputError(fmt::format("test pair ({}, {}) is outside the plan", i, j));
    }
  }
}

std::vector<Placing> summed_over_ranks(Network* network, std::vector<Placing> match_ranks) {
  for (const auto field : {&Placing::above, &Placing::tied}) {
    std::vector<double> counts(match_ranks.size());
    std::transform(match_ranks.begin(), match_ranks.end(), counts.begin(), std::mem_fn(field));
    sum_over_ranks(network, counts.data(), counts.size());
    for (size_t k = 0; k < counts.size(); ++k)
      match_ranks[k].*field = static_cast<Index>(counts[k]);
  }
  return match_ranks;
}

/// Each key is the index of a row (or column) of the plan, and a value. Returns how each value
/// ranks among the entries of its row (or column). The callback place() does the ranking, in one
/// call from which repeated keys are removed. Keys with an index of −1 are left unranked.
template <class Place>
std::vector<Placing> place_distinct(const std::vector<std::pair<Index, double>>& keys,
                                    const Place& place) {
  std::vector<std::pair<Index, double>> distinct_keys;
  std::copy_if(keys.begin(), keys.end(), std::back_inserter(distinct_keys),
               [](auto key) { return key.first >= 0; });
  std::sort(distinct_keys.begin(), distinct_keys.end());
  distinct_keys.erase(std::unique(distinct_keys.begin(), distinct_keys.end()), distinct_keys.end());
  std::vector<SparseEntry> values;
  values.reserve(distinct_keys.size());
  for (const auto& [line, value] : distinct_keys) values.push_back({line, line, value});
  const std::vector<Placing> answers = place(values);
  std::vector<Placing> placings(keys.size());
  for (size_t k = 0; k < keys.size(); ++k) {
    if (keys[k].first < 0) continue;
    placings[k] = answers[std::lower_bound(distinct_keys.begin(), distinct_keys.end(), keys[k]) -
                          distinct_keys.begin()];
  }
  return placings;
}

Placings dense_match_ranks(const DensePlan& plan, const std::vector<NodePair>& pairs,
                           Network* network) {
  // A plan from a GPU or another aligner may have denormal entries, whose order must be kept.
  const FlushDenormals keep(false);
  checked_row_sums(plan);
  std::vector<SparseEntry> places;
  for (const auto [i, j] : pairs) {
    if (plan.rows.class_of[i] >= 0)
      places.push_back({plan.rows.class_of[i], plan.columns.class_of[j]});
  }
  const std::vector<double> own = entries_at(plan.matrix, places);
  std::vector<double> matches(pairs.size());
  for (size_t k = 0, next = 0; k < pairs.size(); ++k) {
    if (plan.rows.class_of[pairs[k].node1] >= 0) matches[k] = own[next++];
  }
  sum_over_ranks(network, matches.data(), matches.size());
  std::vector<std::pair<Index, double>> in_rows;
  std::vector<std::pair<Index, double>> in_columns;
  for (size_t k = 0; k < pairs.size(); ++k) {
    in_rows.emplace_back(plan.rows.class_of[pairs[k].node1], matches[k]);
    in_columns.emplace_back(plan.columns.class_of[pairs[k].node2], matches[k]);
  }
  const auto forward = place_distinct(in_rows, [&](const std::vector<SparseEntry>& values) {
    return placings_in_rows(plan.matrix, values, plan.columns.sizes);
  });
  const auto reverse = place_distinct(in_columns, [&](const std::vector<SparseEntry>& values) {
    return placings_in_columns(plan.matrix, values, plan.rows.sizes);
  });
  return {summed_over_ranks(network, forward), summed_over_ranks(network, reverse)};
}

}  // namespace

Metrics evaluate(const Plan& plan, const std::vector<NodePair>& pairs) {
  require_in_plan(plan, pairs);
  std::vector<NodePair> sorted = pairs;
  if (!std::is_sorted(sorted.begin(), sorted.end())) std::sort(sorted.begin(), sorted.end());
  const auto [forward, reverse] = plan.sparse() != nullptr
                                      ? placings_in(*plan.sparse(), sorted)
                                      : dense_match_ranks(*plan.dense(), sorted, plan.network());
  return {scores_of(forward, plan.cols()), scores_of(reverse, plan.rows())};
}

double candidate_recall(const Plan& plan, const std::vector<NodePair>& pairs) {
  require_in_plan(plan, pairs);
  if (plan.sparse() == nullptr) return 1;
  const auto is_found = [&](NodePair pair) { return is_candidate(*plan.sparse(), pair); };
  std::atomic<Offset> found = 0;
  Parts(static_cast<Offset>(pairs.size()) * plan.sparse()->excess.width())
      .split("candidate_recall", pairs.size(), [&](size_t begin, size_t end, int) {
        found += std::count_if(pairs.data() + begin, pairs.data() + end, is_found);
      });
  return static_cast<double>(found) / static_cast<double>(pairs.size());
}

MarginalError marginal_error(const Plan& plan) {
  if (plan.sparse() != nullptr) return marginal_error_of(*plan.sparse());
  const DensePlan& dense = *plan.dense();
  const std::vector<double> row_sums = checked_row_sums(dense);
  MarginalError error;
  for (Index i = 0; i < plan.rows(); ++i) {
    if (plan.holds(i)) error.rows += std::abs(row_sums[i] - 1.0 / plan.rows());
  }
  error.rows = sum_over_ranks(plan.network(), error.rows);
  std::vector<double> sums = column_sums(dense.matrix, dense.rows.sizes);
  sum_over_ranks(plan.network(), sums.data(), sums.size());
  for (const Index j : dense.columns.class_of)
    error.columns += std::abs(sums[j] - 1.0 / plan.cols());
  return error;
}

}  // namespace fastalign
