#pragma once

// These functions decide which matrices may be stored in 16 bits. The iterations magnify a rounding
// error by a factor that depends on the parameters and on the intra-network dissimilarities (the
// paper's C1 and C2).

#include "kernels/runtime/configuration.hpp"
#include "pipeline/model/model_input.hpp"
#include "pipeline/settings/parameters.hpp"

namespace fastalign {

/// Decides whether to compress matrices to 16 bits, if the configuration leaves that `automatic`.
/// Compression is off if the parameters would magnify its rounding errors, and otherwise depends on
/// the graphs' sizes.
Configuration with_compression_for(const Parameters& parameters, Index nodes1, Index nodes2,
                                   Configuration configuration);

/// Returns the configuration with the dense matrices' storage decided for this input. It turns
/// 16-bit compression on or off, and replaces mixed precision by f32 for a small problem on which
/// mixed precision would be too inaccurate.
Configuration with_storage_for(const ModelInput& input, const Parameters& parameters,
                               Configuration configuration);

/// Returns the configuration with the precision and compression that the first solver run on this
/// problem will use. The problem must be valid.
Configuration with_storage_for(const Problem& problem, const Parameters& parameters,
                               const Configuration& configuration);

}  // namespace fastalign
