#include <fastalign/pipeline/settings/settings.hpp>

#include <fastalign/kernels/base/arguments.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/ranks/ranks.hpp>

#include <fmt/format.h>

namespace fastalign {
namespace {

[[noreturn]] void refuse_beside_candidates(const std::string& setting, const std::string& reason) {
  throw InputError(
      fmt::format("{} does not go with {}: {}", spelled("candidates"), setting, reason));
}

}  // namespace

void validate_settings(Configuration configuration, std::optional<int> block_width, Index top_k) {
  if (block_width) {
    configuration.tuning = tuning_for_block_width(*block_width, configuration.precision);
  }
  if (const std::string why = why_unsupported(configuration); !why.empty()) throw InputError(why);
  if (const std::string why = why_not_spread(configuration); rank_count() > 1 && !why.empty()) {
    throw InputError(why);
  }
  if (configuration.candidates == 0) return;
  if (block_width) {
    refuse_beside_candidates(spelled("block_width"), "the sparse plan has no panels");
  }
  if (top_k > configuration.candidates) {
    throw InputError(fmt::format("{} is more than the {} that a row keeps",
                                 spelled("top_k", std::to_string(top_k)),
                                 spelled("candidates", std::to_string(configuration.candidates))));
  }
}

Parameters as_computed(Parameters parameters, const Configuration& configuration) {
  if (configuration.candidates == 0) return parameters;
  const Parameters defaults;
  if (parameters.gamma != defaults.gamma && parameters.gamma != 0) {
    refuse_beside_candidates(
        fmt::format("a gamma of {:g}, from {} or {}", parameters.gamma, spelled("gamma"),
                    spelled("preset")),
        "the sparse plan does not diffuse the node cost, so give " + spelled("gamma", "0"));
  }
  if (parameters.position_tolerance != defaults.position_tolerance) {
    refuse_beside_candidates(spelled("position_tolerance"),
                             "the sparse plan's positions take a fixed number of steps");
  }
  parameters.gamma = 0;
  return parameters;
}

}  // namespace fastalign
