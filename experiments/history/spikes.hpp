#pragma once

#include <vector>

namespace fastalign::compare {

/// The spikes of one series or of many: the points that differ from two neighbours which agree.
/// A lasting change has no such point, however often it is reverted, so it does not count as noise.
class Spikes {
 public:
  Spikes() = default;
  /// `sizes` are signed. `chances` counts the points whose neighbours agree.
  Spikes(const std::vector<double>& sizes, double chances);

  double chances() const { return chances_; }

  /// How many went at least as far as `size`, in its direction. A smaller one counts in part, since
  /// the next spike may exceed all that have been seen.
  double count_beyond(double size) const;

  /// How many were within `tolerance` of `size`.
  double count_near(double size, double tolerance) const;

 private:
  struct Direction {
    std::vector<double> sizes;  ///< sorted
    std::vector<double> sums;   ///< of the powers of the sizes up to each
    double beyond(double size) const;
    double near(double size, double tolerance) const;
  };

  Direction up_;
  Direction down_;
  double chances_ = 0;
};

}  // namespace fastalign::compare
