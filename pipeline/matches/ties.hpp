#pragma once

#include "pipeline/features/twins.hpp"
#include "pipeline/matches/matching.hpp"

namespace fastalign {

/// Works like one_to_one_matching(), for a caller that already has the result of find_twins().
std::vector<Match> one_to_one_among_twins(const Problem& problem, const Plan& plan,
                                          const std::array<Twins, 2>& twins);

}  // namespace fastalign
