#pragma once

#include "tuning/choice.hpp"
#include "tuning/stored/tuning_file.hpp"

namespace fastalign {

/// The choice for `auto`, on any machine and from any file.
TuningChoice choose_tuning_from(const TuningFile& file, const Machine& machine,
                                const ProblemShape& problem, const Configuration& configuration,
                                int threads);

}  // namespace fastalign
