#pragma once

#include "pipeline/problem/problem.hpp"

#include <array>

namespace fastalign {

inline constexpr Index kWaveCount = 4;
inline constexpr Index kStructureWidth = 6 * kWaveCount;

/// Encodes a z-score as cosines and sines, so that the dot product of two encodings falls with the
/// distance between the scores.
std::array<double, kWaveCount> waves_of(double z);

/// Makes node attributes from degrees, triangles and clustering (docs/model.md). They are bitwise
/// independent of the order of the nodes, so symmetric nodes get identical attributes.
Attributes structure_attributes(const Graph& graph);

}  // namespace fastalign
