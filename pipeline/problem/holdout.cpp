#include "pipeline/problem/holdout.hpp"

#include "pipeline/problem/anchors.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace fastalign {

void validate_holdout(double share) {
  if (share > 0 && share <= 1) return;
  throw InputError(fmt::format(
      "holdout is {:g}, but must be a share of the anchors, above 0 and at most 1, such as 0.2",
      share));
}

std::vector<NodePair> hold_out(Problem& problem, double share, std::uint64_t seed) {
  validate_holdout(share);
  if (problem.anchors.empty())
    throw InputError("holdout needs anchors to hide, but there are none");
  // The problem is validated before any anchor is hidden, so that two contradictory anchors are
  // always reported.
  validate(problem);
  const std::vector<NodePair> anchors = distinct(problem.anchors);
  std::vector<NodePair> hidden = draw_anchors(anchors, share, seed);
  if (hidden.size() == anchors.size() && problem.graph1.attributes.width == 0) {
    throw InputError(fmt::format(
        "holdout {:g} would hide {}, and without attributes that would test another model: the one "
        "that goes by structure alone",
        share, anchors.size() == 1 ? "the only anchor" : "every anchor"));
  }
  problem.anchors.clear();
  std::set_difference(anchors.begin(), anchors.end(), hidden.begin(), hidden.end(),
                      std::back_inserter(problem.anchors));
  problem.truth.insert(problem.truth.end(), hidden.begin(), hidden.end());
  return hidden;
}

ConfidenceInterval confidence_interval(double share, size_t pairs) {
  if (pairs == 0) return {};
  constexpr double kNormalQuantile = 1.959963984540054;
  const double weight = kNormalQuantile * kNormalQuantile / static_cast<double>(pairs);
  const double centre = (share + weight / 2) / (1 + weight);
  const double radius = std::sqrt(weight * (share * (1 - share) + weight / 4)) / (1 + weight);
  // The clamps keep the measured `share` inside its confidence interval, which rounding could
  // otherwise miss when the share is 0 or 1.
  return {std::clamp(centre - radius, 0.0, share), std::clamp(centre + radius, share, 1.0)};
}

}  // namespace fastalign
