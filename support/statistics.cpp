#include "support/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace fastalign {
namespace {

// Promotion to long double is off, since it would only add compile time.
using StudentT = boost::math::students_t_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

void sort_samples(std::vector<double>& samples) {
  if (samples.empty()) throw std::invalid_argument("a statistic needs at least one sample");
  std::sort(samples.begin(), samples.end());
}

double square(double value) { return value * value; }

}  // namespace

double median(std::vector<double> samples) {
  sort_samples(samples);
  return (samples[(samples.size() - 1) / 2] + samples[samples.size() / 2]) / 2;
}

double trimmed_mean(std::vector<double> samples, double trim) {
  return estimate_mean(std::move(samples), trim).value;
}

Estimate estimate_mean(std::vector<double> samples, double trim) {
  if (!(trim >= 0 && trim < 0.5)) throw std::invalid_argument("a trim must be in [0, 0.5)");
  sort_samples(samples);
  const auto count = static_cast<double>(samples.size());
  const auto cut = static_cast<std::ptrdiff_t>(trim * count);
  const auto first = samples.begin() + cut;
  const auto last = samples.end() - cut;
  const auto kept = static_cast<double>(last - first);
  const double mean = std::accumulate(first, last, 0.0) / kept;
  if (kept < 2) return {mean, 0, 0};

  std::fill(samples.begin(), first, *first);
  std::fill(last, samples.end(), *(last - 1));
  const double winsorised_mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  double squares = 0;
  for (const double sample : samples) squares += square(sample - winsorised_mean);
  return {mean, std::sqrt(squares / (kept * (kept - 1))), kept - 1};
}

Estimate difference(const Estimate& a, const Estimate& b) {
  const double value = a.value - b.value;
  if (a.degrees_of_freedom <= 0 || b.degrees_of_freedom <= 0) return {value, 0, 0};
  const double error = std::hypot(a.standard_error, b.standard_error);
  if (error == 0) return {value, 0, a.degrees_of_freedom + b.degrees_of_freedom};
  const auto share = [&](const Estimate& part) {
    return square(square(part.standard_error / error)) / part.degrees_of_freedom;
  };
  return {value, error, 1 / (share(a) + share(b))};
}

Interval confidence_interval(const Estimate& estimate, double confidence) {
  const double half_width =
      estimate.degrees_of_freedom > 0
          ? estimate.standard_error *
                student_t_quantile((1 + confidence) / 2, estimate.degrees_of_freedom)
          : std::numeric_limits<double>::infinity();
  return {estimate.value - half_width, estimate.value + half_width};
}

double p_value_above(const Estimate& estimate, double bound) {
  if (estimate.degrees_of_freedom <= 0) return 1;
  if (estimate.standard_error == 0) return estimate.value > bound ? 0 : 1;
  return cdf(StudentT(estimate.degrees_of_freedom),
             (bound - estimate.value) / estimate.standard_error);
}

double p_value_below(const Estimate& estimate, double bound) {
  return p_value_above({-estimate.value, estimate.standard_error, estimate.degrees_of_freedom},
                       -bound);
}

double student_t_quantile(double probability, double degrees_of_freedom) {
  return quantile(StudentT(degrees_of_freedom), probability);
}

}  // namespace fastalign
