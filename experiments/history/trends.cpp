#include "experiments/history/trends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

ChangeLimits limits_of(const Trend& trend, const Criteria& criteria) {
  if (trend.metric == kMrr) return {criteria.mrr_tolerance, Scale::absolute};
  const bool is_memory = trend.metric == kPeakRss || trend.metric == kPeakHeap;
  const double threshold =
      is_memory ? criteria.memory_threshold : criteria.threshold_for(trend.name);
  const double difference = trend.metric == kPeakRss ? kMemoryJitterBytes : 0;
  const std::vector<Measurement>& points = trend.series.points;
  if (std::all_of(points.begin(), points.end(),
                  [](const auto& point) { return point.value > 0; })) {
    return {threshold, Scale::relative, difference};
  }
  // A count that is sometimes zero has no logarithm, so it is judged on an absolute scale.
  return {threshold * std::abs(points.back().value), Scale::absolute, difference};
}

NamedSamples values_of(const Trends& trends, const Trend& trend, size_t begin, size_t end,
                       std::vector<CaseValue> Run::*table) {
  NamedSamples samples;
  for (size_t point = begin; point < end; ++point) {
    for (const CaseValue& one : trend.runs[point]->*table) {
      if (one.case_id == trend.case_id)
        samples[(*trends.timeline->names)[one.name]].push_back(one.value);
    }
  }
  return samples;
}

}  // namespace

Trends trends_of(const Timeline& timeline, const Criteria& criteria) {
  Trends trends = gather_trends(timeline, criteria.filter);
  std::map<std::pair<const Environment*, std::string>, std::vector<Trend*>> groups;
  for (Trend& trend : trends.series) {
    trend.series.limits = limits_of(trend, criteria);
    groups[{trend.environment, trend.metric}].push_back(&trend);
  }
  for (const auto& [key, members] : groups) {
    std::vector<Series> group;
    for (const Trend* trend : members) group.push_back(trend->series);
    const std::vector<SeriesFindings> findings = find_change_points(group);
    for (size_t i = 0; i < members.size(); ++i) members[i]->findings = findings[i];
  }
  return trends;
}

ChangeCauses causes_of(const Trends& trends, const Trend& trend, const ChangePoint& change) {
  const size_t index = change.index;
  const auto facts_at = [&](size_t point) {
    Facts facts = trend.runs[point]->build;
    for (const auto& [name, values] : values_of(trends, trend, point, point + 1, &Run::tuning)) {
      facts[name] = fmt::format("{}", values.front());
    }
    return facts;
  };
  ChangeCauses causes{std::nullopt, differences(facts_at(index - 1), facts_at(index))};
  if (trend.metric != kSeconds || !trend.is_worse(change)) return causes;
  constexpr size_t kPointsASide = 5;
  size_t begin = index - std::min(index, kPointsASide);
  size_t end = std::min(index + kPointsASide, trend.runs.size());
  for (const ChangePoint& other : trend.findings.change_points) {
    if (other.index < index) begin = std::max(begin, other.index);
    if (other.index > index) end = std::min(end, other.index);
  }
  causes.step = largest_step_loss(values_of(trends, trend, begin, index, &Run::steps),
                                  values_of(trends, trend, index, end, &Run::steps), false);
  return causes;
}

}  // namespace fastalign::compare
