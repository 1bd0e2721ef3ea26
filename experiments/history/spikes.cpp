#include "experiments/history/spikes.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

/// Outlier sizes are assumed to have a Pareto tail with this index: an outlier of size s counts as
/// (s / x)^4 outliers of a larger size x.
constexpr double kTailIndex = 4;

/// Returns the count of outliers in one direction, `own`, plus those in the opposite direction, but
/// at most twice `own`. If a series flips between two values, each looks like an outlier from the
/// other, so only half of the flips show in each direction.
double with_flips(double own, double opposite) { return own + std::min(own, opposite); }

}  // namespace

Spikes::Spikes(const std::vector<double>& sizes, double chances) : chances_(chances) {
  for (const double size : sizes) (size > 0 ? up_ : down_).sizes.push_back(std::abs(size));
  for (Direction* direction : {&up_, &down_}) {
    std::sort(direction->sizes.begin(), direction->sizes.end());
    double sum = 0;
    for (const double size : direction->sizes)
      direction->sums.push_back(sum += std::pow(size, kTailIndex));
  }
}

double Spikes::Direction::beyond(double size) const {
  const auto first = std::lower_bound(sizes.begin(), sizes.end(), size);
  const double smaller = first == sizes.begin() ? 0 : sums[first - sizes.begin() - 1];
  return static_cast<double>(sizes.end() - first) + smaller / std::pow(size, kTailIndex);
}

double Spikes::Direction::near(double size, double tolerance) const {
  return static_cast<double>(std::upper_bound(sizes.begin(), sizes.end(), size + tolerance) -
                             std::lower_bound(sizes.begin(), sizes.end(), size - tolerance));
}

double Spikes::count_beyond(double size) const {
  return size > 0 ? with_flips(up_.beyond(size), down_.beyond(size))
                  : with_flips(down_.beyond(-size), up_.beyond(-size));
}

double Spikes::count_near(double size, double tolerance) const {
  const double up = up_.near(std::abs(size), tolerance);
  const double down = down_.near(std::abs(size), tolerance);
  return size > 0 ? with_flips(up, down) : with_flips(down, up);
}

}  // namespace fastalign::compare
