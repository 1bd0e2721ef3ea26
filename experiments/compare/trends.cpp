#include <fastalign/experiments/compare/trends.hpp>

#include <fastalign/experiments/bench/text.hpp>
#include <fastalign/experiments/compare/comparison.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/tuning/entry_json.hpp>

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>
#include <tuple>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kTrendsSchema = 1;

std::set<std::string> machines_of(const History& history) {
  std::set<std::string> machines;
  for (const HistoryEntry& entry : history) machines.insert(entry.machine);
  return machines;
}

std::vector<Step> steps_of(const Trend& trend, const Criteria& criteria) {
  std::vector<double> values;
  values.reserve(trend.points.size());
  for (const TrendPoint& point : trend.points) values.push_back(point.measurement.value);
  if (trend.metric == "mrr") return find_steps(values, criteria.mrr_tolerance, Scale::absolute);
  if (*std::min_element(values.begin(), values.end()) <= 0) return {};
  return find_steps(values,
                    trend.metric == "seconds" ? criteria.threshold : criteria.memory_threshold,
                    Scale::relative);
}

std::string format_value(const Trend& trend, double value) {
  if (trend.metric == "seconds") return bench::format_seconds(value);
  if (trend.metric == "mrr") return fmt::format("{:.4f}", value);
  return fmt::format("{:.1f} MB", value / 1e6);
}

json trend_json(const Trend& trend) {
  json points = json::array();
  for (const auto& [commit, date, measurement] : trend.points) {
    points.push_back({{"commit", commit},
                      {"date", date},
                      {"value", measurement.value},
                      {"low", measurement.low},
                      {"high", measurement.high}});
  }
  json steps = json::array();
  for (const Step& step : trend.steps) {
    steps.push_back({{"index", step.index},
                     {"commit", trend.points[step.index].commit},
                     {"before", step.before},
                     {"after", step.after},
                     {"change", step.after / step.before - 1},
                     {"worse", trend.is_worse(step)}});
  }
  return {{"machine", trend.machine}, {"machine_description", trend.machine_description},
          {"case", trend.name},       {"metric", trend.metric},
          {"points", points},         {"steps", steps}};
}

}  // namespace

History on_machines(const History& history, const std::string& part) {
  History chosen;
  std::copy_if(history.begin(), history.end(), std::back_inserter(chosen),
               [&](const auto& entry) { return entry.machine.find(part) != std::string::npos; });
  if (history.empty()) throw InputError("the history is empty");
  if (chosen.empty()) {
    throw InputError(fmt::format("no machine's id holds '{}'; the history has: {}", part,
                                 fmt::join(machines_of(history), ", ")));
  }
  return chosen;
}

std::vector<Trend> trends_of(const History& history, const Criteria& criteria) {
  std::map<std::tuple<std::string, std::string, std::string>, Trend> by_key;
  for (const HistoryEntry& entry : history) {
    for (const auto& [name, metrics] : entry.cases) {
      for (const auto& [metric, measurement] : metrics) {
        const Trend empty{entry.machine, entry.machine_description, name, metric, {}, {}};
        Trend& trend = by_key.try_emplace({entry.machine, name, metric}, empty).first->second;
        trend.points.push_back({entry.commit, entry.date, measurement});
      }
    }
  }
  std::vector<Trend> trends;
  for (auto& [key, trend] : by_key) {
    trend.steps = steps_of(trend, criteria);
    trends.push_back(std::move(trend));
  }
  return trends;
}

std::string as_text(const std::vector<Trend>& trends) {
  std::string text;
  const Trend* previous = nullptr;
  for (const Trend& trend : trends) {
    const bool new_machine = previous == nullptr || previous->machine != trend.machine;
    if (new_machine) text += fmt::format("{} ({})\n", trend.machine_description, trend.machine);
    if (new_machine || previous->name != trend.name) text += fmt::format("  {}\n", trend.name);
    previous = &trend;
    text += fmt::format("    {:<14} {:>10} at {:.12}, commit {} of its history\n", trend.metric,
                        format_value(trend, trend.points.back().measurement.value),
                        trend.points.back().commit, trend.points.size());
    for (const Step& step : trend.steps) {
      text += fmt::format("      {} in {:.12}..{:.12}: {} to {}\n",
                          trend.is_worse(step) ? "worse" : "better",
                          trend.points[step.index - 1].commit, trend.points[step.index].commit,
                          format_value(trend, step.before), format_value(trend, step.after));
    }
  }
  return text;
}

std::string as_json(const std::vector<Trend>& trends, const Criteria& criteria) {
  json series = json::array();
  for (const Trend& trend : trends) series.push_back(trend_json(trend));
  return json_text({{"schema", kTrendsSchema},
                    {"kind", "trends"},
                    {"threshold", criteria.threshold},
                    {"series", series}});
}

std::string as_action_benchmark(const History& history, const std::string& commit) {
  if (const auto machines = machines_of(history); machines.size() > 1) {
    throw InputError(
        fmt::format("choose one machine with --machine: {}", fmt::join(machines, ", ")));
  }
  const auto entry = std::find_if(history.rbegin(), history.rend(), [&](const auto& one) {
    return one.commit.rfind(commit, 0) == 0;
  });
  if (entry == history.rend()) throw InputError("the history has no commit " + commit);

  json rows = json::array();
  for (const auto& [name, metrics] : entry->cases) {
    for (const auto& [metric, measurement] : metrics) {
      // That action knows one direction for a whole file, so MRR goes in as its shortfall.
      const bool is_mrr = metric == "mrr";
      const bool is_time = metric == "seconds";
      rows.push_back({{"name", is_time ? name : name + (is_mrr ? " (1 - MRR)" : " (peak memory)")},
                      {"unit", is_time ? "s" : (is_mrr ? "1 - MRR" : "bytes")},
                      {"value", is_mrr ? 1 - measurement.value : measurement.value},
                      {"range", fmt::format("± {:.3g}", (measurement.high - measurement.low) / 2)},
                      {"extra", entry->machine_description}});
    }
  }
  return json_text(rows);
}

}  // namespace fastalign::compare
