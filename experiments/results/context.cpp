#include "experiments/results/context.hpp"

#include "support/errors.hpp"
#include "support/other_load.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kNewestSchema = 1;
/// This stands for the version of Google Benchmark in files that have none, since it has written
/// its version only since 1.8.4.
constexpr const char* kUnversionedLibrary = "before 1.8.4";

std::optional<double> number_at(const json& row, const char* key) {
  const auto found = row.find(key);
  if (found == row.end() || found->is_null()) return std::nullopt;
  return found->get<double>();
}

void copy_facts(const json& from, std::initializer_list<const char*> keys, Facts& to) {
  for (const char* key : keys) {
    if (const auto value = from.find(key); value != from.end()) {
      to[key] = value->is_string() ? value->get<std::string>() : value->dump();
    }
  }
}

std::string why_busy(const json& context) {
  const double cpus = number_at(context, "num_cpus").value_or(0);
  const std::optional<double> others = number_at(context, "other_load");
  if (others && is_busy(*others, cpus)) {
    return fmt::format("other work kept {:.1f} of its {:g} CPUs busy", *others, cpus);
  }
  const json loads = context.value("load_avg", json());
  if (cpus <= 0 || !loads.is_array() || loads.empty() || !loads[0].is_number()) return {};
  // The load average must be high to count as a busy machine, since it still includes whatever ran
  // just before the benchmarks, such as the build.
  const double limit = others ? 1.5 * cpus + 1 : std::max(1.5, 0.75 * cpus);
  if (loads[0] <= limit) return {};
  return fmt::format("its load average was {:.1f} on {:g} CPUs", loads[0].get<double>(), cpus);
}

Facts machine_of(const json& context) {
  // The clock rate and the size of memory are left out: they differ from one boot to the next.
  Facts facts;
  copy_facts(context.value("machine", json()),
             {"cpu", "cores", "l1_bytes", "l2_bytes", "l3_bytes", "gpu"}, facts);
  copy_facts(context, {"num_cpus"}, facts);
  if (context.contains("caches")) {
    std::vector<std::string> sizes;
    for (const json& cache : context.at("caches")) sizes.push_back(cache.at("size").dump());
    facts["caches"] = fmt::format("{}", fmt::join(sizes, "/"));
  }
  return facts;
}

Facts build_of(const json& context) {
  // Other programs may give compiler, flags and build_type through --benchmark_context.
  Facts facts;
  copy_facts(context, {"compiler", "flags", "build_type", "library_version", "pinning", "seed"},
             facts);
  if (auto type = facts.extract("build_type")) facts["type"] = type.mapped();
  if (!context.contains("schema")) facts.emplace("library_version", kUnversionedLibrary);
  copy_facts(context.value("machine", json()), {"simd_target", "blas_kernel"}, facts);
  const json build = context.value("build", json());
  copy_facts(build, {"compiler", "flags", "type"}, facts);
  if (const auto libraries = build.find("libraries"); libraries != build.end()) {
    for (const auto& library : libraries->items()) {
      copy_facts(*libraries, {library.key().c_str()}, facts);
    }
  }
  return facts;
}

bool is_debug_build(const Facts& build) {
  const auto holds = [&](const char* fact, const char* part) {
    const auto found = build.find(fact);
    return found != build.end() && lower_case(found->second).find(part) != std::string::npos;
  };
  return holds("type", "debug") || holds("flags", "-o0") || holds("flags", "-fsanitize");
}

/// Says whether the build's version of Google Benchmark divides times by the thread count. Returns
/// nothing for our own files, and for a version such as v0.0.0, which a library built outside its
/// repository reports.
std::optional<bool> divides_by_threads(const Facts& build) {
  const auto found = build.find("library_version");
  if (found == build.end()) return std::nullopt;
  if (found->second == kUnversionedLibrary) return true;
  std::string_view version = found->second;
  if (starts_with(version, "v")) version.remove_prefix(1);
  if (version.size() < 3 || version[1] != '.' || version[0] == '0') return std::nullopt;
  int minor = 0;
  std::from_chars(version.data() + 2, version.data() + version.size(), minor);
  return version[0] == '1' && minor < 9;
}

}  // namespace

Results results_with_context(const json& context) {
  if (const json schema = context.value("schema", json());
      schema.is_number() && schema > kNewestSchema) {
    throw InputError(fmt::format("its schema is {}, from a newer release; this one reads {}",
                                 schema.dump(), kNewestSchema));
  }
  Results results;
  results.host = context.value("host_name", "");
  results.date = context.value("date", "");
  results.graphs_digest = context.value("graphs_digest", "");
  results.machine = machine_of(context);
  results.build = build_of(context);
  if (const json build = context.value("build", json()); build.is_object()) {
    if (const std::string commit = build.value("commit", ""); commit != "unknown") {
      results.commit = commit;
    }
    results.dirty = build.value("dirty", false);
    if (const std::string id = build.value("id", ""); id != "unknown") results.build_id = id;
  }
  // In Google Benchmark's result files, library_build_type says how that library was built. In
  // FastAlign's own, which have a "schema" key, it says how the whole program was built.
  const bool ours = context.contains("schema");
  if (!ours) results.executable = context.value("executable", "");
  results.debug_library = context.value("library_build_type", "") == "debug";
  results.debug = is_debug_build(results.build) || (ours && results.debug_library);
  results.unfinished = context.value("complete", json()) == false;
  results.busy = why_busy(context);
  if (const json gate = context.value("gate", json()); gate.is_object()) {
    results.interleaving = {gate.at("id").get<std::string>(),
                            std::max(gate.at("looks").get<int>(), 1)};
  }
  return results;
}

std::vector<Difference> differences(const Facts& before, const Facts& after) {
  std::vector<Difference> found;
  for (const auto& [name, value] : before) {
    if (const auto other = after.find(name); other != after.end() && other->second != value) {
      found.push_back({name, value, other->second});
    }
  }
  return found;
}

std::string text_of(const std::vector<Difference>& differences) {
  std::string text;
  for (const auto& [name, before, after] : differences) {
    text += fmt::format("{}{}: {} against {}", text.empty() ? "" : "; ", name, before, after);
  }
  return text;
}

std::vector<Difference> machine_differences(const Results& a, const Results& b) {
  std::vector<Difference> found = differences(a.machine, b.machine);
  // Different hosts count as the same machine only if both files name the CPU model, since
  // otherwise we cannot tell that they are identical.
  const bool models_known = a.machine.count("cpu") > 0 && b.machine.count("cpu") > 0;
  if (!models_known && !a.host.empty() && !b.host.empty() && a.host != b.host) {
    found.push_back({"host_name", a.host, b.host});
  }
  return found;
}

double thread_time_factor(const std::string& case_name, const Facts& from, const Facts& to) {
  constexpr std::string_view kThreads = "/threads:";
  const size_t place = case_name.rfind(kThreads);
  if (place == std::string::npos) return 1;
  const std::optional<bool> divided = divides_by_threads(from);
  const std::optional<bool> divides = divides_by_threads(to);
  if (!divided || !divides || divided == divides) return 1;
  int threads = 1;
  std::from_chars(case_name.data() + place + kThreads.size(), case_name.data() + case_name.size(),
                  threads);
  threads = std::max(threads, 1);
  return *divided ? threads : 1.0 / threads;
}

}  // namespace fastalign::compare
