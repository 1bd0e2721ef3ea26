#include "tuning/stored/entry_json.hpp"

#include <nlohmann/json.hpp>

#include <limits>
#include <stdexcept>
#include <type_traits>

namespace fastalign {
namespace {

using Json = nlohmann::ordered_json;

/// Reads a number and checks that it fits. The JSON library would turn both 32.5 and 2³² + 32 into
/// 32.
template <class Number>
Number number_at(const Json& object, const std::string& name) {
  const Json& value = object.at(name);
  const bool fits = (std::is_integral_v<Number> ? value.is_number_integer() : value.is_number()) &&
                    value.get<double>() >= 0 &&
                    value.get<double>() < static_cast<double>(std::numeric_limits<Number>::max());
  if (!fits) throw std::runtime_error("'" + name + "' is not a valid number");
  return value.get<Number>();
}

TuningKey parse_key(const Json& entry) {
  const Json& machine = entry.at("machine");
  TuningKey key;
  key.machine.cpu = machine.at("cpu").get<std::string>();
  key.machine.l1_bytes = number_at<std::int64_t>(machine, "l1_bytes");
  key.machine.l2_bytes = number_at<std::int64_t>(machine, "l2_bytes");
  key.machine.l3_bytes = number_at<std::int64_t>(machine, "l3_bytes");
  key.machine.simd_target = machine.at("simd_target").get<std::string>();
  key.kernel_version = number_at<int>(entry, "kernel_version");
  key.device = entry.at("device").get<std::string>();
  key.precision = entry.at("precision").get<std::string>();
  key.threads = number_at<int>(entry, "threads");
  return key;
}

Tuning parse_tuning(const Json& values) {
  if (!values.is_object()) throw std::runtime_error("'tuning' is not an object");
  Tuning tuning;
  for (const TuningParameter& parameter : tuning_parameters()) {
    const std::string name(parameter.name);
    tuning.*parameter.field = values.contains(name) ? number_at<int>(values, name) : 0;
  }
  return with_solver_width(tuning);
}

}  // namespace

Json json_of(const Machine& machine) {
  return {{"cpu", machine.cpu},
          {"l1_bytes", machine.l1_bytes},
          {"l2_bytes", machine.l2_bytes},
          {"l3_bytes", machine.l3_bytes},
          {"simd_target", machine.simd_target}};
}

Json json_of(const TuningKey& key) {
  return {{"machine", json_of(key.machine)},
          {"kernel_version", key.kernel_version},
          {"device", key.device},
          {"precision", key.precision},
          {"threads", key.threads}};
}

Json json_of(const ProblemShape& problem) {
  return {{"n1", problem.nodes1},
          {"n2", problem.nodes2},
          {"degree1", problem.degree1},
          {"degree2", problem.degree2}};
}

Json json_of(const Tuning& tuning) {
  Json values = Json::object();
  for (const TuningParameter& parameter : parameters_in(tuning)) {
    values[std::string(parameter.name)] = tuning.*parameter.field;
  }
  return values;
}

Json json_of(const TuningEntry& entry) {
  Json object = json_of(entry.key);
  object["problem"] = json_of(entry.problem);
  object["tuning"] = json_of(entry.tuning);
  object["speedup"] = entry.speedup;
  object["complete"] = entry.complete;
  object["date"] = entry.date;
  if (entry.busy) object["busy"] = true;
  return object;
}

TuningEntry parse_entry(const Json& entry) {
  const Json& problem = entry.at("problem");
  TuningEntry parsed;
  parsed.key = parse_key(entry);
  parsed.problem = {number_at<Index>(problem, "n1"), number_at<Index>(problem, "n2"),
                    number_at<double>(problem, "degree1"), number_at<double>(problem, "degree2")};
  parsed.tuning = parse_tuning(entry.at("tuning"));
  parsed.speedup = number_at<double>(entry, "speedup");
  parsed.complete = entry.at("complete").get<bool>();
  parsed.date = entry.at("date").get<std::string>();
  parsed.busy = entry.value("busy", false);
  return parsed;
}

}  // namespace fastalign
