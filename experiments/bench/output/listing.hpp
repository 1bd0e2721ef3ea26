#pragma once

#include "experiments/bench/cases/prediction.hpp"

namespace fastalign::bench {

struct Listing {
  /// Holds a line for each case: its name, its memory, and its predicted time or why it is skipped.
  std::string lines;
  double seconds = 0;  ///< the predicted time of all the benchmark cases
};

Listing list_cases(const std::vector<Case>& cases, const Kernels& kernels, Predictor& predictor);

}  // namespace fastalign::bench
