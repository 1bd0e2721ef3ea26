#include "experiments/compare/render.hpp"

#include "experiments/bench/output/text.hpp"
#include "support/json_text.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kComparisonSchema = 1;

std::string percent(double change) {
  return change < 100 ? fmt::format("{:+.1f}%", 100 * change) : fmt::format("x{:.3g}", 1 + change);
}

std::string rounded_percent(double change) { return fmt::format("{:.0f}%", 100 * change); }

std::string verdict_text(const CaseComparison& one) {
  std::string text(name_of(one.verdict));
  if (one.memory.regressed) text += ", memory";
  if (one.mrr.regressed) text += ", MRR";
  for (const auto& [name, counter] : one.counters) text += counter.regressed ? ", counter" : "";
  if (one.accepted) text += ", accepted";
  return text;
}

/// Formats the cells for the baseline, current, change, interval and repetitions.
std::array<std::string, 5> figures_of(const CaseComparison& one) {
  return {one.baseline_seconds ? bench::format_seconds(*one.baseline_seconds) : "-",
          one.current_seconds ? bench::format_seconds(*one.current_seconds) : "-",
          one.change ? percent(*one.change) : "-",
          one.test ? percent(one.test->low) + " to " + percent(one.test->high) : "-",
          fmt::format("{}/{}", one.baseline_repetitions, one.current_repetitions)};
}

std::string summary_of(const Comparison& comparison) {
  std::map<Verdict, int> verdicts;
  int memory = 0;
  int mrr = 0;
  int counters = 0;
  int accepted = 0;
  for (const CaseComparison& one : comparison.cases) {
    ++verdicts[one.verdict];
    memory += one.memory.regressed ? 1 : 0;
    mrr += one.mrr.regressed ? 1 : 0;
    for (const auto& [name, counter] : one.counters) counters += counter.regressed ? 1 : 0;
    accepted += one.accepted ? 1 : 0;
  }
  std::vector<std::string> counts;
  counts.reserve(verdicts.size());
  for (const auto& [verdict, count] : verdicts) {
    counts.push_back(fmt::format("{} {}", count, name_of(verdict)));
  }
  if (memory > 0) counts.push_back(fmt::format("{} worse in memory", memory));
  if (mrr > 0) counts.push_back(fmt::format("{} worse in MRR", mrr));
  if (counters > 0) counts.push_back(counted(counters, "counter") + " worse");
  if (!comparison.unfinished.empty()) {
    counts.push_back(counted(comparison.unfinished.size(), "unfinished run"));
  }
  if (accepted > 0) counts.push_back(fmt::format("{} accepted", accepted));
  if (comparison.criteria.strict && !comparison.warnings.empty()) {
    counts.push_back(counted(comparison.warnings.size(), "warning") + " under --strict");
  }
  const Outcome outcome = comparison.outcome();
  std::string summary = fmt::format("{}: {}", heading_of(outcome), fmt::join(counts, ", "));
  if (outcome == Outcome::no_verdict) summary += ". No case has a time on both sides.";
  if (outcome == Outcome::undecided) {
    summary += fmt::format(". The smallest slowdown that it could have caught in every case is {}.",
                           rounded_percent(*comparison.detectable()));
  }
  return summary;
}

std::vector<std::string> notes_of(const CaseComparison& one) {
  std::vector<std::string> notes = one.notes;
  if (one.detectable) {
    notes.push_back(
        fmt::format("a slowdown below {} could go unseen", rounded_percent(*one.detectable)));
  }
  return notes;
}

std::string method_of(const Comparison& comparison) {
  return fmt::format("Threshold {:g}%{}, significance {:g} over all cases, {}.",
                     100 * comparison.criteria.threshold,
                     comparison.criteria.case_thresholds.empty() ? "" : " or the case's own",
                     comparison.criteria.alpha,
                     comparison.paired ? "interleaved pairs"
                                       : "separate runs (drift between them counts as change)");
}

/// Moves the failing benchmark cases to the front, so that the reader need not search a long table.
std::vector<CaseComparison> in_reading_order(std::vector<CaseComparison> cases) {
  std::stable_partition(cases.begin(), cases.end(), [](const auto& one) { return one.fails(); });
  return cases;
}

template <class T>
json or_null(const std::optional<T>& value) {
  return value ? json(*value) : json();
}

json json_of(const std::optional<Interval>& range) {
  return range ? json{range->low, range->high} : json();
}

json json_of(const CounterChange& counter) {
  return {{"baseline", or_null(counter.baseline)},
          {"current", or_null(counter.current)},
          {"regressed", counter.regressed}};
}

json json_of(const CaseComparison& one) {
  json object = {{"name", one.name},
                 {"verdict", name_of(one.verdict)},
                 {"fails", one.fails()},
                 {"baseline_seconds", or_null(one.baseline_seconds)},
                 {"current_seconds", or_null(one.current_seconds)},
                 {"baseline_range", json_of(one.baseline_range)},
                 {"current_range", json_of(one.current_range)},
                 {"accepted", one.accepted},
                 {"threshold", one.threshold},
                 {"baseline_repetitions", one.baseline_repetitions},
                 {"current_repetitions", one.current_repetitions},
                 {"change", or_null(one.change)},
                 {"interval", one.test ? json{one.test->low, one.test->high} : json()},
                 {"p_value", one.test ? json(one.test->p_value) : json()},
                 {"repetitions_needed", or_null(one.repetitions_needed)},
                 {"peak_rss_bytes", json_of(one.memory)},
                 {"mrr", json_of(one.mrr)},
                 {"detectable_slowdown", or_null(one.detectable)},
                 {"notes", one.notes}};
  if (one.step) {
    object["step"] = one.step->name;
    object["step_seconds"] = {{"baseline", one.step->before}, {"current", one.step->after}};
  }
  if (!one.tuning_differences.empty()) object["differences"] = as_json(one.tuning_differences);
  for (const auto& [name, counter] : one.counters) object["counters"][name] = json_of(counter);
  return object;
}

}  // namespace

std::string on_one_line(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return std::iscntrl(c); }, ' ');
  return text;
}

std::string code_span(const std::string& text) {
  std::string span = "`";
  for (const char c : on_one_line(text)) {
    if (c == '|') span += '\\';
    span += c == '`' ? '\'' : c;
  }
  return span + '`';
}

std::string as_text(const Comparison& comparison, bool with_warnings) {
  std::string text =
      fmt::format("Baseline: {}\nCurrent:  {}\n{}\n", on_one_line(comparison.baseline),
                  on_one_line(comparison.current), method_of(comparison));
  for (const std::string& warning : comparison.warnings) {
    if (with_warnings) text += "Warning: " + on_one_line(warning) + '\n';
  }
  constexpr std::string_view kRow = "{:1} {:<12} {:>8} {:>8} {:>7} {:>18} {:>7}  {}\n";
  text += '\n' + fmt::format(kRow, "", "verdict", "baseline", "current", "change", "interval",
                             "reps", "case");
  for (const CaseComparison& one : in_reading_order(comparison.cases)) {
    const auto [baseline, current, change, interval, repetitions] = figures_of(one);
    text += fmt::format(kRow, one.fails() ? "!" : "", verdict_text(one), baseline, current, change,
                        interval, repetitions, on_one_line(one.name));
    for (const std::string& note : notes_of(one)) text += "      " + on_one_line(note) + '\n';
  }
  return text + '\n' + summary_of(comparison) + '\n';
}

std::string as_markdown(const Comparison& comparison) {
  std::string text = fmt::format("### {}\n\n{} against {}. {}\n\n", summary_of(comparison),
                                 code_span(comparison.current), code_span(comparison.baseline),
                                 method_of(comparison));
  for (const std::string& warning : comparison.warnings) {
    text += "**Warning:** " + code_span(warning) + "\n\n";
  }
  text +=
      "| Case | Verdict | Baseline | Current | Change | Interval | Repetitions | Notes |\n"
      "|---|---|--:|--:|--:|--:|--:|---|\n";
  for (const CaseComparison& one : in_reading_order(comparison.cases)) {
    std::vector<std::string> notes = notes_of(one);
    std::transform(notes.begin(), notes.end(), notes.begin(), code_span);
    text += fmt::format("| {0} | {1}{2}{1} | {3} | {4} |\n", code_span(one.name),
                        one.fails() ? "**" : "", verdict_text(one),
                        fmt::join(figures_of(one), " | "), fmt::join(notes, "<br>"));
  }
  return text;
}

json as_json(const std::vector<Difference>& differences) {
  json object = json::object();
  for (const auto& [name, before, after] : differences) {
    object[name] = {{"baseline", before}, {"current", after}};
  }
  return object;
}

std::string as_json(const Comparison& comparison) {
  json cases = json::array();
  for (const CaseComparison& one : comparison.cases) cases.push_back(json_of(one));
  const Criteria& criteria = comparison.criteria;
  const json document = {{"schema", kComparisonSchema},
                         {"kind", "comparison"},
                         {"baseline", comparison.baseline},
                         {"current", comparison.current},
                         {"passed", exit_status_of(comparison.outcome()) == 0},
                         {"outcome", lower_case(heading_of(comparison.outcome()))},
                         {"detectable_slowdown", or_null(comparison.detectable())},
                         {"differences", as_json(comparison.differences)},
                         {"mean_change", or_null(comparison.mean_change())},
                         {"paired", comparison.paired},
                         {"criteria",
                          {{"threshold", criteria.threshold},
                           {"alpha", criteria.alpha},
                           {"memory_threshold", criteria.memory_threshold},
                           {"mrr_tolerance", criteria.mrr_tolerance},
                           {"filter", criteria.filter.text()},
                           {"strict", criteria.strict}}},
                         {"warnings", comparison.warnings},
                         {"cases", cases}};
  return json_text(document);
}

}  // namespace fastalign::compare
