#include "experiments/results/cases.hpp"

#include "experiments/bench/output/text.hpp"
#include "support/errors.hpp"
#include "tuning/stored/entry.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <tuple>
#include <unordered_set>

namespace fastalign::compare {
namespace {

using nlohmann::json;

/// Holds the indices of one benchmark case's rows in the file. Aggregate rows are keyed by their
/// statistic, such as "mean".
struct CaseRows {
  std::string name;
  std::vector<size_t> iterations;
  std::map<std::string, size_t> aggregates;
};

/// Returns zero for a time that is not a number.
double seconds_of(const json& row) {
  const double units = bench::units_per_second(row.value("time_unit", "ns"));
  return row.at("real_time").is_null() ? 0 : row.at("real_time").get<double>() * (1 / units);
}

/// Returns why the row's benchmark case was skipped, or an empty string. FastAlign gives the reason
/// in `skipped`, and Google Benchmark from 1.8 on in `skip_message`. A numeric `skipped` is a
/// user's counter, and no skip.
std::string why_skipped(const json& row) {
  const json skipped = row.value("skipped", json());
  if (!skipped.is_string() && skipped != true) return "";
  const std::string reason =
      skipped.is_string() ? skipped.get<std::string>() : row.value("skip_message", "");
  return reason.empty() ? "no reason was given" : reason;
}

void add_steps(const json& row, CaseResult& result) {
  const auto steps = row.find("steps");
  if (steps == row.end() || !steps->is_array()) return;
  for (const json& step : *steps) {
    std::vector<double>& seconds = result.step_seconds[step.at("name")];
    seconds.resize(result.seconds.size());
    seconds.back() += step.at("seconds").get<double>();
  }
}

void add_repetition(const json& row, const std::vector<std::string>& counters, CaseResult& result) {
  result.seconds.push_back(seconds_of(row));
  if (row.contains("process")) result.processes.push_back(row.at("process"));
  for (const TuningParameter& parameter : tuning_parameters()) {
    const std::string key(parameter.name);
    if (row.contains(key)) result.tuning[key] = row.at(key).dump();
  }
  for (const std::string& counter : counters) {
    const auto value = row.find(counter);
    if (value != row.end() && !value->is_null()) result.counters[counter].push_back(*value);
  }
  add_steps(row, result);
}

CaseResult case_of_rows(const json& rows, const std::vector<size_t>& places,
                        const std::vector<std::string>& counters) {
  CaseResult result;
  size_t unmeasured = 0;
  for (const size_t place : places) {
    const json& row = rows[place];
    if (row.value("error_occurred", false)) {
      result.error = row.value("error_message", "");
      if (result.error.empty()) result.error = "it reported an error";
    } else if (const std::string reason = why_skipped(row); !reason.empty()) {
      result.skipped = reason;
      if (!result.error.empty()) continue;
    } else if (seconds_of(row) > 0) {
      add_repetition(row, counters, result);
      result.rows.push_back(place);
      continue;
    } else {
      result.error = "its real_time is not a positive number";
    }
    unmeasured = place;
  }
  if (!result.measured()) result.rows = {unmeasured};
  for (auto& [step, seconds] : result.step_seconds) seconds.resize(result.seconds.size());
  return result;
}

int repetitions_behind(const std::string& name, const json& mean) {
  // From Google Benchmark 1.5 on, an aggregate's `iterations` is the number of repetitions.
  if (mean.contains("run_type")) return std::max(mean.value("iterations", 1), 1);
  constexpr int kAssumedRepetitions = 3;
  constexpr std::string_view kRepeats = "/repeats:";
  int count = kAssumedRepetitions;
  if (const size_t place = name.find(kRepeats); place != std::string::npos) {
    std::from_chars(name.data() + place + kRepeats.size(), name.data() + name.size(), count);
  }
  return std::max(count, 1);
}

CaseResult case_of_aggregates(const json& rows, const CaseRows& own,
                              const std::vector<std::string>& counters) {
  const auto none = own.aggregates.end();
  const auto mean = own.aggregates.find("mean");
  const auto middle = own.aggregates.find("median");
  const auto deviation = own.aggregates.find("stddev");
  if (mean == none && middle == none) throw InputError(own.name + " has a deviation but no time");
  CaseResult result = case_of_rows(rows, {(middle != none ? middle : mean)->second}, counters);
  if (result.measured() && mean != none && deviation != none &&
      seconds_of(rows[mean->second]) > 0) {
    result.aggregate = {seconds_of(rows[mean->second]), result.seconds.front(),
                        std::abs(seconds_of(rows[deviation->second])),
                        repetitions_behind(own.name, rows[mean->second])};
    result.seconds.clear();
  }
  return result;
}

/// Holds the benchmark case that a result row belongs to, and the row's statistic, such as "mean",
/// if it is an aggregate.
struct RowName {
  std::string name;
  std::optional<std::string> aggregate;
};

/// Before 1.5, Google Benchmark marked an aggregate row only by a suffix such as _mean. A
/// benchmark's own name may have such a suffix too, but only aggregates come with both a _mean and
/// a _stddev.
RowName name_of_row(const json& row, const std::unordered_set<std::string>& all_names) {
  const std::string name = row.at("name");
  const std::string type = row.value("run_type", "");
  if (type == "aggregate" && row.contains("run_name")) {
    return {row.at("run_name"), row.value("aggregate_name", "")};
  }
  const auto is_aggregated = [&](const std::string& stem) {
    return all_names.count(stem + "_mean") > 0 && all_names.count(stem + "_stddev") > 0;
  };
  const size_t mark = name.rfind('_');
  if (type == "iteration" || mark == std::string::npos || is_aggregated(name)) return {name, {}};
  const std::string stem = name.substr(0, mark);
  const std::string suffix = name.substr(mark + 1);
  if (suffix == "BigO" || suffix == "RMS" || is_aggregated(stem)) return {stem, suffix};
  return {name, {}};
}

/// Identifies a benchmark case by its name and Google Benchmark's family and instance indices.
using CaseKey = std::tuple<std::string, int, int>;

}  // namespace

std::string numbered_name(const std::string& name, size_t occurrence) {
  return occurrence == 1 ? name : fmt::format("{} ({})", name, occurrence);
}

std::vector<CaseResult> cases_of(const json& rows, bool by_family,
                                 const std::vector<std::string>& counters) {
  std::unordered_set<std::string> all_names;
  for (const json& row : rows) all_names.insert(row.value("name", ""));
  std::vector<CaseRows> groups;
  std::map<CaseKey, std::vector<size_t>> groups_of_key;
  for (size_t place = 0; place < rows.size(); ++place) {
    const json& row = rows[place];
    const auto [name, aggregate] = name_of_row(row, all_names);
    // Aggregates such as cv, BigO and RMS are skipped, since they are not times.
    if (aggregate && aggregate != "mean" && aggregate != "median" && aggregate != "stddev")
      continue;
    std::vector<size_t>& own =
        groups_of_key[{name, by_family ? row.value("family_index", 0) : 0,
                       by_family ? row.value("per_family_instance_index", 0) : 0}];
    // In files without family_index, a benchmark's aggregate rows show where its rows end.
    const auto has_ended = [&, &kind = aggregate](const CaseRows& group) {
      return kind ? group.aggregates.count(*kind) > 0
                  : !group.aggregates.empty() && !group.iterations.empty();
    };
    if (own.empty() || (!row.contains("family_index") && has_ended(groups[own.back()]))) {
      own.push_back(groups.size());
      groups.push_back({name, {}, {}});
    }
    if (aggregate) {
      groups[own.back()].aggregates[*aggregate] = place;
    } else {
      groups[own.back()].iterations.push_back(place);
    }
  }

  std::vector<CaseResult> cases(groups.size());
  std::map<std::string, size_t> occurrences;
  for (const auto& [key, indices] : groups_of_key) {
    for (const size_t index : indices) {
      const CaseRows& own = groups[index];
      cases[index] = own.iterations.empty() ? case_of_aggregates(rows, own, counters)
                                            : case_of_rows(rows, own.iterations, counters);
      cases[index].name = numbered_name(own.name, ++occurrences[own.name]);
    }
  }
  return cases;
}

}  // namespace fastalign::compare
