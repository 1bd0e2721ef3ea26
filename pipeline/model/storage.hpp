#pragma once

// These functions decide which matrices may be stored in 16 bits. The iterations magnify a rounding
// error by a factor that depends on the parameters and on the edge weights W.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/model/model_input.hpp"
#include "pipeline/settings/parameters.hpp"

namespace fastalign {

/// Returns the configuration with Compression::automatic replaced by on or off. It is off where the
/// parameters would magnify the rounding, and otherwise chosen by the size.
Configuration with_compression_for(const Parameters& parameters, Index nodes1, Index nodes2,
                                   Configuration configuration);

/// Returns the configuration in which the exact model runs on this input. It turns compression on
/// or off, and uses f32 for a small problem on which mixed precision would miss its error bound.
Configuration with_storage_for(const ModelInput& input, const Parameters& parameters,
                               Configuration configuration);

/// Returns the configuration in which the first run on a valid problem stores its matrices.
Configuration with_storage_for(const Problem& problem, const Parameters& parameters,
                               const Configuration& configuration);

}  // namespace fastalign
