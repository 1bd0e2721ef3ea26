#pragma once

#include "tuning/stored/entry.hpp"

namespace fastalign {

inline Machine example_machine() { return {"Example CPU", 2, 32768, 524288, 33554432, 0, "AVX2"}; }

/// Returns a tuning result for f32 on two threads of example_machine().
inline TuningEntry example_entry(Index nodes, int block_width, double degree = 10) {
  TuningEntry entry;
  entry.key = tuning_key(example_machine(), {}, 2);
  entry.problem = {nodes, nodes, degree, degree};
  entry.tuning.block_width = block_width;
  return entry;
}

}  // namespace fastalign
