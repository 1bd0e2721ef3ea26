#pragma once

#include "support/random.hpp"

#include <cmath>

namespace fastalign::compare {

/// A log-normal factor, by Box and Muller's method, which gives the same on every standard library.
inline double jitter(Random& random, double deviation) {
  const double radius = std::sqrt(-2 * std::log(1 - random.fraction()));
  return std::exp(deviation * radius * std::cos(2 * M_PI * random.fraction()));
}

}  // namespace fastalign::compare
