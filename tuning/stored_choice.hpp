#pragma once

#include "pipeline/settings/tables.hpp"
#include "tuning/choice.hpp"
#include "tuning/stored/tuning_file.hpp"

namespace fastalign {

/// Returns the stored or guessed tuning for a problem, overridden by every tuning parameter that
/// the user set in `variant`.
TuningChoice choose_tuning(const Variant& variant, const ProblemSize& size, int threads);

/// Returns the best entry of `file` for the problem, or else a guess. `machine` need not be the one
/// that this runs on.
TuningChoice choose_tuning_from(const TuningFile& file, const Machine& machine,
                                const ProblemShape& problem, const Configuration& configuration,
                                int threads);

}  // namespace fastalign
