
#include "experiments/bench/output/rows.hpp"
#include "support/statistics.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <map>

namespace fastalign::bench {
namespace {

using nlohmann::json;
using SamplesBySize = std::map<int, std::vector<double>>;

struct PowerLaw {
  double exponent = 0;
  double coefficient = 0;
  double exponent_error = 0;  ///< the exponent's standard error, or zero below three sizes
};

PowerLaw fit_medians(const SamplesBySize& samples) {
  std::vector<double> x;
  std::vector<double> y;
  for (const auto& [size, values] : samples) {
    x.push_back(std::log(size));
    y.push_back(std::log(median(values)));
  }
  const double x_mean = trimmed_mean(x, 0);
  const double y_mean = trimmed_mean(y, 0);
  double xx = 0;
  double xy = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    xx += (x[i] - x_mean) * (x[i] - x_mean);
    xy += (x[i] - x_mean) * (y[i] - y_mean);
  }
  const double slope = xy / xx;
  double residuals = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    residuals += std::pow(y[i] - y_mean - slope * (x[i] - x_mean), 2);
  }
  const auto freedom = static_cast<double>(x.size() - 2);
  return {slope, std::exp(y_mean - slope * x_mean),
          freedom > 0 ? std::sqrt(residuals / freedom / xx) : 0};
}

}  // namespace

json fit_scaling(const json& rows) {
  struct Group {
    SamplesBySize seconds;
    SamplesBySize bytes;
  };
  std::map<json, Group> groups;
  for (const json& row : rows) {
    if (!is_measured(row) || !is_in_study(row, "scaling")) continue;
    json axes = row.at("axes");
    const int size = axes.value("size", 0);
    if (axes.erase("size") == 0) continue;
    groups[axes].seconds[size].push_back(seconds_of(row));
    groups[axes].bytes[size].push_back(row.at("peak_rss_bytes"));
  }
  json fits = json::array();
  for (const auto& [axes, group] : groups) {
    if (group.seconds.size() < 2) continue;
    const PowerLaw time = fit_medians(group.seconds);
    json fit{{"axes", axes},
             {"time_exponent", time.exponent},
             {"time_coefficient", time.coefficient},
             {"memory_exponent", fit_medians(group.bytes).exponent}};
    for (const auto& sample : group.seconds) fit["sizes"].push_back(sample.first);
    if (group.seconds.size() > 2) fit["time_exponent_error"] = time.exponent_error;
    fits.push_back(fit);
  }
  return fits;
}

}  // namespace fastalign::bench
