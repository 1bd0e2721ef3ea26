#include "experiments/results/pooling.hpp"

#include "experiments/bench/output/rows.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>

namespace fastalign::compare {
namespace {

using nlohmann::json;

/// Returns the conditions that must agree between a benchmark case's repetitions but are not in its
/// name.
json conditions_of(const json& row) {
  json conditions{row.value("min_time", json()), row.at("problem").value("digest", json()),
                  row.value("/peer/overrides"_json_pointer, json())};
  for (const TuningParameter& parameter : tuning_parameters()) {
    conditions.push_back(row.value(std::string(parameter.name), json()));
  }
  return conditions;
}

/// Collects the labels that say which experiments a benchmark belongs to, such as its suites and
/// its ablation step, from all the result files that have the benchmark.
json labels_of(const std::vector<json>& parts) {
  json labels{{"suites", json::array()}, {"studies", json::array()}};
  for (const json& part : parts) {
    for (const char* key : {"suites", "studies"}) {
      for (const json& name : part[0].value(key, json::array())) {
        if (std::count(labels[key].begin(), labels[key].end(), name) == 0)
          labels[key].push_back(name);
      }
    }
    for (const char* key : {"rung", "paper", "settles_claim"}) {
      if (part[0].contains(key)) labels[key] = part[0][key];
    }
  }
  return labels;
}

json pooled_case(std::vector<json> parts, std::set<std::string>& warnings) {
  const json labels = labels_of(parts);
  // Of one benchmark's results from several files, failures sort first, so that they are never
  // hidden. Results of the accuracy experiment come next, since only they record the MRR after each
  // iteration, in their first repetition.
  const auto order = [](const json& part) {
    if (!bench::is_measured(part[0])) return part[0].contains("skipped") ? 3 : 0;
    return bench::is_in_study(part[0], "accuracy") ? 1 : 2;
  };
  std::stable_sort(parts.begin(), parts.end(),
                   [&](const json& a, const json& b) { return order(a) < order(b); });
  json rows = parts.front();
  for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
    if (!bench::is_measured(rows[0]) || !bench::is_measured((*part)[0])) continue;
    if (conditions_of((*part)[0]) != conditions_of(rows[0])) {
      warnings.insert(
          rows[0].value("name", "") +
          " has the repetitions of one file, since another had other graphs, settings or tuning");
      continue;
    }
    const int processes = rows.back().value("process", 0) + 1;
    for (json row : *part) {
      row["process"] = processes + row.value("process", 0);
      rows.push_back(row);
    }
  }
  for (size_t index = 0; index < rows.size(); ++index) {
    rows[index].update(labels);
    rows[index].update({{"repetitions", rows.size()}, {"repetition_index", index}});
  }
  return rows;
}

}  // namespace

json pooled_rows(const std::vector<json>& suites, std::set<std::string>& warnings) {
  std::vector<std::string> names;
  std::map<std::string, std::vector<json>> parts;
  for (const json& suite : suites) {
    std::set<std::string> begun;
    for (const json& row : suite) {
      const std::string name = row.at("name");
      if (parts.count(name) == 0) names.push_back(name);
      if (begun.insert(name).second) parts[name].emplace_back();
      parts[name].back().push_back(row);
    }
  }
  json rows = json::array();
  for (size_t index = 0; index < names.size(); ++index) {
    for (json& row : pooled_case(parts[names[index]], warnings)) {
      row["family_index"] = index;
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

}  // namespace fastalign::compare
