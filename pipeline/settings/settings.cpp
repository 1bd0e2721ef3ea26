#include "pipeline/settings/settings.hpp"

#include "kernels/operations/availability.hpp"
#include "kernels/runtime/ranks.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

namespace fastalign {
namespace {

[[noreturn]] void refuse_beside_candidates(const std::string& setting, const std::string& reason) {
  throw InputError(
      fmt::format("{} does not go with {}: {}", spelled("candidates"), setting, reason));
}

}  // namespace

std::string why_not_spread(const Configuration& configuration) {
  const std::optional<AxisConflict> conflict = conflict_with_ranks(configuration);
  if (!conflict) return {};
  return spelled(conflict->axis, conflict->value) +
         " does not spread over ranks: only the exact model does, on the cpu device with blocked "
         "products. Run it as one process";
}

void validate_settings(const Configuration& configuration) {
  if (const auto conflict = conflict_with_sparse_plan(configuration);
      conflict && configuration.candidates > 0) {
    refuse_beside_candidates(spelled(conflict->axis, conflict->value),
                             std::string(conflict->reason));
  }
  if (const std::string why = why_unsupported(configuration); !why.empty()) throw InputError(why);
  if (const std::string why = why_not_spread(configuration);
      rank_count(configuration.network) > 1 && !why.empty()) {
    throw InputError(why);
  }
}

void validate_settings(const Variant& variant, Index top_k) {
  validate_settings(variant);
  if (variant.candidates == 0) return;
  if (const std::map<std::string, int> given = variant.given_tuning(); !given.empty()) {
    refuse_beside_candidates(spelled(given.begin()->first), "the sparse plan has no panels");
  }
  if (top_k > variant.candidates) {
    throw InputError(fmt::format("{} is more than the {} that a row keeps",
                                 spelled("top_k", std::to_string(top_k)),
                                 spelled("candidates", std::to_string(variant.candidates))));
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
