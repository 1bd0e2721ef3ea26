#pragma once

// Statistics for timings. Pass logarithms of times, so that a difference is a ratio.

#include <vector>

namespace fastalign {

/// Throws std::invalid_argument for no samples, as does everything here that takes samples.
double median(std::vector<double> samples);

/// The mean of what is left when floor(trim × count) samples are cut from each end.
double trimmed_mean(std::vector<double> samples, double trim = 0.2);

/// A quantity whose error, divided by `standard_error`, follows Student's t distribution.
struct Estimate {
  double value = 0;
  double standard_error = 0;
  double degrees_of_freedom = 0;  ///< zero where the samples are too few to show their variance
};

/// The trimmed mean, with its error from the winsorised variance (Tukey and McLaughlin). A trim of
/// zero gives the ordinary mean and its error. For paired samples, pass their differences.
Estimate estimate_mean(std::vector<double> samples, double trim = 0.2);

/// a − b for independent estimates: Welch's test or, for trimmed means, Yuen's.
Estimate difference(const Estimate& a, const Estimate& b);

struct Interval {
  double low = 0;
  double high = 0;
};

/// Two-sided. Infinite where there are no degrees of freedom.
Interval confidence_interval(const Estimate& estimate, double confidence = 0.95);

/// One-sided p-values: small where the quantity is surely above, or surely below, the bound. They
/// are 1 where there are no degrees of freedom.
double p_value_above(const Estimate& estimate, double bound = 0);
double p_value_below(const Estimate& estimate, double bound = 0);

/// The t below which that share of the distribution lies.
double student_t_quantile(double probability, double degrees_of_freedom);

}  // namespace fastalign
