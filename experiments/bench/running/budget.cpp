#include "experiments/bench/running/budget.hpp"

#include <algorithm>

namespace fastalign::bench {
namespace {

/// Returns a key that is shared by cases whose predicted run times tend to be off by the same
/// factor.
std::string kind_of(const Case& benchmark) {
  if (benchmark.is_peer()) return benchmark.method;
  if (!benchmark.is_alignment()) return "kernel";
  return benchmark.variant.candidates > 0 ? "sparse"
                                          : std::string(name_of(benchmark.variant.products));
}

/// Returns a key that is shared by cases that are only useful together, such as the steps of the
/// ablation on one problem.
std::string comparison_of(const Case& benchmark) {
  return (benchmark.is_in("ablation") ? "ablation/" : benchmark.method + '/') +
         label_of(benchmark.problem);
}

}  // namespace

void TimeBudget::add(const Case& benchmark, double predicted_seconds) {
  waiting_.push_back(&benchmark);
  predicted_[benchmark.index] = predicted_seconds;
}

void TimeBudget::record(const Case& benchmark, double seconds) {
  Pace& pace = paces_[kind_of(benchmark)];
  pace.predicted += predicted_.at(benchmark.index);
  pace.seconds += seconds;
}

double TimeBudget::seconds_for(const Case& benchmark) const {
  const auto found = paces_.find(kind_of(benchmark));
  const Pace pace = found == paces_.end() ? Pace{} : found->second;
  return predicted_.at(benchmark.index) * pace.seconds / pace.predicted;
}

void TimeBudget::sort_by_priority() {
  std::stable_sort(waiting_.begin(), waiting_.end(),
                   [&](const Case* a, const Case* b) { return seconds_for(*a) < seconds_for(*b); });
  std::map<std::string, double> comparisons;
  for (const Case* one : waiting_) {
    if (one->settles_claim) comparisons[comparison_of(*one)] += seconds_for(*one);
  }
  // Benchmarks that test a claim of the paper come first. The remaining time is shared equally
  // among the experiments (studies), each of which runs its shortest benchmarks first.
  std::map<std::string, double> studies;
  std::map<const Case*, std::pair<bool, double>> ranks;
  for (const Case* one : waiting_) {
    ranks[one] = one->settles_claim
                     ? std::pair(false, comparisons[comparison_of(*one)])
                     : std::pair(true, studies[one->studies.front()] += seconds_for(*one));
  }
  std::stable_sort(waiting_.begin(), waiting_.end(),
                   [&](const Case* a, const Case* b) { return ranks[a] < ranks[b]; });
}

std::vector<const Case*> TimeBudget::next_batch(double seconds_left) {
  // A batch of benchmark cases is planned to fill only this share of the time left, so that it
  // still ends in time if it takes twice as long as predicted.
  constexpr double kShareOfBatch = 0.4;
  sort_by_priority();
  std::vector<const Case*> batch;
  std::vector<const Case*> rest;
  double planned = 0;
  bool is_full = false;
  for (const Case* one : waiting_) {
    const double seconds = seconds_for(*one);
    const bool fits = planned + seconds <= seconds_left;
    is_full =
        is_full || (fits && !batch.empty() && planned + seconds > kShareOfBatch * seconds_left);
    (fits && !is_full ? batch : rest).push_back(one);
    if (fits && !is_full) planned += seconds;
  }
  waiting_ = std::move(rest);
  std::sort(batch.begin(), batch.end(),
            [](const Case* a, const Case* b) { return a->index < b->index; });
  return batch;
}

}  // namespace fastalign::bench
