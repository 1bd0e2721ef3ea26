#pragma once

// What shows that a timed alignment was right. Each check returns its own description, or throws a
// std::runtime_error that says what is wrong.

#include "experiments/bench/cases/case.hpp"

#include <functional>
#include <string>

namespace fastalign::bench {

/// Every entry is finite, and the rows have their marginals. The model leaves the columns inexact.
std::string check_marginals(const Plan& plan, Precision precision);

/// Against the known MRR of a dataset, or else the least that a right plan has. Returns nothing for
/// a problem so small or sparse that no bound holds.
std::string check_mrr(double mrr, const ProblemSource& source, Precision precision);

/// That the approximation loses no more than it is known to.
std::string check_sparse_mrr(double mrr, const ProblemSource& source, int candidates);

/// That the automatic schedule loses little beside the fixed one, whose MRR is the known one.
std::string check_automatic_mrr(double mrr, const ProblemSource& source, int candidates);

/// The sparse plan has no exact answer, so each of its kernels is checked on a small pair.
std::string check_sparse_kernels(const Configuration& configuration);

using Aligner = std::function<Plan(const Problem&, const Parameters&, const Configuration&)>;

/// Aligns a small generated pair with `aligner`, and compares the whole plan with that of other
/// kernels in f64.
std::string check_against_reference(const Aligner& aligner, const Configuration& configuration,
                                    const Problem& problem);

/// The pair for that check. An independent pair has no MRR to check, so it gets one of its own
/// kind.
Problem small_pair_like(const ProblemSource& source, bool with_attributes);

}  // namespace fastalign::bench
