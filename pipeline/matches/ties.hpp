#pragma once

#include "pipeline/features/twins.hpp"
#include "pipeline/matches/matching.hpp"

namespace fastalign {

/// Returns the plan's one_to_one_matching(), and saves finding the indistinguishable nodes again by
/// taking them from `twins`.
std::vector<Match> one_to_one_among_twins(const Problem& problem, const Plan& plan,
                                          const std::array<Twins, 2>& twins);

}  // namespace fastalign
