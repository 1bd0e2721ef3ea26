#pragma once

#include "kernels/data/sparse_plan.hpp"
#include "support/files/atomic_file.hpp"

namespace fastalign {

/// The entries of S at the candidates, as a Matrix Market file, in the order of rows and columns.
void write_mtx(AtomicFile& file, const SparsePlan& plan);

}  // namespace fastalign
