#include "experiments/compare/counters.hpp"

#include "experiments/compare/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

std::optional<double> median_of(const CaseResult& result, const std::string& counter) {
  const auto found = result.counters.find(counter);
  return found == result.counters.end() ? std::nullopt : std::optional(median(found->second));
}

/// True if the change in a benchmark's counter cannot be put down to noise. A counter with the same
/// integer value in every repetition has no noise, but a rate is as noisy as the time behind it.
bool is_beyond_noise(const std::vector<double>& before, const std::vector<double>& after,
                     double alpha) {
  const auto is_fixed_count = [](const std::vector<double>& values) {
    return std::all_of(values.begin(), values.end(),
                       [&](double value) { return value == std::round(values.front()); });
  };
  if (is_fixed_count(before) && is_fixed_count(after)) return true;
  if (std::min(before.size(), after.size()) >= kLeastRepetitions) {
    return two_sided_p_value(difference(estimate_mean(after), estimate_mean(before))) < alpha;
  }
  const double a = std::abs(median(before));
  const double b = std::abs(median(after));
  return std::max(a, b) >= kGrossRatio * std::min(a, b);
}

std::string format_bytes_used(double bytes) {
  return bytes < 1e6 ? fmt::format("{:.0f} bytes", bytes) : fmt::format("{:.1f} MB", bytes / 1e6);
}

}  // namespace

void judge_counters(const CaseResult& baseline, const CaseResult& current, const Criteria& criteria,
                    double alpha, CaseComparison& result) {
  // Returns true if both results have the counter. A counter that goes missing is a regression,
  // since it would otherwise silently stop being checked.
  const auto read = [&](const std::string& counter, const std::string& label,
                        CounterChange& change) {
    change = {median_of(baseline, counter), median_of(current, counter)};
    change.regressed = change.baseline && !change.current;
    if (change.regressed) result.notes.push_back(label + " is missing, or not a number");
    return change.baseline && change.current;
  };
  const auto fail = [&](CounterChange& change, const std::string& note) {
    change.regressed = true;
    result.notes.push_back(note);
  };

  const bool on_heap = baseline.counters.count(kPeakRss) == 0 &&
                       baseline.counters.count(kPeakHeap) + current.counters.count(kPeakHeap) > 0;
  if (CounterChange& memory = result.memory;
      read(on_heap ? kPeakHeap : kPeakRss, "peak memory", memory) &&
      *memory.current - *memory.baseline > std::max(criteria.memory_threshold * *memory.baseline,
                                                    on_heap ? 0 : kMemoryJitterBytes)) {
    fail(memory, fmt::format("peak memory grew from {} to {}", format_bytes_used(*memory.baseline),
                             format_bytes_used(*memory.current)));
  }
  if (CounterChange& mrr = result.mrr;
      read(kMrr, "MRR", mrr) && *mrr.baseline - *mrr.current > criteria.mrr_tolerance) {
    fail(mrr, fmt::format("MRR fell from {:.4f} to {:.4f}", *mrr.baseline, *mrr.current));
  }
  for (const auto& [name, higher_is_better] : criteria.counters) {
    if (baseline.counters.count(name) + current.counters.count(name) == 0) continue;
    CounterChange& change = result.counters[name];
    if (!read(name, name, change)) continue;
    const double loss = (*change.current - *change.baseline) * (higher_is_better ? -1 : 1);
    if (loss > result.threshold * std::abs(*change.baseline) &&
        is_beyond_noise(baseline.counters.at(name), current.counters.at(name),
                        alpha / static_cast<double>(criteria.counters.size()))) {
      fail(change,
           fmt::format("{} {} from {:.4g} to {:.4g}", name, higher_is_better ? "fell" : "rose",
                       *change.baseline, *change.current));
    }
  }
}

}  // namespace fastalign::compare
