#include "experiments/history/trends_output.hpp"

#include "experiments/bench/output/text.hpp"
#include "experiments/compare/render.hpp"
#include "support/errors.hpp"
#include "support/json_text.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <array>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kTrendsSchema = 1;

const char* name_of(UnmeasuredCase::Kind kind) {
  constexpr std::array kNames{"failed", "unfinished", "skipped", "absent"};
  return kNames.at(static_cast<size_t>(kind));
}

bool is_memory(const Trend& trend) { return trend.metric == kPeakRss || trend.metric == kPeakHeap; }

std::string format_value(const Trend& trend, double value) {
  if (trend.metric == kSeconds) return bench::format_seconds(value);
  if (trend.metric == kMrr) return fmt::format("{:.4f}", value);
  return is_memory(trend) && value >= 1e6 ? fmt::format("{:.1f} MB", value / 1e6)
                                          : fmt::format("{:.6g}", value);
}

std::string description_of(const Environment& environment) {
  return environment.machine_description +
         (environment.configuration.empty() ? "" : ", " + environment.configuration);
}

const Commit& first_without_figure(const Trends& trends, const UnmeasuredCase& unmeasured) {
  return trends.timeline->commits[unmeasured.environment->commits[unmeasured.since].commit];
}

/// Returns an object's text without its closing brace, so that more members can follow.
std::string unclosed(const json& object) {
  std::string text = json_text(object, -1);
  text.resize(text.size() - 2);
  return text;
}

/// Appends the JSON of one benchmark metric's history to `text`. The points are formatted directly,
/// without a JSON tree, since a long history has a million of them.
void append_json(const Trends& trends, const Trend& trend,
                 const std::vector<std::string>& commit_texts, std::string& text) {
  json head = {{"machine", trend.environment->machine},
               {"machine_description", description_of(*trend.environment)},
               {"case", trend.name},
               {"metric", trend.metric},
               {"steps", json::array()}};
  if (!trend.environment->configuration.empty())
    head["configuration"] = trend.environment->configuration;
  for (const ChangePoint& change : trend.findings.change_points) {
    head["steps"].push_back(json_of(trends, trend, change));
  }
  text += unclosed(head) + R"(,"points":[)";
  for (size_t i = 0; i < trend.series.points.size(); ++i) {
    const auto [value, low, high] = trend.series.points[i];
    text += fmt::format(R"({}{},"value":{},"low":{},"high":{})", i == 0 ? "" : ",",
                        commit_texts[trend.series.commits[i]], value, low, high);
    std::vector<double> others;
    for (auto [other, end] = trend.other_values.equal_range(i); other != end; ++other)
      others.push_back(other->second);
    text += others.empty() ? "}" : fmt::format(R"(,"other_values":[{}]}})", fmt::join(others, ","));
  }
  text += "]}";
}

}  // namespace

std::string text_of(const Commit& commit) {
  return fmt::format("{:.12}", commit.id) +
         (commit.subject.empty() ? "" : " (" + commit.subject + ')');
}

std::string text_of(const Trends& trends, const UnmeasuredCase& unmeasured) {
  return fmt::format("{} since {}{}{}", name_of(unmeasured.kind),
                     text_of(first_without_figure(trends, unmeasured)),
                     unmeasured.reason.empty() ? "" : ": ", unmeasured.reason);
}

std::string text_of(const Trends& trends, const Trend& trend, const ChangePoint& change) {
  std::string text = fmt::format(
      "{} in {:.12}..{}: {} to {}{}", trend.is_worse(change) ? "worse" : "better",
      trends.commit_at(trend, change.index - 1).id, text_of(trends.commit_at(trend, change.index)),
      format_value(trend, change.before), format_value(trend, change.after),
      change.provisional ? " (provisional: only the newest commit shows it)" : "");
  const ChangeCauses causes = causes_of(trends, trend, change);
  if (causes.step) text += "; " + text_of(*causes.step);
  if (!causes.differences.empty())
    text += "; the set-ups differ (" + text_of(causes.differences) + ')';
  return text;
}

json json_of(const Trends& trends, const Trend& trend, const ChangePoint& change) {
  const Commit& commit = trends.commit_at(trend, change.index);
  json object = {{"index", change.index},
                 {"commit", commit.id},
                 {"before", change.before},
                 {"after", change.after},
                 {"change", change.after / change.before - 1},
                 {"worse", trend.is_worse(change)}};
  if (change.provisional) object["provisional"] = true;
  if (!commit.subject.empty()) object["subject"] = commit.subject;
  const ChangeCauses causes = causes_of(trends, trend, change);
  if (causes.step) {
    object["step"] = causes.step->name;
    object["step_seconds"] = {{"baseline", causes.step->before}, {"current", causes.step->after}};
  }
  if (!causes.differences.empty()) object["differences"] = as_json(causes.differences);
  return object;
}

std::string as_text(const Trends& trends) {
  std::string text;
  const auto add_line = [&](const std::string& line) { text += on_one_line(line) + '\n'; };
  const Trend* previous = nullptr;
  for (const Trend& trend : trends.series) {
    const bool begins = previous == nullptr || previous->environment != trend.environment;
    if (begins)
      add_line(
          fmt::format("{} ({})", description_of(*trend.environment), trend.environment->machine));
    if (begins || previous->name != trend.name) add_line("  " + trend.name);
    previous = &trend;
    const size_t count = trend.series.points.size();
    const size_t others = trend.other_values.count(count - 1);
    add_line(
        fmt::format("    {:<14} {:>10} at {}, commit {} of its history{}", trend.metric,
                    format_value(trend, trend.series.points.back().value),
                    text_of(trends.commit_at(trend, count - 1)), count,
                    others == 0 ? "" : fmt::format(", in the fastest of {} runs", others + 1)));
    for (const ChangePoint& change : trend.findings.change_points) {
      add_line("      " + text_of(trends, trend, change));
    }
  }
  const Environment* environment = nullptr;
  for (const UnmeasuredCase& unmeasured : trends.unmeasured) {
    if (unmeasured.environment != environment)
      add_line("No longer measured on " + unmeasured.environment->label());
    environment = unmeasured.environment;
    add_line("  " + unmeasured.name);
    add_line("    " + text_of(trends, unmeasured));
  }
  return text;
}

std::string as_json(const Trends& trends, const Criteria& criteria) {
  json head = {{"schema", kTrendsSchema}, {"kind", "trends"}, {"threshold", criteria.threshold}};
  for (const UnmeasuredCase& unmeasured : trends.unmeasured) {
    head["lapses"].push_back({{"machine", unmeasured.environment->label()},
                              {"case", unmeasured.name},
                              {"status", name_of(unmeasured.kind)},
                              {"since", first_without_figure(trends, unmeasured).id},
                              {"reason", unmeasured.reason}});
  }
  std::vector<std::string> commit_texts;
  for (const Commit& commit : trends.timeline->commits) {
    commit_texts.push_back(unclosed({{"commit", commit.id}, {"date", commit.date}}));
    if (!commit.subject.empty()) head["subjects"][commit.id] = commit.subject;
  }
  std::string text = unclosed(head) + R"(,"series":[)";
  for (const Trend& trend : trends.series) {
    text += &trend == trends.series.data() ? "\n" : ",\n";
    append_json(trends, trend, commit_texts, text);
  }
  text += "\n]}\n";
  return text;
}

std::string as_action_benchmark(const Timeline& timeline) {
  const size_t newest = timeline.commits.size() - 1;
  std::set<std::string> machines;
  const Environment* chosen = nullptr;
  for (const Environment& environment : timeline.environments) {
    machines.insert(environment.machine);
    const CommitRuns& last = environment.commits.back();
    if (last.commit == newest &&
        (chosen == nullptr || last.runs.back() > chosen->commits.back().runs.back())) {
      chosen = &environment;
    }
  }
  if (machines.size() > 1) {
    throw InputError(
        fmt::format("choose one machine with --machine: {}", fmt::join(machines, ", ")));
  }
  json rows = json::array();
  for (const Trend& trend : gather_trends(timeline, {}).series) {
    if (chosen == nullptr || trend.environment != chosen || trend.series.commits.back() != newest)
      continue;
    // github-action-benchmark takes smaller to be better for a whole file, so it is given 1 - MRR,
    // and other counters for which higher is better are left out.
    const auto [value, low, high] = trend.series.points.back();
    json row = {{"name", trend.name},
                {"unit", "s"},
                {"value", value},
                {"range", fmt::format("± {:.3g}", (high - low) / 2)},
                {"extra", description_of(*trend.environment)}};
    if (trend.metric == kMrr) {
      row.update({{"name", trend.name + " (1 - MRR)"}, {"unit", "1 - MRR"}, {"value", 1 - value}});
    } else if (is_memory(trend)) {
      row.update({{"name", trend.name + " (peak memory)"}, {"unit", "bytes"}});
    } else if (trend.metric != kSeconds) {
      row.update({{"name", trend.name + " (" + trend.metric + ')'}, {"unit", trend.metric}});
    }
    if (trend.metric == kMrr || !trend.series.higher_is_better) rows.push_back(row);
  }
  return json_text(rows);
}

}  // namespace fastalign::compare
