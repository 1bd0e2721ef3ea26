#include "experiments/history/machines.hpp"

#include "support/errors.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cctype>
#include <functional>

namespace fastalign::compare {
namespace {

constexpr const char* kDebugBuild = ", debug build";

/// Returns the words of `text` in lower case, each followed by a hyphen.
std::string slug_of(const std::string& text) {
  std::string slug;
  for (const unsigned char c : text + ' ') {
    if (std::isalnum(c) != 0) {
      slug += static_cast<char>(std::tolower(c));
    } else if (!slug.empty() && slug.back() != '-') {
      slug += '-';
    }
  }
  return slug;
}

/// Returns the readable description followed by a hash of the facts that tell machines apart.
std::string machine_id(const std::string& description, const std::string& facts) {
  // This uses FNV-1a, since std::hash may differ from one build to the next.
  std::uint32_t hash = 2166136261U;
  for (const unsigned char c : facts) hash = (hash ^ c) * 16777619U;
  return fmt::format("{}{:08x}", slug_of(description), hash);
}

/// Returns the hash of the hardware that ends a machine id. Two ids with the same hash differ only
/// in the host name, which an id includes if the result file names no CPU model.
std::string hash_in(const std::string& id) { return id.substr(id.rfind('-') + 1); }

/// Returns the ids of hosts that have measured several of the same commits as another host with the
/// same hardware. These are taken for permanent machines rather than throwaway CI hosts, so their
/// results are kept apart.
std::set<std::string> lasting_hosts(const std::vector<Run>& runs) {
  std::map<std::pair<std::string, std::string>, std::set<std::string>> hosts_of_commit;
  std::map<std::pair<std::string, std::string>, int> shared_commits;
  std::set<std::string> lasting;
  for (const Run& run : runs) {
    std::set<std::string>& hosts = hosts_of_commit[{hash_in(run.machine), run.commit}];
    if (hosts.count(run.machine) > 0) continue;
    for (const std::string& other : hosts) {
      if (++shared_commits[std::minmax(other, run.machine)] > 1)
        lasting.insert({other, run.machine});
    }
    hosts.insert(run.machine);
  }
  return lasting;
}

/// Keeps only the matching runs. If none matches, it keeps them all and returns false.
template <class Matches>
bool keep_matching(std::vector<Run>& runs, const Matches& matches) {
  if (std::none_of(runs.begin(), runs.end(), matches)) return false;
  runs.erase(std::remove_if(runs.begin(), runs.end(), std::not_fn(matches)), runs.end());
  return true;
}

}  // namespace

void identify_machine(const Results& results, const std::string& name, Run& run, History& history) {
  const auto fact = [&](const char* key, const std::string& otherwise) {
    const auto found = results.machine.find(key);
    return found == results.machine.end() ? otherwise : found->second;
  };
  const std::string model = fact("cpu", results.host.empty() ? "unknown" : results.host);
  const std::string plain =
      name.empty() ? fmt::format("{}, {} cores", model, fact("cores", fact("num_cpus", "unknown")))
                   : name;
  // Debug builds get their own machine id, so that their times are not mixed with optimised ones. A
  // debug Google Benchmark library counts too, since it may have been built along with the program.
  const bool apart = results.debug || results.debug_library;
  const auto id_for = [&](const std::string& description, const Facts& machine) {
    const std::string facts = name.empty() ? nlohmann::json(machine).dump() : name;
    return machine_id(description, facts + (apart ? "debug" : ""));
  };
  run.machine_description = plain + (results.debug ? kDebugBuild : "");
  run.machine = id_for(run.machine_description, results.machine);

  // Runs that release 0.1.0 stored may have another id for this machine: it hashed the SIMD target
  // too, and called a program a debug build if its Google Benchmark library was one.
  std::set<std::string> stored_ids;
  std::vector<std::string> targets{"AVX3_DL", "AVX3", "AVX2", "SSE4",    "SSSE3",   "SSE2",
                                   "NEON",    "SVE",  "SVE2", "SVE_256", "SVE2_128"};
  if (const auto own = results.build.find("simd_target"); own != results.build.end()) {
    targets.push_back(own->second);
  }
  for (const std::string& target : targets) {
    Facts machine = results.machine;
    machine["simd_target"] = target;
    stored_ids.insert(id_for(run.machine_description, machine));
  }
  const std::string mislabelled = apart ? id_for(plain + kDebugBuild, results.machine) : "";
  const auto is_stored = [&](const Run& old) { return stored_ids.count(old.machine) > 0; };
  const auto first = std::find_if(history.runs.begin(), history.runs.end(), is_stored);
  if (first != history.runs.end()) run.machine = first->machine;
  for (Run& old : history.runs) {
    if (!is_stored(old) && (old.machine != mislabelled || !old.build.empty())) continue;
    old.machine = run.machine;
    old.machine_description = run.machine_description;
  }
}

void pool_like_hosts(std::vector<Run>& runs) {
  const std::set<std::string> lasting = lasting_hosts(runs);
  std::map<std::string, std::set<std::string>> pools;
  for (const Run& run : runs) {
    if (lasting.count(run.machine) == 0) pools[hash_in(run.machine)].insert(run.machine);
  }
  for (Run& run : runs) {
    const std::string hash = hash_in(run.machine);
    if (lasting.count(run.machine) > 0 || pools[hash].size() < 2) continue;
    std::string& description = run.machine_description;
    description.replace(0, description.find(','), fmt::format("{} like hosts", pools[hash].size()));
    run.machine = "like-hosts-" + hash;
  }
}

void keep_machines(std::vector<Run>& runs, const std::string& name) {
  if (runs.empty()) throw InputError("the history is empty");
  std::string slug = slug_of(name);
  if (!slug.empty()) slug.pop_back();
  const auto is_called_so = [&](const Run& run) {
    const std::string& description = run.machine_description;
    return description == name || description.rfind(name + ", ", 0) == 0;
  };
  const auto is_spelled_so = [&](const Run& run) {
    return !slug.empty() && run.machine == slug + '-' + hash_in(run.machine);
  };
  const auto holds_it = [&](const Run& run) {
    return run.machine.find(slug.empty() ? name : slug) != std::string::npos;
  };
  const bool found = keep_matching(runs, is_called_so) || keep_matching(runs, is_spelled_so) ||
                     keep_matching(runs, holds_it);
  pool_like_hosts(runs);
  // pool_like_hosts() has just replaced the ids of CI hosts that have the same hardware by one
  // shared id. If the machine name that the user asked for matched no run before, try it on the new
  // ids.
  if (found || keep_matching(runs, holds_it)) return;
  std::set<std::string> ids;
  for (const Run& run : runs) ids.insert(run.machine);
  throw InputError(
      fmt::format("no machine's id holds '{}'; the history has: {}", name, fmt::join(ids, ", ")));
}

}  // namespace fastalign::compare
