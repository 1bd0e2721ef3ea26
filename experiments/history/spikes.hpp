#pragma once

#include <vector>

namespace fastalign::compare {

/// Holds the spikes in the histories of one or many benchmarks. A spike is a commit's measurement
/// that differs from those of the commits before and after it, while those two agree. A change that
/// lasts two commits or more makes no spike, so it does not count as noise.
class Spikes {
 public:
  Spikes() = default;
  /// `sizes` has each spike's signed distance from its neighbours. `chances` counts the points that
  /// could have been spikes, which are those whose two neighbours agree.
  Spikes(const std::vector<double>& sizes, double chances);

  double chances() const { return chances_; }

  /// Counts the spikes at least as large as `size`, in its direction. A smaller spike counts in
  /// part, since the next one may exceed all that have been seen.
  double count_beyond(double size) const;

  /// Counts the spikes within `tolerance` of `size`.
  double count_near(double size, double tolerance) const;

 private:
  struct Direction {
    std::vector<double> sizes;  ///< the spikes' magnitudes, in ascending order
    std::vector<double> sums;   ///< prefix sums of the sizes, each to the power kTailIndex
    double beyond(double size) const;
    double near(double size, double tolerance) const;
  };

  Direction up_;
  Direction down_;
  double chances_ = 0;
};

}  // namespace fastalign::compare
