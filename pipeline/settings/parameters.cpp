#include <fastalign/pipeline/settings/parameters.hpp>

#include <fastalign/kernels/base/errors.hpp>

#include <fmt/format.h>

#include <cmath>

namespace fastalign {
namespace {

// Far beyond any useful value, and small enough that cost / ε stays finite in single precision.
constexpr double kLargestWeight = 1e9;
constexpr double kSmallestEpsilon = 1e-12;
// The position solver's iteration count grows as 1 / √β.
constexpr double kSmallestBeta = 1e-6;

void require_within(std::string_view name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw InputError(
      fmt::format("{} is {:g}, but must be from {:g} to {:g}", name, value, least, most));
}

}  // namespace

Parameters preset(std::string_view name, Index nodes1, Index nodes2) {
  Parameters parameters;
  if (name == "default") return parameters;
  if (name != "parrot") {
    throw InputError(fmt::format("unknown preset '{}': choose from default, parrot", name));
  }
  parameters.gamma = 0.75;
  parameters.lambda_p = 5e-4;
  parameters.lambda_n = 5e-3;
  parameters.lambda_a = 5e-4;
  parameters.lambda_e = 1e-5 * std::sqrt(static_cast<double>(nodes1) * nodes2);
  return parameters;
}

void validate(const Parameters& p) {
  require_within("alpha", p.alpha, 0, kLargestWeight);
  require_within("beta", p.beta, kSmallestBeta, 1);
  require_within("gamma", p.gamma, 0, 1);
  require_within("lambda-p", p.lambda_p, 0, kLargestWeight);
  require_within("lambda-n", p.lambda_n, 0, kLargestWeight);
  require_within("lambda-a", p.lambda_a, 0, kLargestWeight);
  require_within("lambda-e", p.lambda_e, 0, kLargestWeight);
  require_within("lambda-p + lambda-n + lambda-a", p.epsilon(), kSmallestEpsilon,
                 3 * kLargestWeight);
  if (!(p.damping >= 0 && p.damping < 1)) {
    throw InputError(fmt::format("damping is {:g}, but must be at least 0 and below 1", p.damping));
  }
  require_within("outer", p.outer, 1, 1e6);
  require_within("inner", p.inner, 1, 1e6);
  require_within("tolerance", p.tolerance, 0, 2);
  require_within("position-tolerance", p.position_tolerance, 1e-16, 1);
}

}  // namespace fastalign
