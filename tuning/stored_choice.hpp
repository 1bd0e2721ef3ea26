#pragma once

#include "pipeline/settings/tables.hpp"
#include "tuning/choice.hpp"
#include "tuning/stored/tuning_file.hpp"

namespace fastalign {

/// Works like the public choose_tuning(), but honours every tuning parameter that the variant sets.
TuningChoice choose_tuning(const Variant& variant, const ProblemSize& size, int threads);

/// Chooses the tuning for `auto` from the given file and machine, which need not be this one.
TuningChoice choose_tuning_from(const TuningFile& file, const Machine& machine,
                                const ProblemShape& problem, const Configuration& configuration,
                                int threads);

}  // namespace fastalign
