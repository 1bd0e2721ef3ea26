#include "experiments/history/partition.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fastalign::compare {
namespace {

constexpr size_t kLongestLevel = 100;

/// Applies a running median of three, which removes lone outliers and keeps lasting changes sharp.
std::vector<double> without_spikes(const std::vector<double>& values) {
  std::vector<double> smooth(values.size());
  for (size_t i = 0; i < values.size(); ++i) {
    const size_t middle = std::clamp<size_t>(i, 1, values.size() - 2);
    const auto [low, high] = std::minmax(values[middle - 1], values[middle + 1]);
    smooth[i] = std::clamp(values[middle], low, high);
  }
  return smooth;
}

std::vector<size_t> best_partition(const std::vector<double>& values, double penalty) {
  const size_t count = values.size();
  std::vector<double> cost(count + 1, std::numeric_limits<double>::infinity());
  std::vector<size_t> previous(count + 1, 0);
  cost[0] = 0;
  for (size_t end = kShortestLevel; end <= count; ++end) {
    double sum = 0;
    double squares = 0;
    for (size_t length = 1; length <= std::min(end, kLongestLevel); ++length) {
      const double value = values[end - length] - values[end - 1];
      sum += value;
      squares += value * value;
      const double total =
          cost[end - length] + squares - sum * sum / static_cast<double>(length) + penalty;
      if (length >= kShortestLevel && total < cost[end]) {
        cost[end] = total;
        previous[end] = end - length;
      }
    }
  }
  std::vector<size_t> bounds{count};
  while (bounds.back() > 0) bounds.push_back(previous[bounds.back()]);
  std::reverse(bounds.begin(), bounds.end());
  return bounds;
}

}  // namespace

std::vector<size_t> propose_levels(const std::vector<double>& values, double noise) {
  if (values.size() < 2 * kShortestLevel) return {0, values.size()};
  // The penalty for each extra segment is about twice that of the Bayesian information criterion,
  // since `noise` is only an estimate and the running median correlates neighbouring values. The
  // term 100 / count raises it for short series, whose noise is least certain.
  const auto count = static_cast<double>(values.size());
  return best_partition(without_spikes(values),
                        (5 + 100 / count) * noise * noise * std::log(count));
}

}  // namespace fastalign::compare
