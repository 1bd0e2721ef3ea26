#include "pipeline/model/storage.hpp"

#include "kernels/data/elements.hpp"
#include "kernels/operations/availability.hpp"
#include "pipeline/model/fixed_cost.hpp"

namespace fastalign {
namespace {

/// Returns true if the parameters make 16-bit storage safe. Its rounding errors in C_node and
/// C_edge must affect Sinkhorn's exponent, −C/ε, at most about twice as much as with the defaults.
bool tolerates_rounding(const Parameters& p) {
  constexpr double kMostErrorOfFixedCost = 4e-4;
  constexpr double kMostEdgeWeight = 6;
  const double half_unit = largest_node_cost(p, false, true) / Fixed16::kLargest / 2;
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

Configuration with_storage_for(const ModelInput& input, const Parameters& parameters,
                               Configuration configuration) {
  const auto& [x1, x2] = input.attributes;
  // An edge's dissimilarity is exp(−dot product of its nodes' attributes), which can exceed 1 if
  // attributes are negative. The iterations may then amplify the rounding errors of 16-bit storage.
  if (configuration.compression == Compression::automatic && (has_negative(x1) || has_negative(x2)))
    configuration.compression = Compression::off;
  configuration = with_compression_for(parameters, x1.rows, x2.rows, configuration);
  // A small problem with attributes is stored in f32. Attributes enlarge the edge cost and with it
  // the rounding errors, which may flip a nearly tied match. In a small plan, one flipped match
  // already exceeds the error that mixed precision promises.
  if (configuration.precision == Precision::mixed && x1.cols > 0 &&
      Offset{x1.rows} * x2.rows < kLeastPairsForRounding) {
    configuration.precision = Precision::f32;
  }
  return configuration;
}

Configuration with_storage_for(const Problem& problem, const Parameters& parameters,
                               const Configuration& configuration) {
  const ModelAttributes attributes = model_attributes(problem, parameters.standardize);
  return with_storage_for(ModelInput{problem, attributes, {}}, parameters, configuration);
}

}  // namespace fastalign
