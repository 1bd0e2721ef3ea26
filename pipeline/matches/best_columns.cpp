#include "pipeline/matches/best_columns.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/ranks.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace fastalign {

ColumnTurns::ColumnTurns(const Plan& plan, std::vector<Index> turns)
    : classes_(plan.dense() != nullptr ? plan.dense()->columns : NodeClasses({}, plan.cols())),
      turns_(std::move(turns)),
      is_taken_(turns_.size()),
      first_free_(classes_.offsets) {
  const auto members = classes_.members.begin();
  for (size_t k = 0; k < classes_.sizes.size(); ++k) {
    std::sort(members + classes_.offsets[k], members + classes_.offsets[k + 1],
              [&](Index a, Index b) { return turns_[a] < turns_[b]; });
  }
}

void ColumnTurns::take(Index column) {
  is_taken_[column] = true;
  const Index own = classes_.class_of[column];
  Index& first = first_free_[own];
  while (first < classes_.offsets[own + 1] && is_taken_[classes_.members[first]]) ++first;
}

std::pair<const Index*, const Index*> ColumnTurns::members(Index stored_column) const {
  return {classes_.members.data() + first_free_[stored_column],
          classes_.members.data() + classes_.offsets[stored_column + 1]};
}

CandidateReader::CandidateReader(const Plan& plan) : plan_(&plan) {
  if (plan.dense() != nullptr) plan.dense()->largest();
}

bool CandidateReader::read_largest(Index row) {
  bool is_whole = true;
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
    const Index i = plan_->dense()->rows.class_of[row];
    const auto& [listed, floors, sums] = plan_->dense()->largest();
    values_.assign(listed.values.begin() + listed.offsets[i],
                   listed.values.begin() + listed.offsets[i + 1]);
    columns_.assign(listed.columns.begin() + listed.offsets[i],
                    listed.columns.begin() + listed.offsets[i + 1]);
    sum_ = sums[i];
    is_whole = floors[i] == -HUGE_VAL;
  }
  require_finite(sum_, row);
  return is_whole;
}

void CandidateReader::read_whole(Index row) {
  const DensePlan& dense = *plan_->dense();
  columns_.clear();
  values_.resize(dense.matrix.cols());
  dense.matrix.read_row(dense.rows.class_of[row], values_.data());
}

/// Returns up to `count` columns with the largest entries in a row of the plan. Ties go to the
/// lower turn_of(column). Indistinguishable nodes share one stored column, so the callback
/// offer_class(stored column, offer) must expand it: it calls offer(node) for each of those nodes
/// in tie-breaking order, until offer() returns false.
template <class TurnOf, class OfferClass>
std::vector<ScoredColumn> CandidateReader::best_by(Index row, Index count, Index least,
                                                   const TurnOf& turn_of,
                                                   const OfferClass& offer_class) {
  if (!plan_->holds(row)) return {};
  const FlushDenormals keep(false);
  const auto precedes = [&](ScoredColumn a, ScoredColumn b) {
    return a.score != b.score ? a.score > b.score : turn_of(a.column) < turn_of(b.column);
  };
  // `kept` is a heap with the worst column in front. It holds raw entries of the plan until the
  // end, because dividing them by the row's sum could create ties.
  std::vector<ScoredColumn> kept;
  const auto select = [&] {
    kept.clear();
    double worst = -HUGE_VAL;
    for (Index k = 0; k < static_cast<Index>(values_.size()); ++k) {
      if (values_[k] < worst) continue;
      offer_class(columns_.empty() ? k : columns_[k], [&](Index column) {
        const ScoredColumn candidate{values_[k], column};
        if (static_cast<Index>(kept.size()) == count) {
          if (!precedes(candidate, kept.front())) return false;
          std::pop_heap(kept.begin(), kept.end(), precedes);
          kept.pop_back();
        }
        kept.push_back(candidate);
        std::push_heap(kept.begin(), kept.end(), precedes);
        if (static_cast<Index>(kept.size()) == count) worst = kept.front().score;
        return true;
      });
    }
  };
  const bool is_whole = read_largest(row);
  select();
  if (!is_whole && static_cast<Index>(kept.size()) < least) {
    read_whole(row);
    select();
  }
  std::sort_heap(kept.begin(), kept.end(), precedes);
  for (ScoredColumn& candidate : kept) candidate.score = share(candidate.score);
  return kept;
}

std::vector<ScoredColumn> CandidateReader::best(Index row, const ColumnTurns& turns, Index count,
                                                Index least) {
  const auto offer_class = [&](Index stored, const auto& offer) {
    auto [next, end] = turns.members(stored);
    while (next < end && (turns.is_taken(*next) || offer(*next))) ++next;
  };
  return best_by(
      row, count, least, [&](Index column) { return turns.turn_of(column); }, offer_class);
}

std::vector<ScoredColumn> CandidateReader::best(Index row, Index count, Index favoured) {
  const auto offer_class = [&](Index stored, const auto& offer) {
    if (plan_->dense() == nullptr) return static_cast<void>(offer(stored));
    const NodeClasses& classes = plan_->dense()->columns;
    if (favoured >= 0 && classes.class_of[favoured] == stored) offer(favoured);
    for (Index k = classes.offsets[stored]; k < classes.offsets[stored + 1]; ++k) {
      if (classes.members[k] != favoured && !offer(classes.members[k])) break;
    }
  };
  return best_by(
      row, count, count, [=](Index column) { return column == favoured ? 0 : column + 1; },
      offer_class);
}

double CandidateReader::score(Index row, Index column) {
  if (!plan_->holds(row)) return 0;
  const FlushDenormals keep(false);
  read_largest(row);
  const SparsePlan* sparse = plan_->sparse();
  return share(sparse != nullptr ? sparse->share_at(row, column) : plan_->at(row, column));
}

void require_finite(double sum, Index row) {
  if (std::isfinite(sum)) return;
  throw std::runtime_error(fmt::format("row {} of the plan holds a NaN or an infinity", row));
}

void share_among_ranks(Network* network, std::vector<ScoredColumn>* lists, size_t count,
                       Index longest) {
  if (rank_count(network) == 1) return;
  // The lists are exchanged by an all-reduce, each packed as its length and then its scores and
  // columns. Only one rank fills each list and the others contribute zeros, so the sum is exact.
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
