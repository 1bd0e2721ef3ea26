#pragma once

#include <fastalign/tuning/tune.hpp>

#include <string>

namespace fastalign {

/// A table of the trials with their intervals, and the verdict.
std::string trial_table(const TunedProblem& tuned);

/// The document that docs/tuning.md describes.
std::string tune_json(const TuningRun& run);

}  // namespace fastalign
