#include "pipeline/metrics/metrics.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/parts.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/matches/best_columns.hpp"
#include "pipeline/metrics/match_ranks.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

/// Calls visit(worker, i, row, its sum) for each row of this rank's, having checked that it is
/// finite.
template <class Visit>
void for_each_plan_row(const char* label, const Plan& plan, const Visit& visit) {
  std::vector<std::vector<double>> rows(thread_count());
  for_each_row(label, plan.rows(), [&](Index i, int worker) {
    if (!plan.holds(i)) return;
    const FlushDenormals keep(false);  // A GPU's plan or a peer's matrix may rank by them.
    std::vector<double>& row = rows[worker];
    plan.read_row(i, row);
    const double sum = std::reduce(row.begin(), row.end());
    require_finite(sum, i);
    visit(worker, i, row, sum);
  });
}

/// Adds the mean over the ranks above + 1, ..., above + tied.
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

Placings dense_match_ranks(const Plan& plan, const std::vector<NodePair>& sorted) {
  std::vector<double> matches(sorted.size());
  std::transform(sorted.begin(), sorted.end(), matches.begin(), [&](NodePair pair) {
    return plan.holds(pair.node1) ? plan.at(pair.node1, pair.node2) : 0;
  });
  sum_over_ranks(plan.network(), matches.data(), matches.size());
  std::vector<Placing> forward(sorted.size());
  std::vector<std::vector<Placing>> reverse_parts(thread_count(), forward);
  for_each_plan_row("rank", plan, [&](int worker, Index i, const std::vector<double>& row, double) {
    auto k = std::lower_bound(sorted.begin(), sorted.end(), NodePair{i, 0}) - sorted.begin();
    for (; k < static_cast<Offset>(sorted.size()) && sorted[k].node1 == i; ++k) {
      Placing rank;
      for (const double candidate : row) rank.count(candidate, matches[k]);
      forward[k] = rank;
    }
    std::vector<Placing>& reverse = reverse_parts[worker];
    for (std::size_t pair = 0; pair < sorted.size(); ++pair) {
      // Few entries reach a match, so this branch is cheaper than the counting.
      const double candidate = row[sorted[pair].node2];
      if (candidate >= matches[pair]) reverse[pair].count(candidate, matches[pair]);
    }
  });
  std::vector<Placing> reverse(sorted.size());
  for (const std::vector<Placing>& part : reverse_parts) {
    std::transform(part.begin(), part.end(), reverse.begin(), reverse.begin(),
                   [](Placing a, Placing b) {
                     return Placing{a.above + b.above, a.tied + b.tied};
                   });
  }
  return {summed_over_ranks(plan.network(), forward), summed_over_ranks(plan.network(), reverse)};
}

}  // namespace

Metrics evaluate(const Plan& plan, const std::vector<NodePair>& pairs) {
  require_in_plan(plan, pairs);
  std::vector<NodePair> sorted = pairs;
  if (!std::is_sorted(sorted.begin(), sorted.end())) std::sort(sorted.begin(), sorted.end());
  const auto [forward, reverse] = plan.sparse() != nullptr ? placings_in(*plan.sparse(), sorted)
                                                           : dense_match_ranks(plan, sorted);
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
  std::vector<double> row_errors(plan.rows());
  std::vector<std::vector<double>> parts(thread_count(), std::vector<double>(plan.cols()));
  for_each_plan_row(
      "marginals", plan, [&](int worker, Index i, const std::vector<double>& row, double sum) {
        row_errors[i] = std::abs(sum - 1.0 / plan.rows());
        std::vector<double>& part = parts[worker];
        std::transform(row.begin(), row.end(), part.begin(), part.begin(), std::plus<>());
      });
  std::vector<double>& sums = parts.front();
  for (size_t worker = 1; worker < parts.size(); ++worker) {
    std::transform(sums.begin(), sums.end(), parts[worker].begin(), sums.begin(), std::plus<>());
  }
  sum_over_ranks(plan.network(), sums.data(), sums.size());
  MarginalError error{
      sum_over_ranks(plan.network(), std::accumulate(row_errors.begin(), row_errors.end(), 0.0)),
      0};
  for (const double sum : sums) error.columns += std::abs(sum - 1.0 / plan.cols());
  return error;
}

}  // namespace fastalign
