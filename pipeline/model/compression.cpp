#include "pipeline/model/compression.hpp"

#include "kernels/data/elements.hpp"
#include "kernels/operations/availability.hpp"
#include "pipeline/model/fixed_cost.hpp"

namespace fastalign {
namespace {

/// Returns true if the rounded terms weigh at most about twice as much in a gain, −Q/ε, as they do
/// with the default parameters.
bool tolerates_rounding(const Parameters& p) {
  constexpr double kMostErrorOfFixedCost = 1e-3;
  constexpr double kMostEdgeWeight = 8;
  const double half_unit = largest_node_cost(p, true, true) / Fixed16::kLargest / 2;
  return half_unit <= kMostErrorOfFixedCost * p.epsilon() &&
         p.lambda_e <= kMostEdgeWeight * p.epsilon();
}

}  // namespace

Configuration with_compression_for(const Parameters& parameters, Index nodes1, Index nodes2,
                                   Configuration configuration) {
  if (configuration.compression == Compression::automatic && !tolerates_rounding(parameters))
    configuration.compression = Compression::off;
  return with_compression_for(nodes1, nodes2, configuration);
}

}  // namespace fastalign
