#pragma once

#include <cstddef>
#include <vector>

namespace fastalign::compare {

inline constexpr size_t kShortestLevel = 2;

/// Splits a series into segments of constant value, and returns their bounds, from 0 to its size.
/// They minimise the squared error of the series without its lone outliers, plus a penalty for each
/// segment that grows with `noise`, the standard deviation. A long segment is cut into pieces,
/// which keeps the time linear.
std::vector<size_t> propose_levels(const std::vector<double>& values, double noise);

}  // namespace fastalign::compare
