#include "pipeline/model/storage.hpp"

#include "kernels/data/elements.hpp"
#include "kernels/operations/availability.hpp"
#include "pipeline/model/fixed_cost.hpp"

namespace fastalign {
namespace {

/// Returns true if the terms that 16-bit storage rounds weigh at most about twice as much in
/// Sinkhorn's exponent, −cost/ε, as they do with the default parameters.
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
  // Negative attributes give edge weights as large as exp(1), with which the iterations can be
  // unstable.
  if (configuration.compression == Compression::automatic && (has_negative(x1) || has_negative(x2)))
    configuration.compression = Compression::off;
  configuration = with_compression_for(parameters, x1.rows, x2.rows, configuration);
  // Attributes give larger edge weights than positions do, so rounding may decide a near tie. In a
  // small plan, one changed match exceeds the error bound of mixed precision.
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
