#pragma once

#include "pipeline/problem/problem.hpp"

#include <array>

namespace fastalign {

inline constexpr Index kWaveCount = 4;
inline constexpr Index kStructureWidth = 6 * kWaveCount;

/// Encodes a z-score so that the dot product of two falls with their distance.
std::array<double, kWaveCount> waves_of(double z);

/// The attributes that docs/model.md makes from a graph's edges. They do not depend on the order of
/// the nodes, to the last bit, so symmetric nodes stay twins.
Attributes structure_attributes(const Graph& graph);

}  // namespace fastalign
