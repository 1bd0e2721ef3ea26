#include "experiments/bench/running/time_left.hpp"

#include "experiments/bench/cases/prediction.hpp"

#include <algorithm>
#include <limits>

namespace fastalign::bench {

void TimeLeft::expect(const Case& benchmark) {
  const bool is_peer = benchmark.is_peer();
  // For another aligner, the time limit applies to each repetition separately.
  const double cap = benchmark.caps.seconds * (is_peer ? benchmark.timing.repetitions : 1);
  pending_.insert({benchmark.index,
                   {nominal_seconds(benchmark),
                    cap > 0 ? cap : std::numeric_limits<double>::infinity(), is_peer}});
}

void TimeLeft::forget(const Case& benchmark) {
  const auto next = pending_.lower_bound(benchmark.index);
  if (next != pending_.end() && next->first == benchmark.index) pending_.erase(next);
}

void TimeLeft::finish(const Case& benchmark, double seconds) {
  forget(benchmark);
  Pace& pace = benchmark.is_peer() ? peers_ : ours_;
  pace.nominal += nominal_seconds(benchmark);
  pace.seconds += seconds;
}

double TimeLeft::seconds() const {
  double sum = 0;
  for (const auto& [index, one] : pending_) {
    const Pace& pace = one.is_peer ? peers_ : ours_;
    sum += std::min(one.nominal * pace.seconds / pace.nominal, one.cap);
  }
  return sum;
}

}  // namespace fastalign::bench
