#include "experiments/gate/process_sampler.hpp"

#include "experiments/gate/default_cases.hpp"
#include "kernels/runtime/binding.hpp"
#include "support/errors.hpp"
#include "support/system.hpp"

#include <future>

namespace fastalign::compare {

ProcessSampler::ProcessSampler(const std::string& baseline, const std::string& current,
                               const std::vector<std::string>& selections, const Criteria& criteria,
                               Deadlines deadlines)
    : baseline_(baseline, Side::baseline, criteria.counter_names()),
      current_(current, Side::current, criteria.counter_names()),
      filter_(criteria.filter),
      deadlines_(std::move(deadlines)),
      start_(steady_seconds()) {
  for (const std::string& text : selections) selections_.push_back(split_arguments(text));
  release_initial_binding();
}

bool ProcessSampler::survey_google_benchmark(const Arguments& selection) {
  const Arguments listing{"--benchmark_list_tests"};
  std::optional<Arguments> before;
  try {
    const double start = steady_seconds();
    before = baseline_.program().list(selection, deadlines_.seconds_for(listing));
    deadlines_.record(listing, steady_seconds() - start);
  } catch (const DeadlinePassed& error) {
    throw InputError(baseline_.program().path() + " did not list its cases: " + error.what());
  }
  std::optional<Arguments> after;
  std::string failure = "it could not list its cases";
  try {
    after = current_.program().list(selection, deadlines_.seconds_for(listing));
  } catch (const DeadlinePassed& error) {
    failure = error.what();
  }
  if (!before && !after) return false;
  baseline_.survey_google_benchmark(selection, before.value_or(Arguments()), filter_, deadlines_);
  current_.survey_google_benchmark(selection, after.value_or(Arguments()), filter_, deadlines_);
  if (!after) current_.add_failure(current_.program().path(), failure);
  return true;
}

std::pair<Results, Results> ProcessSampler::survey() {
  std::vector<Arguments> selections = selections_;
  if (survey_google_benchmark(selections.empty() ? Arguments() : selections.front())) {
    for (size_t i = 1; i < selections.size(); ++i) survey_google_benchmark(selections[i]);
    return {baseline_.surveyed(), current_.surveyed()};
  }
  if (selections.empty()) {
    for (const std::string& text : default_selections(static_cast<int>(allowed_cpus().size()))) {
      selections.push_back(split_arguments(text));
    }
  }
  for (const Arguments& selection : selections) {
    baseline_.survey_fastalign(selection, deadlines_);
    current_.survey_fastalign(selection, deadlines_);
  }
  return {baseline_.surveyed(), current_.surveyed()};
}

Round ProcessSampler::measure(const std::string& name, Side first) {
  Contender& leader = first == Side::baseline ? baseline_ : current_;
  Contender& follower = first == Side::baseline ? current_ : baseline_;
  // Short benchmarks run in both programs at once, since a virtual core's speed can change by half
  // from one process to the next. `fastalign bench` pins a single thread to the first core, so the
  // two processes take turns on that core and see the same changes in its speed.
  const bool together = leader.is_brief(name) && follower.is_brief(name);
  // Slowdowns are judged by wall time, since CPU time does not grow when threads idle or stop
  // overlapping their work. CPU time only serves to detect that other work took a process's cores,
  // and that process is then run again.
  const auto measure_on = [&](const Contender& side) {
    Contender::Sample sample = side.measure(name, deadlines_);
    if (together || !side.was_preempted(sample)) return sample;
    const Contender::Sample again = side.measure(name, deadlines_);
    return again.result.measured() && again.result.seconds > sample.result.seconds ? sample : again;
  };
  auto leading = std::async(std::launch::async, measure_on, std::cref(leader));
  if (!together) leading.wait();
  const Contender::Sample followed = measure_on(follower);
  const Contender::Sample led = leading.get();
  leader.keep(led);
  follower.keep(followed);
  return first == Side::baseline ? Round{led.result, followed.result}
                                 : Round{followed.result, led.result};
}

double ProcessSampler::elapsed_seconds() const { return steady_seconds() - start_; }

std::string ProcessSampler::record(Side side, const Results& results) const {
  return (side == Side::baseline ? baseline_ : current_).record(results);
}

}  // namespace fastalign::compare
