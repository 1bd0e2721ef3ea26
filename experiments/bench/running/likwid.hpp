#pragma once

// Reads hardware counters through likwid-perfctr and the marker regions around the kernels.

#include "experiments/bench/cases/case.hpp"
#include "tuning/machine/topology.hpp"

#include <nlohmann/json_fwd.hpp>

#include <map>
#include <string>

namespace fastalign::bench {

/// Holds the CPU list for likwid-perfctr. Inside a cpuset, likwid reads that list as indices into
/// its own CPU order. We then set its affinity to the wanted CPUs, `confinement`, and tell it to
/// use them all.
struct CountedCpus {
  std::string list;
  std::vector<int> confinement;
};

/// Chooses a CPU for each thread, for likwid to pin and count on. Throws if there are more threads
/// than CPUs.
CountedCpus cpus_to_count(const Topology& topology, int threads);

inline constexpr const char* kAnyGroup = "auto";

/// Returns likwid's performance groups for this processor, or none if likwid cannot list them.
std::vector<std::string> performance_groups();

/// Returns the wanted likwid performance group. If a group for memory traffic is missing, returns
/// the closest one available. For any other missing group, throws an InputError that lists the
/// groups.
std::string choose_group(const std::string& wanted, const std::vector<std::string>& groups);

/// Returns why the likwid performance group cannot be counted on this machine, or an empty string.
std::string why_no_counters(const std::string& group);

/// Runs the case once more to count events, since markers would disturb the timed run. Returns the
/// counts by region, as a result row stores them under `likwid`. Throws std::runtime_error if
/// nothing was counted.
nlohmann::json count_events(const Case& benchmark, const std::string& group,
                            double timeout_seconds);

/// Returns the bytes per call of a region, for each memory level that has a data volume metric.
std::map<std::string, double> bytes_per_call(const nlohmann::json& region);

/// Parses the regions in the output of `likwid-perfctr -m -O`, and ignores other lines.
nlohmann::json parse_likwid(const std::string& csv);

}  // namespace fastalign::bench
