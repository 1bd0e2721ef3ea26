#include "pipeline/matches/best_columns.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/ranks.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace fastalign {

void CandidateReader::read(Index row) {
  if (const SparsePlan* sparse = plan_->sparse()) {
    values_.clear();
    columns_.clear();
    sum_ = sparse->row_background[row];
    for (const RowEntry candidate : sparse->excess.row(row)) {
      values_.push_back(sparse->share(row, candidate));
      columns_.push_back(candidate.column);
      sum_ += candidate.value;
    }
  } else {
    plan_->read_row(row, values_);
    sum_ = std::reduce(values_.begin(), values_.end());
  }
  require_finite(sum_, row);
}

template <class TurnOf>
std::vector<ScoredColumn> CandidateReader::best_by(Index row, Index count, const TurnOf& turn_of) {
  if (!plan_->holds(row)) return {};
  read(row);
  const auto precedes = [&](ScoredColumn a, ScoredColumn b) {
    return a.score != b.score ? a.score > b.score : turn_of(a.column) < turn_of(b.column);
  };
  // A heap, with the worst in front. Scores are entries until the end, since dividing makes ties.
  std::vector<ScoredColumn> kept;
  double least = -HUGE_VAL;
  for (Index k = 0; k < static_cast<Index>(values_.size()); ++k) {
    if (values_[k] < least) continue;
    const ScoredColumn candidate{values_[k], columns_.empty() ? k : columns_[k]};
    if (turn_of(candidate.column) == kTaken) continue;
    if (static_cast<Index>(kept.size()) == count) {
      if (!precedes(candidate, kept.front())) continue;
      std::pop_heap(kept.begin(), kept.end(), precedes);
      kept.pop_back();
    }
    kept.push_back(candidate);
    std::push_heap(kept.begin(), kept.end(), precedes);
    if (static_cast<Index>(kept.size()) == count) least = kept.front().score;
  }
  std::sort_heap(kept.begin(), kept.end(), precedes);
  for (ScoredColumn& candidate : kept) candidate.score = share(candidate.score);
  return kept;
}

std::vector<ScoredColumn> CandidateReader::best(Index row, const std::vector<Index>& turns,
                                                Index count) {
  return best_by(row, count, [&](Index column) { return turns[column]; });
}

std::vector<ScoredColumn> CandidateReader::best(Index row, Index count) {
  return best_favouring(row, -1, count);
}

std::vector<ScoredColumn> CandidateReader::best_favouring(Index row, Index favoured, Index count) {
  return best_by(row, count, [=](Index column) { return column == favoured ? 0 : column + 1; });
}

double CandidateReader::score(Index row, Index column) {
  if (!plan_->holds(row)) return 0;
  read(row);
  const SparsePlan* sparse = plan_->sparse();
  return share(sparse != nullptr ? sparse->share_at(row, column) : values_[column]);
}

void require_finite(double sum, Index row) {
  if (std::isfinite(sum)) return;
  throw std::runtime_error(fmt::format("row {} of the plan holds a NaN or an infinity", row));
}

void share_among_ranks(Network* network, std::vector<ScoredColumn>* lists, size_t count,
                       Index longest) {
  if (rank_count(network) == 1) return;
  // Each list is its length, and then its scores and columns. Adding the others' zeros is exact.
  const size_t stride = 1 + 2 * static_cast<size_t>(longest);
  std::vector<double> numbers(count * stride);
  for (size_t k = 0; k < count; ++k) {
    double* next = &numbers[k * stride];
    *next++ = static_cast<double>(lists[k].size());
    for (const auto [score, column] : lists[k]) {
      *next++ = score;
      *next++ = column;
    }
  }
  sum_over_ranks(network, numbers.data(), numbers.size());
  for (size_t k = 0; k < count; ++k) {
    const double* next = &numbers[k * stride];
    lists[k].resize(static_cast<size_t>(*next++));
    for (ScoredColumn& entry : lists[k]) {
      entry = {next[0], static_cast<Index>(next[1])};
      next += 2;
    }
  }
}

}  // namespace fastalign
