#include "experiments/gate/gate.hpp"

#include "experiments/compare/estimate.hpp"
#include "support/errors.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace fastalign::compare {
namespace {

constexpr double kOvertimeFactor = 1.5;
/// The signed-rank test may need this many rounds, each timing both programs once, to confirm a
/// slowdown. A benchmark that seems slower gets them even if the time budget is spent.
constexpr int kRoundsToConfirm = 16;

/// Holds a benchmark case that both the baseline and the current program can run.
struct PairedCase {
  size_t index = 0;  ///< the benchmark's index in the baseline's results, and so in the comparison
  CaseResult* baseline = nullptr;
  CaseResult* current = nullptr;
  double seconds_spent = 0;

  int rounds() const {
    return static_cast<int>(std::min(baseline->seconds.size(), current->seconds.size()));
  }
  bool broken() const {
    return !(baseline->error + baseline->skipped + current->error + current->skipped).empty();
  }
};

void append(const CaseResult& sample, CaseResult& result) {
  if (!sample.measured()) {
    result = sample;
    return;
  }
  result.seconds.push_back(sample.seconds.front());
  result.tuning = sample.tuning;
  for (const auto field : {&CaseResult::counters, &CaseResult::step_seconds}) {
    for (const auto& [name, values] : sample.*field)
      (result.*field)[name].push_back(values.front());
  }
}

/// Times both programs twice, with each going first once, so that neither going first nor a steady
/// drift favours one of them.
void measure_two_rounds(PairedCase& paired, Sampler& sampler, Random& random) {
  const double start = sampler.elapsed_seconds();
  const bool coin = random.below(2) == 0;
  for (const bool baseline_first : {coin, !coin}) {
    if (paired.broken()) break;
    const Round round =
        sampler.measure(paired.baseline->name, baseline_first ? Side::baseline : Side::current);
    append(round.baseline, *paired.baseline);
    append(round.current, *paired.current);
  }
  paired.seconds_spent += sampler.elapsed_seconds() - start;
}

/// Returns the benchmark cases that both programs can run. It discards the times from the first
/// trial of each case, which were not paired and ran on cold caches.
std::vector<PairedCase> paired_cases(Results& baseline, Results& current) {
  std::map<std::string, CaseResult*> by_name;
  for (CaseResult& after : current.cases) by_name[after.name] = &after;
  std::vector<PairedCase> cases;
  for (size_t index = 0; index < baseline.cases.size(); ++index) {
    CaseResult& before = baseline.cases[index];
    CaseResult* after = by_name[before.name];
    if (after == nullptr || !before.measured() || !after->measured()) continue;
    CaseResult blank;
    blank.name = before.name;
    before = *after = blank;
    cases.push_back({index, &before, after});
  }
  return cases;
}

/// Returns how many paired timings (rounds) the benchmark must have before its next statistical
/// test for a slowdown, or zero if it has had its last test.
int next_look(const PairedCase& paired) {
  const auto* look = std::upper_bound(kLooks.begin(), kLooks.end(), paired.rounds());
  return look == kLooks.end() ? 0 : *look;
}

/// Chooses the benchmark to measure next, among those without a verdict whose next statistical test
/// fits in the time left. It takes the likeliest slowdown per second of measuring, so that one long
/// benchmark cannot starve the short ones.
PairedCase* most_suspect(std::vector<PairedCase>& cases, const Comparison& comparison,
                         double elapsed_seconds, double budget_seconds) {
  PairedCase* chosen = nullptr;
  double highest = -1;
  for (PairedCase& paired : cases) {
    const int look = next_look(paired);
    if (!comparison.cases[paired.index].detectable || look == 0) continue;
    const double threshold = std::log1p(comparison.cases[paired.index].threshold);
    const Estimate ratio = paired_log_ratio(paired.baseline->seconds, paired.current->seconds);
    const double cost = paired.seconds_spent * (look - paired.rounds()) / paired.rounds();
    const double limit = budget_seconds * (ratio.value > threshold ? kOvertimeFactor : 1);
    const double suspicion = p_value_below(ratio, threshold) / (cost + 1e-9);
    const bool unconfirmed = look <= kRoundsToConfirm && ratio.value > threshold &&
                             p_value_above(ratio) < comparison.criteria.alpha / kLooks.size();
    if ((unconfirmed || elapsed_seconds + cost <= limit) && suspicion > highest) {
      chosen = &paired;
      highest = suspicion;
    }
  }
  return chosen;
}

}  // namespace

GateRun run_gate(Sampler& sampler, const Criteria& criteria, const GateOptions& options) {
  GateRun run;
  std::tie(run.baseline, run.current) = sampler.survey();
  for (std::vector<CaseResult>* cases : {&run.baseline.cases, &run.current.cases}) {
    const auto unwanted = [&](const CaseResult& one) { return !criteria.filter.takes(one.name); };
    cases->erase(std::remove_if(cases->begin(), cases->end(), unwanted), cases->end());
  }
  if (std::none_of(run.baseline.cases.begin(), run.baseline.cases.end(),
                   [](const CaseResult& one) { return one.measured(); })) {
    std::string message = "the baseline ran none of the cases, so there is nothing to compare with";
    for (const CaseResult& one : run.baseline.cases) {
      message += "\n  " + one.name + ": " + one.error + one.skipped;
    }
    throw InputError(message);
  }
  run.baseline.interleaving = run.current.interleaving =
      Interleaving{std::to_string(options.seed), static_cast<int>(kLooks.size())};

  Random random(options.seed);
  std::vector<PairedCase> cases = paired_cases(run.baseline, run.current);
  for (int rounds = 0; rounds < kLooks.front(); rounds += 2) {
    random.shuffle(cases);
    for (PairedCase& paired : cases) measure_two_rounds(paired, sampler, random);
  }
  while (true) {
    // The baseline and the current program both ran on this machine, so the comparison is forced
    // even if their result files describe the machine differently.
    run.comparison = compare_results(run.baseline, run.current, criteria, /*force=*/true);
    PairedCase* paired =
        most_suspect(cases, run.comparison, sampler.elapsed_seconds(), options.budget_seconds);
    if (paired == nullptr) return run;
    const int look = next_look(*paired);
    while (paired->rounds() < look && !paired->broken())
      measure_two_rounds(*paired, sampler, random);
  }
}

}  // namespace fastalign::compare
