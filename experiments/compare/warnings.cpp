#include "experiments/compare/comparison.hpp"

#include "experiments/compare/estimate.hpp"
#include "support/errors.hpp"
#include "support/files/base_names.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

using Warnings = std::vector<std::string>;

void warn_of_conditions(const Results& baseline, const Results& current, bool paired,
                        Warnings& warnings) {
  if (const auto machine = machine_differences(baseline, current); !machine.empty()) {
    warnings.push_back(fmt::format("{} and {} come from different machines ({})",
                                   base_name(baseline.source), base_name(current.source),
                                   text_of(machine)));
  }
  if (const auto build = differences(baseline.build, current.build); !build.empty()) {
    warnings.push_back(fmt::format("the set-ups differ ({})", text_of(build)));
  }
  for (const Results* side : {&baseline, &current}) {
    if (side->debug) {
      warnings.push_back(base_name(side->source) +
                         " is from a debug build, whose times say little about a release");
    }
    if (side->unfinished) {
      warnings.push_back(base_name(side->source) + " is unfinished: bench --resume completes it");
    }
    // Paired measurements need no warning, since both programs ran under the same load.
    if (!side->busy.empty() && !paired) {
      warnings.push_back(fmt::format("{} was measured on a busy machine: {}",
                                     base_name(side->source), side->busy));
    }
  }
}

/// Warns of benchmark cases that have the same name in both runs but did different work.
void warn_of_unlike_work(const Comparison& comparison, const Results& baseline,
                         const Results& current, Warnings& warnings) {
  std::vector<std::string> retuned;
  bool other_graphs = false;
  for (const CaseComparison& one : comparison.cases) {
    if (!one.change) continue;
    if (!one.tuning_differences.empty()) {
      retuned.push_back(fmt::format("{} ({})", one.name, text_of(one.tuning_differences)));
    }
    other_graphs = other_graphs ||
                   (is_on_own_graphs(one.name) && baseline.graphs_digest != current.graphs_digest);
  }
  if (!retuned.empty()) {
    warnings.push_back(fmt::format("the tuning differs in {}, such as {}",
                                   counted(retuned.size(), "case"), retuned.front()));
  }
  if (other_graphs) warnings.emplace_back("the files of --graphs differ between the two runs");
}

/// Returns a warning if most benchmark cases' times moved together, or an empty string. A change of
/// code seldom moves every case, but a change in the machine's speed always does.
std::string common_shift(const Comparison& comparison) {
  constexpr size_t kFewestCases = 3;
  constexpr double kMostCases = 0.8;
  constexpr double kLeastShift = 0.02;
  std::vector<double> changes;
  for (const CaseComparison& one : comparison.cases) {
    if (one.change) changes.push_back(*one.change);
  }
  if (changes.size() < kFewestCases) return {};
  const double shift = median(changes);
  const auto along = std::count_if(changes.begin(), changes.end(), [&](double change) {
    return std::log1p(change) / std::log1p(shift) > 1.0 / 3;
  });
  if (std::abs(shift) < kLeastShift ||
      static_cast<double>(along) < kMostCases * static_cast<double>(changes.size())) {
    return {};
  }
  return fmt::format("{} of the {} cases moved together, by about {:+.1f}%", along, changes.size(),
                     100 * shift);
}

void warn_of_coverage(const Comparison& comparison, Warnings& warnings) {
  const std::vector<CaseComparison>& cases = comparison.cases;
  if (!comparison.mean_change()) {
    warnings.emplace_back("no case ran on both sides, so no time was compared");
  }
  const auto untested = std::count_if(cases.begin(), cases.end(), [](const CaseComparison& one) {
    return one.verdict == Verdict::ambiguous && !one.test;
  });
  if (untested > 0) {
    warnings.push_back(fmt::format(
        "with fewer than {} repetitions only a change of {:g} or {:g} times can show, in {}",
        kLeastRepetitions, kRepeatedGrossRatio, kGrossRatio, counted(untested, "case")));
  }
  const auto any_case = [&](const auto& matches) {
    return std::any_of(cases.begin(), cases.end(),
                       [&](const CaseComparison& one) { return matches(one.name); });
  };
  const Criteria& criteria = comparison.criteria;
  for (const CaseThreshold& own : criteria.case_thresholds) {
    if (any_case([&](const std::string& name) { return own.cases.takes(name); })) continue;
    warnings.push_back(fmt::format("--case-threshold '{}' matches no case", own.cases.text()));
  }
  for (const JudgedCounter& counter : criteria.counters) {
    const auto has_it = [&](const CaseComparison& one) {
      return one.counters.count(counter.name) > 0;
    };
    if (std::any_of(cases.begin(), cases.end(), has_it)) continue;
    warnings.push_back(fmt::format("no case has the counter '{}'", counter.name));
  }
  for (const AcceptedChange& line : criteria.accepted) {
    if (!criteria.filter.text().empty() ||
        any_case([&](const std::string& name) { return line.names(name); })) {
      continue;
    }
    warnings.push_back(fmt::format("the accepted change '{}' matches no case", line.cases));
  }
}

}  // namespace

std::vector<std::string> warnings_about(const Comparison& comparison, const Results& baseline,
                                        const Results& current) {
  Warnings warnings;
  warn_of_conditions(baseline, current, comparison.paired, warnings);
  warn_of_unlike_work(comparison, baseline, current, warnings);
  if (const std::string shift = common_shift(comparison); !shift.empty() && !comparison.paired) {
    const bool same_program = !baseline.build_id.empty() && baseline.build_id == current.build_id;
    warnings.push_back(
        shift + (same_program ? ", and both runs are of the same program: that is not the code"
                              : ". That may be the machine and not the code: the gate can tell"));
  }
  warn_of_coverage(comparison, warnings);
  return warnings;
}

}  // namespace fastalign::compare
