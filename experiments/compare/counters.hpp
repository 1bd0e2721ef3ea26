#pragma once

#include "experiments/compare/comparison.hpp"

namespace fastalign::compare {

/// Checks a case's peak memory, its MRR and the user's chosen counters for regressions. `alpha` is
/// this case's share of the significance level.
void judge_counters(const CaseResult& baseline, const CaseResult& current, const Criteria& criteria,
                    double alpha, CaseComparison& result);

}  // namespace fastalign::compare
