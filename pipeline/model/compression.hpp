#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/settings/parameters.hpp"

namespace fastalign {

/// Returns the configuration with Compression::automatic replaced by on or off. It is off where the
/// parameters would magnify the rounding, and otherwise as with_compression_for() chooses.
Configuration with_compression_for(const Parameters& parameters, Index nodes1, Index nodes2,
                                   Configuration configuration);

}  // namespace fastalign
