#pragma once

#include "experiments/compare/comparison.hpp"

namespace fastalign::compare {

/// Judges a case's peak memory, its MRR and the counters of the criteria. `alpha` is this case's
/// share of the error rate.
void judge_counters(const CaseResult& baseline, const CaseResult& current, const Criteria& criteria,
                    double alpha, CaseComparison& result);

}  // namespace fastalign::compare
