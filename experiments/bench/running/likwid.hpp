#pragma once

// Hardware counters, through likwid-perfctr and the marker regions round the kernels.

#include "experiments/bench/cases/case.hpp"
#include "tuning/machine/topology.hpp"

#include <nlohmann/json_fwd.hpp>

#include <map>
#include <string>

namespace fastalign::bench {

/// Within a cpuset, likwid reads its list as places in an order of its own. So there it is confined
/// to the CPUs that are wanted, and told to take them all.
struct CountedCpus {
  std::string list;
  std::vector<int> confinement;
};

/// Throws if there are more threads than CPUs.
CountedCpus cpus_to_count(const Topology& topology, int threads);

inline constexpr const char* kAnyGroup = "auto";

/// Those that likwid has for this processor. Empty if it cannot say.
std::vector<std::string> performance_groups();

/// The one wanted, or for memory traffic the nearest that there is. Throws an InputError that lists
/// the groups.
std::string choose_group(const std::string& wanted, const std::vector<std::string>& groups);

/// Why the group cannot be counted on this machine, or an empty string.
std::string why_no_counters(const std::string& group);

/// Runs the case once more, apart from its timing, which markers would disturb. Gives the `likwid`
/// of a row. Throws std::runtime_error if nothing was counted.
nlohmann::json count_events(const Case& benchmark, const std::string& group,
                            double timeout_seconds);

/// The traffic of one call of a region, at each level that has a data volume among its metrics.
std::map<std::string, double> bytes_per_call(const nlohmann::json& region);

/// The regions in the output of `likwid-perfctr -m -O`. Other lines are passed over.
nlohmann::json parse_likwid(const std::string& csv);

}  // namespace fastalign::bench
