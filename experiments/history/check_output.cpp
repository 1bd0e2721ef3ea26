#include "experiments/history/check.hpp"

#include "experiments/compare/render.hpp"
#include "experiments/history/trends_output.hpp"
#include "support/json_text.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kCheckSchema = 1;

std::optional<double> detectable_in_all(const HistoryCheck& check) {
  std::optional<double> largest;
  for (const Trend* trend : check.undecided)
    largest = std::max(largest, trend->findings.detectable);
  return largest;
}

/// Returns the line that sums up the check, with `commit` as the name of the newest commit.
std::string verdict_line(const HistoryCheck& check, const std::string& commit) {
  std::string line =
      fmt::format("{}: {} at {}, and {}", heading_of(check.outcome),
                  counted(check.regressions.size() + check.broken.size(), "regression"), commit,
                  counted(check.warnings.size(), "warning"));
  if (check.outcome == Outcome::no_verdict)
    line += ". No case has an earlier commit to compare with.";
  if (check.outcome == Outcome::undecided) {
    line += fmt::format(
        ". Noise, spikes or too few commits leave {} undecided. The smallest slowdown that this "
        "commit alone could have shown in every case is {:.0f}%.",
        counted(check.undecided.size(), "case"), 100 * *detectable_in_all(check));
  }
  return line;
}

std::vector<std::string> finding_lines(const HistoryCheck& check) {
  std::vector<std::string> lines;
  const auto add = [&](const char* start, const StandingChange& one) {
    lines.push_back(fmt::format("{}{} on {}: {} {}", start, one.trend->name,
                                one.trend->environment->label(), one.trend->metric,
                                text_of(*check.trends, *one.trend, one.change)));
  };
  for (const StandingChange& one : check.older) add("An older regression was never fixed: ", one);
  for (const StandingChange& one : check.regressions) add("Regression: ", one);
  for (const std::string& line : check.broken) lines.push_back("Regression: " + line);
  return lines;
}

json changes_json(const HistoryCheck& check, const std::vector<StandingChange>& changes) {
  json list = json::array();
  for (const auto& [trend, change] : changes) {
    list.push_back(json_of(*check.trends, *trend, change));
    list.back().update({{"machine", trend->environment->machine},
                        {"configuration", trend->environment->configuration},
                        {"case", trend->name},
                        {"metric", trend->metric}});
  }
  return list;
}

}  // namespace

std::string as_text(const HistoryCheck& check) {
  std::string text;
  for (const std::string& line : finding_lines(check)) text += on_one_line(line) + '\n';
  return text + on_one_line(verdict_line(check, text_of(check.trends->timeline->commits.back()))) +
         '\n';
}

std::string as_markdown(const HistoryCheck& check) {
  std::string text =
      "### " + verdict_line(check, code_span(text_of(check.trends->timeline->commits.back()))) +
      "\n\n";
  for (const std::string& line : finding_lines(check)) text += "- " + code_span(line) + '\n';
  for (const std::string& warning : check.warnings)
    text += "- **Warning:** " + code_span(warning) + '\n';
  return text;
}

std::string as_json(const HistoryCheck& check) {
  json undecided = json::array();
  for (const Trend* trend : check.undecided) {
    undecided.push_back({{"machine", trend->environment->machine},
                         {"configuration", trend->environment->configuration},
                         {"case", trend->name},
                         {"detectable_slowdown", *trend->findings.detectable}});
  }
  return json_text({{"schema", kCheckSchema},
                    {"kind", "check"},
                    {"commit", check.trends->timeline->commits.back().id},
                    {"passed", exit_status_of(check.outcome) == 0},
                    {"outcome", lower_case(heading_of(check.outcome))},
                    {"regressions", changes_json(check, check.regressions)},
                    {"broken", check.broken},
                    {"older", changes_json(check, check.older)},
                    {"undecided", undecided},
                    {"warnings", check.warnings}});
}

}  // namespace fastalign::compare
