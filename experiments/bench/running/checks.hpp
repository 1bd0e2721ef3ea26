#pragma once

// These checks show that a timed alignment was correct. Each returns its own description, or throws
// a std::runtime_error that says what is wrong.

#include "experiments/bench/cases/case.hpp"

#include <functional>
#include <string>

namespace fastalign::bench {

/// Checks that every entry is finite and that the rows sum to their marginals. The model leaves the
/// column sums inexact.
std::string check_marginals(const Plan& plan, Precision precision);

/// Checks the MRR against the dataset's known value, or else against a lower bound for a correct
/// plan. Returns an empty string for a problem so small or sparse that no bound holds.
std::string check_mrr(double mrr, const ProblemSource& source, Precision precision);

/// Checks that the sparse approximation loses no more MRR than it is known to.
std::string check_sparse_mrr(double mrr, const ProblemSource& source, int candidates);

/// Checks that the automatic schedule loses little against the known MRR of the fixed schedule.
std::string check_automatic_mrr(double mrr, const ProblemSource& source, int candidates);

/// The sparse plan has no exact answer, so each of its kernels is checked on a small pair.
std::string check_sparse_kernels(const Configuration& configuration);

using Aligner = std::function<Plan(const Problem&, const Parameters&, const Configuration&)>;

/// Aligns a small generated pair with `aligner`, and compares the whole plan with that of other
/// kernels in f64.
std::string check_against_reference(const Aligner& aligner, const Configuration& configuration,
                                    const Problem& problem);

/// Returns a small pair for check_against_reference(). Independent random graphs have no MRR to
/// check, so for them the small pair is of the same kind.
Problem small_pair_like(const ProblemSource& source, bool with_attributes);

}  // namespace fastalign::bench
