#pragma once

// These statistics are meant for timings. Pass logarithms of times, so that a difference is a
// ratio.

#include <vector>

namespace fastalign {

/// Throws std::invalid_argument if `samples` is empty, as do trimmed_mean() and estimate_mean().
double median(std::vector<double> samples);

/// Returns the mean after floor(trim × count) samples are cut from each end of the sorted list.
double trimmed_mean(std::vector<double> samples, double trim = 0.2);

/// A quantity whose error, divided by `standard_error`, follows Student's t distribution.
struct Estimate {
  double value = 0;
  double standard_error = 0;
  double degrees_of_freedom = 0;  ///< zero if there are too few samples to estimate the variance
};

/// Returns the trimmed mean, with its standard error from the winsorised variance (Tukey and
/// McLaughlin). A trim of zero gives the ordinary mean. For paired samples, pass their differences.
Estimate estimate_mean(std::vector<double> samples, double trim = 0.2);

/// Estimates a − b for independent estimates, as in Welch's test or, for trimmed means, Yuen's.
Estimate difference(const Estimate& a, const Estimate& b);

struct Interval {
  double low = 0;
  double high = 0;
};

/// Returns a two-sided interval, which is infinite if there are no degrees of freedom.
Interval confidence_interval(const Estimate& estimate, double confidence = 0.95);

/// These return one-sided p-values, which are small if the quantity is clearly above, or clearly
/// below, the bound. They return 1 if there are no degrees of freedom.
double p_value_above(const Estimate& estimate, double bound = 0);
double p_value_below(const Estimate& estimate, double bound = 0);

double student_t_quantile(double probability, double degrees_of_freedom);

}  // namespace fastalign
