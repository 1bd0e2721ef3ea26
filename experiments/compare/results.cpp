#include <fastalign/experiments/compare/results.hpp>

#include <fastalign/experiments/bench/text.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/tuning/statistics.hpp>

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kNewestSchema = 1;

/// The rows of one case. Aggregates are by name, such as "mean".
struct Rows {
  std::vector<const json*> iterations;
  std::map<std::string, const json*> aggregates;
};

std::optional<double> number_at(const json& row, const char* key) {
  const auto found = row.find(key);
  if (found == row.end() || found->is_null()) return std::nullopt;
  return found->get<double>();
}

/// Zero for a time that is not a number.
double seconds_of(const json& row) {
  const double units = bench::units_per_second(row.value("time_unit", "ns"));
  return row.at("real_time").is_null() ? 0 : row.at("real_time").get<double>() * (1 / units);
}

/// We give the reason in `skipped`; Google Benchmark, from 1.8 on, gives it in `skip_message`.
std::string why_skipped(const json& row) {
  const json skipped = row.value("skipped", json(false));
  if (skipped == false) return "";
  const std::string reason =
      skipped.is_string() ? skipped.get<std::string>() : row.value("skip_message", "");
  return reason.empty() ? "no reason was given" : reason;
}

void add_row(const json& row, CaseResult& result) {
  if (row.value("error_occurred", false)) {
    result.error = row.value("error_message", "");
    if (result.error.empty()) result.error = "it reported an error";
  } else if (const std::string reason = why_skipped(row); !reason.empty()) {
    result.skipped = reason;
  } else if (const double seconds = seconds_of(row); seconds > 0) {
    result.seconds.push_back(seconds);
    if (const auto bytes = number_at(row, "peak_rss_bytes"))
      result.peak_rss_bytes.push_back(*bytes);
    if (const auto mrr = number_at(row, "mrr")) result.mrr.push_back(*mrr);
  } else {
    result.error = "its real_time is not a positive number";
  }
}

CaseResult case_of(const std::string& name, const Rows& rows) {
  CaseResult result;
  result.name = name;
  for (const json* row : rows.iterations) add_row(*row, result);
  if (!rows.iterations.empty()) return result;

  const auto mean = rows.aggregates.find("mean");
  const auto deviation = rows.aggregates.find("stddev");
  add_row(mean != rows.aggregates.end() ? *mean->second : *rows.aggregates.at("median"), result);
  if (result.measured() && mean != rows.aggregates.end() && deviation != rows.aggregates.end()) {
    // An aggregate's `iterations` counts the repetitions that went into it.
    result.aggregate = {result.seconds.front(), std::abs(seconds_of(*deviation->second)),
                        std::max(mean->second->value("iterations", 1), 1)};
    result.seconds.clear();
  }
  return result;
}

std::vector<CaseResult> cases_of(const json& benchmarks) {
  std::vector<std::string> names;
  std::map<std::string, Rows> rows;
  for (const json& row : benchmarks) {
    const bool is_aggregate = row.value("run_type", "") == "aggregate";
    const std::string aggregate = row.value("aggregate_name", "");
    // The others, such as cv, BigO and RMS, are not times.
    if (is_aggregate && aggregate != "mean" && aggregate != "median" && aggregate != "stddev") {
      continue;
    }
    const auto name = row.at(is_aggregate ? "run_name" : "name").get<std::string>();
    if (rows.count(name) == 0) names.push_back(name);
    if (is_aggregate) {
      rows[name].aggregates[aggregate] = &row;
    } else {
      rows[name].iterations.push_back(&row);
    }
  }
  std::vector<CaseResult> cases;
  for (const std::string& name : names) {
    const Rows& own = rows.at(name);
    if (own.iterations.empty() && own.aggregates.size() == own.aggregates.count("stddev")) {
      throw InputError(name + " has a deviation but no time");
    }
    cases.push_back(case_of(name, own));
  }
  return cases;
}

void copy_facts(const json& from, std::initializer_list<const char*> keys, Facts& to) {
  for (const char* key : keys) {
    if (const auto value = from.find(key); value != from.end()) {
      to[key] = value->is_string() ? value->get<std::string>() : value->dump();
    }
  }
}

void read_context(const json& context, Results& results) {
  if (const json schema = context.value("schema", json());
      schema.is_number() && schema > kNewestSchema) {
    throw InputError(fmt::format("its schema is {}, from a newer release; this one reads {}",
                                 schema.dump(), kNewestSchema));
  }
  results.host = context.value("host_name", "");
  results.date = context.value("date", "");

  // The clock rate and the size of memory are left out: they differ from one boot to the next.
  const json machine = context.value("machine", json());
  copy_facts(machine, {"cpu", "cores", "l1_bytes", "l2_bytes", "l3_bytes", "simd_target", "gpu"},
             results.machine);
  copy_facts(context, {"num_cpus"}, results.machine);
  if (context.contains("caches")) {
    std::vector<std::string> sizes;
    for (const json& cache : context.at("caches")) sizes.push_back(cache.at("size").dump());
    results.machine["caches"] = fmt::format("{}", fmt::join(sizes, "/"));
  }

  const json build = context.value("build", json());
  copy_facts(build, {"compiler", "flags", "type"}, results.build);
  copy_facts(machine, {"blas_kernel"}, results.build);
  copy_facts(context, {"pinning", "seed"}, results.build);
  if (build.is_object()) {
    const std::string commit = build.value("commit", "");
    if (commit != "unknown") results.commit = commit;
    results.dirty = build.value("dirty", false);
  }

  if (const json gate = context.value("gate", json()); gate.is_object()) {
    results.interleaving = {gate.at("id").get<std::string>(),
                            std::max(gate.at("looks").get<int>(), 1)};
  }
}

}  // namespace

int CaseResult::repetitions() const {
  return aggregate ? aggregate->repetitions : static_cast<int>(seconds.size());
}

double CaseResult::typical_seconds() const {
  return aggregate ? aggregate->mean_seconds : median(seconds);
}

const CaseResult* Results::find(const std::string& name) const {
  const auto found =
      std::find_if(cases.begin(), cases.end(), [&](const auto& one) { return one.name == name; });
  return found == cases.end() ? nullptr : &*found;
}

Results parse_results(const json& document, const std::string& source) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("cannot use {} as benchmark results: {}", source, cause));
  };
  if (!document.contains("benchmarks") || !document.at("benchmarks").is_array()) {
    throw refusal("it has no \"benchmarks\" list");
  }
  try {
    Results results;
    results.source = source;
    read_context(document.value("context", json::object()), results);
    results.cases = cases_of(document.at("benchmarks"));
    return results;
  } catch (const json::exception& error) {
    throw refusal(error.what());
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

Results read_results(const std::string& path) { return parse_results(read_document(path), path); }

std::vector<std::string> differences(const Facts& a, const Facts& b) {
  std::vector<std::string> phrases;
  for (const auto& [name, value] : a) {
    if (const auto other = b.find(name); other != b.end() && other->second != value) {
      phrases.push_back(fmt::format("{}: {} against {}", name, value, other->second));
    }
  }
  return phrases;
}

std::vector<std::string> machine_differences(const Results& a, const Results& b) {
  std::vector<std::string> phrases = differences(a.machine, b.machine);
  // Like nodes of a cluster can be compared, but without the CPU's model nothing shows them alike.
  const bool models_known = a.machine.count("cpu") > 0 && b.machine.count("cpu") > 0;
  if (!models_known && !a.host.empty() && !b.host.empty() && a.host != b.host) {
    phrases.push_back(fmt::format("host_name: {} against {}", a.host, b.host));
  }
  return phrases;
}

}  // namespace fastalign::compare
