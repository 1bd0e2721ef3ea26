
#include "experiments/bench/output/rows.hpp"
#include "experiments/bench/output/text.hpp"
#include "support/memory_limit.hpp"
#include "support/statistics.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace fastalign::bench {
namespace {

using nlohmann::json;

Line axis_order() {
  Line names{"kernel", "method", "preset"};
  for (const ModelParameter& parameter : model_parameters()) names.push_back(parameter.name);
  names.insert(names.end(), {"dataset", "graphs", "matrix", "graph", "size", "degree",
                             "anchor_ratio", "seed", "reorder", "width"});
  for (const Axis& axis : kernel_axes()) names.push_back(label_of(axis));
  names.insert(names.end(), {"ranks", "threads"});
  return names;
}

double mean(const std::vector<double>& values) { return trimmed_mean(values, 0); }

double standard_deviation(const std::vector<double>& values) {
  return estimate_mean(values, 0).standard_error * std::sqrt(values.size());
}

std::vector<double> values_of(const json& rows, const char* key) {
  std::vector<double> values;
  for (const json& row : rows) {
    if (row.contains(key)) values.push_back(row[key]);
  }
  return values;
}

std::vector<double> times_of(const json& rows) {
  std::vector<double> times;
  for (const json& row : rows) times.push_back(seconds_of(row));
  return times;
}

std::string time_of(const json& rows) {
  const std::vector<double> times = times_of(rows);
  std::string text = format_duration(median(times));
  if (times.size() < 2) return text;
  return fmt::format("{} ±{:.1f}%", text, 100 * standard_deviation(times) / mean(times));
}

std::string median_of(const json& rows, const char* key, int decimals) {
  const std::vector<double> values = values_of(rows, key);
  return values.empty() ? "" : fmt::format("{:.{}f}", median(values), decimals);
}

/// Formats the benchmark settings in `axes` as "name:value" words, leaving out those in `shared`.
std::string spell(const json& axes, const json& shared = json::object()) {
  Line words;
  for (const std::string& name : axis_order()) {
    if (!axes.contains(name) || shared.contains(name)) continue;
    const json& value = axes[name];
    words.push_back(
        fmt::format("{}:{}", name, value.is_string() ? value.get<std::string>() : value.dump()));
  }
  return fmt::to_string(fmt::join(words, " "));
}

json without(json axes, std::initializer_list<const char*> names) {
  for (const char* name : names) axes.erase(name);
  return axes;
}

/// Groups the result rows of the experiment `study` that agree on all settings except `ignored`.
/// The groups are in order of first appearance.
std::vector<json> groups_of(const json& rows, const std::string& study,
                            std::initializer_list<const char*> ignored = {}) {
  std::vector<json> groups;
  std::map<json, size_t> place_of;
  for (const json& row : rows) {
    if (!is_in_study(row, study) || !is_measured(row)) continue;
    const auto [place, is_new] = place_of.emplace(without(row.at("axes"), ignored), groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(row);
  }
  return groups;
}

json shared_axes(const std::vector<json>& groups) {
  json shared = groups[0][0].at("axes");
  for (const json& group : groups) {
    for (const std::string& name : axis_order()) {
      if (group[0].at("axes").value(name, json()) != shared.value(name, json())) shared.erase(name);
    }
  }
  return shared;
}

/// Formats a benchmark's speed-up over its baseline. That is the run with dense products in the
/// ablation, on one thread in thread scaling, and on one rank in strong scaling.
std::string speed_up(const json& rows, const std::vector<json>& cases, const std::string& study) {
  json baseline = rows[0].at("axes");
  if (study == "ablation") {
    baseline =
        without(baseline, {"candidates", "classes", "compression", "strip_height", "preload",
                           "solver_width", "sinkhorn_teams", "team_rows", "loads_in_flight"});
    baseline.update({{"products", "dense"}, {"fusion", "off"}, {"b_c", "auto"}});
  } else if (study == "threads") {
    baseline["threads"] = 1;
  } else if (study == "strong") {
    baseline.erase("ranks");
  } else {
    return {};
  }
  for (const json& other : cases) {
    if (other[0].at("axes") != baseline) continue;
    return fmt::format("{:.2f}x", median(times_of(other)) / median(times_of(rows)));
  }
  return {};
}

/// Returns the caveats on a result: that it is approximate, or that its dataset is only a
/// substitute for the paper's.
std::string remark_on(const json& row, const std::string& otherwise = "") {
  std::string remark = row.at("problem").value("stand_in", otherwise);
  if (!row.contains("approximate")) return remark;
  return remark.empty() ? "approximate" : "approximate; " + remark;
}

std::string study_table(const json& all_rows, const std::string& study) {
  const std::vector<json> cases = groups_of(all_rows, study);
  if (cases.empty()) return {};
  const json shared = shared_axes(cases);
  std::vector<Line> lines{{"", "median time", "speed-up", "GB/s", "GFLOP/s", "passes", "MPI s",
                           "MPI sent", "memory", "MRR", ""}};
  for (const json& rows : cases) {
    const json& first = rows[0];
    lines.push_back(
        {spell(first.at("axes"), shared), time_of(rows), speed_up(rows, cases, study),
         median_of(rows, "gb_per_second", 1), median_of(rows, "gflop_per_second", 1),
         median_of(rows, "passes", 1), median_of(rows, "communication_seconds", 3),
         first.contains("communication_bytes") ? format_bytes(first["communication_bytes"]) : "",
         format_bytes(rows.back().at("peak_rss_bytes")), median_of(rows, "mrr", 4),
         remark_on(first)});
  }
  return fmt::format("\n{}: {}\n{}", study, spell(shared), tabulate(lines));
}

std::string mean_and_deviation(const json& rows, const char* key) {
  const std::vector<double> values = values_of(rows, key);
  if (values.size() < 2) return fmt::format("{:.3f}", values.at(0));
  return fmt::format("{:.3f} ±{:.3f}", mean(values), standard_deviation(values));
}

std::string accuracy_table(const json& all_rows) {
  json first_repetitions = json::array();
  std::copy_if(
      all_rows.begin(), all_rows.end(), std::back_inserter(first_repetitions),
      [](const json& row) { return row.at("repetition_index") == 0 && row.contains("mrr"); });
  const std::vector<json> groups = groups_of(first_repetitions, "accuracy", {"seed"});
  if (groups.empty()) return {};
  const json shared = shared_axes(groups);
  std::vector<Line> lines{
      {"", "seeds", "Hits@10", "MRR", "recall", "paper's Hits@10", "paper's MRR", ""}};
  for (const json& seeds : groups) {
    const json& problem = seeds[0].at("problem");
    const json paper = seeds[0].value("paper", json::object());
    json reported = json::array();
    for (const json& method : paper.value("accuracy", json::array())) {
      if (method.at("method") == "FastAlign") reported.push_back(method);
    }
    std::string remark = remark_on(seeds[0], paper.value("difference", ""));
    if (problem.contains("chose_defaults")) {
      remark += fmt::format("{}our defaults were chosen on it", remark.empty() ? "" : "; ");
    }
    lines.push_back({spell(without(seeds[0].at("axes"), {"seed"}), shared),
                     std::to_string(seeds.size()), mean_and_deviation(seeds, "hits_at_10"),
                     mean_and_deviation(seeds, "mrr"), median_of(seeds, "candidate_recall", 3),
                     median_of(reported, "hits_at_10", 3), median_of(reported, "mrr", 3), remark});
  }
  return "\naccuracy, as mean ± standard deviation over seeds\n" + tabulate(lines);
}

/// Returns a table with a line for each method on each problem, whether or not it finished.
std::string peers_table(const json& all_rows) {
  const std::vector<json> cases = groups_of(all_rows, "peers");
  const auto setting_of = [](const json& row) {
    json setting = without(row.at("axes"), {"method", "preset", "ranks"});
    for (const Axis* axis : our_own_axes()) setting.erase(label_of(*axis));
    return setting;
  };
  std::vector<json> firsts;
  for (const json& row : all_rows) {
    if (is_in_study(row, "peers") && row.at("repetition_index") == 0 &&
        (!row.contains("skipped") || row.contains("exceeded"))) {
      firsts.push_back(json::array({row}));
    }
  }
  if (firsts.empty()) return {};
  const json shared = shared_axes(firsts);
  // Row labels omit the settings that all rows share, and FastAlign's own settings that have only
  // one value.
  json unsaid = shared;
  for (const char* name : {"products", "fusion", "b_c"}) {
    std::set<json> values{json()};
    for (const json& first : firsts) values.insert(first[0].at("axes").value(name, json()));
    if (values.size() <= 2) unsaid[name] = true;
  }
  std::vector<Line> lines{
      {"", "median time", "over ours", "over preset", "memory", "Hits@10", "MRR", ""}};
  const bool has_matchings = std::any_of(firsts.begin(), firsts.end(), [](const json& first) {
    return first[0].contains("one_to_one_accuracy");
  });
  if (has_matchings) lines[0].insert(lines[0].end() - 1, "one-to-one");
  for (const json& first : firsts) {
    const json& row = first[0];
    Line& line = lines.emplace_back(lines.front().size());
    line[0] = spell(row.at("axes"), unsaid);
    const auto rows =
        std::find_if(cases.begin(), cases.end(), [&](const json& one) { return one[0] == row; });
    if (rows == cases.end()) {
      line.back() = row.value("skipped", "FAILED");
      continue;
    }
    line = {line[0],
            time_of(*rows),
            "",
            "",
            format_bytes(rows->back().at("peak_rss_bytes")),
            median_of(*rows, "hits_at_10", 4),
            median_of(*rows, "mrr", 4),
            remark_on(row)};
    if (has_matchings) {
      const char* key = "one_to_one_accuracy";
      line.insert(line.end() - 1, row.contains(key) ? median_of(*rows, key, 4) : "");
    }
    for (const json& ours : cases) {
      if (row.at("kind") != "peer" || ours[0].at("kind") == "peer" ||
          setting_of(ours[0]) != setting_of(row))
        continue;
      std::string& ratio = line[ours[0].at("axes").contains("preset") ? 3 : 2];
      if (ratio.empty())
        ratio = fmt::format("{:.1f}x", median(times_of(*rows)) / median(times_of(ours)));
    }
  }
  return fmt::format("\npeers: {}\n{}", spell(shared), tabulate(lines));
}

}  // namespace

std::string outcome_of(const json& rows) {
  const json& first = rows.at(0);
  if (first.contains("skipped")) return "skipped: " + first["skipped"].get<std::string>();
  if (!is_measured(first)) return "FAILED: " + first.at("error_message").get<std::string>();
  std::string text =
      fmt::format("{}, {}", time_of(rows), format_bytes(rows.back().at("peak_rss_bytes")));
  if (first.contains("mrr")) text += ", MRR " + median_of(rows, "mrr", 4);
  if (const std::string remark = remark_on(first); !remark.empty()) text += ", " + remark;
  return text;
}

std::string summary_of(const json& results) {
  const json& context = results.at("context");
  const json& rows = results.at("benchmarks");
  const json& machine = context.at("machine");
  std::string text =
      fmt::format("{}, {}{}\n", machine.value("cpu", ""), machine.value("simd_target", ""),
                  machine.contains("gpu") ? ", " + machine.value("gpu", "") : "");
  for (const json& rates : context.at("calibration")) {
    text += fmt::format("  device:{} threads:{}  triad {:.1f} GB/s, GEMM {:.0f} GFLOP/s in f32\n",
                        rates.value("device", "cpu"), rates.value("threads", 0),
                        rates.value("bytes_per_second", 0.0) / 1e9,
                        rates.value("flops_per_second_f32", 0.0) / 1e9);
  }
  std::set<std::string> shown_studies{"accuracy", "peers", "scaling"};
  for (const json& row : rows) {
    for (const json& study : row.at("studies")) {
      if (shown_studies.insert(study).second) text += study_table(rows, study);
    }
  }
  text += study_table(rows, "scaling");
  for (const json& fit : results.at("fits")) {
    text += fmt::format("  time grows as size^{:.2f} for {}\n", fit.value("time_exponent", 0.0),
                        spell(fit.at("axes")));
  }
  text += study_table(rows, "accuracy") + accuracy_table(rows) + peers_table(rows);

  std::map<std::string, int> skips;
  std::string failures;
  for (const json& row : rows) {
    if (row.contains("skipped")) ++skips[row["skipped"]];
    if (row.contains("error_occurred")) {
      failures +=
          fmt::format("FAILED {}: {}\n", row.value("name", ""), row.value("error_message", ""));
    }
  }
  if (!skips.empty() || !failures.empty()) text += '\n';
  for (const auto& [reason, count] : skips) text += fmt::format("{} skipped: {}\n", count, reason);
  return text + failures;
}

}  // namespace fastalign::bench
