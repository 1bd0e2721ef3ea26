#pragma once

#include "pipeline/features/twins.hpp"
#include "pipeline/matches/matching.hpp"

namespace fastalign {

/// one_to_one_matching(), for a caller that has find_twins() of the problem already.
std::vector<Match> one_to_one_among_twins(const Problem& problem, const Plan& plan,
                                          const std::array<Twins, 2>& twins);

}  // namespace fastalign
