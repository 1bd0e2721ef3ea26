#pragma once

#include "kernels/data/sparse_plan.hpp"
#include "support/files/atomic_file.hpp"

namespace fastalign {

/// Writes the stored entries of the sparse plan as a Matrix Market file, sorted by row and column.
void write_mtx(AtomicFile& file, const SparsePlan& plan);

}  // namespace fastalign
