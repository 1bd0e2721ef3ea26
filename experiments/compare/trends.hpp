#pragma once

#include <fastalign/experiments/compare/comparison.hpp>
#include <fastalign/experiments/compare/history.hpp>
#include <fastalign/experiments/compare/steps.hpp>

#include <string>
#include <vector>

namespace fastalign::compare {

struct TrendPoint {
  std::string commit;
  std::string date;
  Measurement measurement;
};

/// One metric of one case on one machine, oldest first.
struct Trend {
  std::string machine;
  std::string machine_description;
  std::string name;
  std::string metric;
  std::vector<TrendPoint> points;
  std::vector<Step> steps;

  bool is_worse(const Step& step) const { return (step.after > step.before) != (metric == "mrr"); }
};

/// The entries of the machines whose id holds `part`. Throws an InputError if there are none.
History on_machines(const History& history, const std::string& part);

std::vector<Trend> trends_of(const History& history, const Criteria& criteria);

std::string as_text(const std::vector<Trend>& trends);
std::string as_json(const std::vector<Trend>& trends, const Criteria& criteria);

/// One entry as github-action-benchmark's customSmallerIsBetter input: the newest whose commit
/// starts with `commit`. Throws an InputError if there is none, or there are several machines.
std::string as_action_benchmark(const History& history, const std::string& commit);

}  // namespace fastalign::compare
