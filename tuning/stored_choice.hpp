#pragma once

#include "pipeline/settings/tables.hpp"
#include "tuning/choice.hpp"
#include "tuning/stored/tuning_file.hpp"

namespace fastalign {

/// As the public choose_tuning(), with every tuning parameter that the variant gives.
TuningChoice choose_tuning(const Variant& variant, const ProblemSize& size, int threads);

/// The choice for `auto`, on any machine and from any file.
TuningChoice choose_tuning_from(const TuningFile& file, const Machine& machine,
                                const ProblemShape& problem, const Configuration& configuration,
                                int threads);

}  // namespace fastalign
