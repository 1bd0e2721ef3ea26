#pragma once

#include <cstdint>

namespace fastalign {

/// A node, row or column.
using Index = std::int32_t;
/// A position among entries, of which a dense matrix has more than 2³¹ from 46,341 nodes on.
using Offset = std::int64_t;

}  // namespace fastalign
