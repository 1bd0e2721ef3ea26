#pragma once

#include <cstdint>

namespace fastalign {

/// The index of a node, a row or a column.
using Index = std::int32_t;
/// The index of a matrix entry. It has 64 bits because a dense matrix has more than 2³¹ entries
/// from 46,341 nodes on.
using Offset = std::int64_t;

}  // namespace fastalign
