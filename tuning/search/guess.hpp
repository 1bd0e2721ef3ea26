#pragma once

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/configuration.hpp"
#include "tuning/machine/machine.hpp"

namespace fastalign {

/// Returns the bytes in one entry of a product's dense operand.
int stored_bytes(Precision precision);

/// Guesses a tuning from the cache sizes, without measuring. Zero threads mean one for each core.
Tuning guess_tuning(const Machine& machine, Index nodes1, Index nodes2, Precision precision,
                    int threads = 0);

/// Guesses a tuning for the configuration's device and precision.
Tuning guess_tuning(const Machine& machine, Index nodes1, Index nodes2,
                    const Configuration& configuration, int threads = 0);

/// Guesses a tuning whose blocks of columns fill half of a GPU's L2, which all its threads share.
Tuning guess_gpu_tuning(std::int64_t l2_bytes, Index nodes1, Index nodes2, Precision precision);

}  // namespace fastalign
