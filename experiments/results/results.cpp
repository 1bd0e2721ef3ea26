#include "experiments/results/results.hpp"

#include "experiments/results/cases.hpp"
#include "experiments/results/context.hpp"
#include "experiments/results/shapes.hpp"
#include "support/errors.hpp"
#include "support/json_text.hpp"
#include "support/text/json_file.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

namespace fastalign::compare {
namespace {

using nlohmann::json;

std::vector<std::string> missing_cases(const json& context, const std::vector<CaseResult>& cases) {
  auto names = context.value("cases", std::set<std::string>());
  for (const CaseResult& one : cases) names.erase(one.name);
  return {names.begin(), names.end()};
}

}  // namespace

int CaseResult::repetitions() const {
  return aggregate ? aggregate->repetitions : static_cast<int>(seconds.size());
}

double CaseResult::median_seconds() const {
  return aggregate ? aggregate->median_seconds : median(seconds);
}

Interval CaseResult::range() const {
  if (aggregate) {
    const double spread = 2 * aggregate->deviation_seconds;
    return {std::max(aggregate->median_seconds - spread, 0.0), aggregate->median_seconds + spread};
  }
  const auto [fastest, slowest] = std::minmax_element(seconds.begin(), seconds.end());
  return {*fastest, *slowest};
}

void CaseResult::scale_times(double factor) {
  for (double& time : seconds) time *= factor;
  if (!aggregate) return;
  aggregate->mean_seconds *= factor;
  aggregate->median_seconds *= factor;
  aggregate->deviation_seconds *= factor;
}

Results parse_results(const json& document, const std::string& source,
                      const std::vector<std::string>& counters) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("cannot use {} as benchmark results: {}", source, cause));
  };
  if (!document.contains("benchmarks") || !document.at("benchmarks").is_array()) {
    throw refusal("it has no \"benchmarks\" list");
  }
  std::set<std::string> wanted{kPeakRss, kPeakHeap, kMrr};
  wanted.insert(counters.begin(), counters.end());
  try {
    const json context = document.value("context", json::object());
    Results results = results_with_context(context);
    results.source = source;
    results.cases = cases_of(document.at("benchmarks"), !context.contains("schema"),
                             {wanted.begin(), wanted.end()});
    if (results.unfinished) results.missing = missing_cases(context, results.cases);
    return results;
  } catch (const json::exception& error) {
    throw refusal(misshapen_part(document, plain_cause(error.what())));
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

Results read_results(const std::string& path, const std::vector<std::string>& counters) {
  return parse_results(read_document(path), path, counters);
}

}  // namespace fastalign::compare
