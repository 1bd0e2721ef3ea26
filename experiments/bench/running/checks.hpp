#pragma once

// These functions check that a timed alignment was correct. Each returns a text that says what it
// verified, or throws a std::runtime_error that says what is wrong.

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

/// Checks the MRR of a run that chose its own iteration counts (`--schedule auto`). It may be only
/// slightly below the MRR that is known for fixed counts (`--schedule fixed`).
std::string check_automatic_mrr(double mrr, const ProblemSource& source, int candidates);

/// Checks each kernel of the sparse approximation against its plain reference version on a small
/// pair of graphs, since an approximate plan as a whole has no exact answer to compare with.
std::string check_sparse_kernels(const Configuration& configuration);

using Aligner = std::function<Plan(const Problem&, const Parameters&, const Configuration&)>;

/// Aligns the small `problem` with `aligner`, and compares the whole plan with one that different
/// kernels compute in f64.
std::string check_against_reference(const Aligner& aligner, const Configuration& configuration,
                                    const Problem& problem);

/// Returns a small pair of graphs for check_against_reference(). If `source` is two independent
/// random graphs, which have no MRR to check, the small pair is of that kind too.
Problem small_pair_like(const ProblemSource& source, bool with_attributes);

}  // namespace fastalign::bench
