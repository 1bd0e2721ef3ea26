#pragma once

#include "experiments/compare/comparison.hpp"

namespace fastalign::compare {

/// Checks a benchmark's peak memory, its MRR and the user's chosen counters for regressions.
/// `alpha` is the significance level for this one benchmark, after correcting for the number of
/// benchmarks.
void judge_counters(const CaseResult& baseline, const CaseResult& current, const Criteria& criteria,
                    double alpha, CaseComparison& result);

}  // namespace fastalign::compare
