#pragma once

#include "support/random.hpp"

#include <cmath>

namespace fastalign::compare {

/// Returns a log-normal random factor. It uses the Box-Muller method, so that every standard
/// library gives the same values.
inline double jitter(Random& random, double deviation) {
  const double radius = std::sqrt(-2 * std::log(1 - random.fraction()));
  return std::exp(deviation * radius * std::cos(2 * M_PI * random.fraction()));
}

}  // namespace fastalign::compare
