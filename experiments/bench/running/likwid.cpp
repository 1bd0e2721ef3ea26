#include "experiments/bench/running/likwid.hpp"

#include "experiments/bench/running/worker.hpp"
#include "support/errors.hpp"
#include "support/optional_parts.hpp"
#include "support/process/process.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace fastalign::bench {
namespace {

using nlohmann::json;
using Fields = std::vector<std::string>;

constexpr const char* kProgram = "likwid-perfctr";
constexpr double kProbeSeconds = 60;

/// Splits a CSV line, and drops the empty fields that likwid pads its lines with.
Fields fields_of(const std::string& line) {
  Fields fields;
  std::istringstream stream(line);
  for (std::string field; std::getline(stream, field, ',');) fields.push_back(field);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

/// Parses the last `count` fields. likwid writes `-` or `nan` for what it could not compute.
json thread_values(const Fields& fields, size_t count) {
  json values = json::array();
  for (size_t index = fields.size() - count; index < fields.size(); ++index) {
    char* end = nullptr;
    const double value = std::strtod(fields[index].c_str(), &end);
    const bool is_number = !fields[index].empty() && *end == '\0' && std::isfinite(value);
    values.push_back(is_number ? json(value) : json());
  }
  return values;
}

double largest(const json& values) {
  double most = 0;
  for (const json& value : values) {
    if (value.is_number()) most = std::max(most, value.get<double>());
  }
  return most;
}

/// Says how likwid-perfctr ended, with the first line of its output that is not its banner.
std::string complaint(const Completion& completion) {
  std::string text = fmt::format("{} {}", kProgram,
                                 completion.timed_out         ? "ran out of time"
                                 : completion.failure.empty() ? "reported no region"
                                                              : completion.failure);
  std::istringstream lines(completion.output);
  for (std::string line; std::getline(lines, line);) {
    const bool is_banner =
        line.rfind("---", 0) == 0 || line.rfind("CPU ", 0) == 0 || line.rfind("INFO", 0) == 0;
    if (!line.empty() && !is_banner && line != "{}") return fmt::format("{}: {}", text, line);
  }
  return text;
}

/// Puts likwid-perfctr before the command.
void count_on(int threads, const std::vector<std::string>& flags, Command& command) {
  const CountedCpus counted = cpus_to_count(this_topology(), threads);
  command.cpus = counted.confinement;
  command.arguments.insert(command.arguments.begin(), flags.begin(), flags.end());
  command.arguments.insert(command.arguments.begin(), {kProgram, "-C", counted.list});
  command.capture_errors = true;
}

}  // namespace

CountedCpus cpus_to_count(const Topology& topology, int threads) {
  std::vector<int> cpus = spread_cpus(topology, threads);
  if (cpus.empty()) throw std::runtime_error("counters need a CPU for each thread");
  if (topology.is_whole) return {fmt::to_string(fmt::join(cpus, ",")), {}};
  return {threads == 1 ? "0" : fmt::format("0-{}", threads - 1), std::move(cpus)};
}

std::vector<std::string> performance_groups() {
  if (!why_left_out("likwid").empty()) return {};
  Command listing;
  listing.arguments = {kProgram, "-a"};
  listing.timeout_seconds = kProbeSeconds;
  listing.capture_errors = true;
  const Completion completion = run_child(listing);
  std::vector<std::string> groups;
  std::istringstream lines(completion.failure.empty() ? completion.output : "");
  bool is_below_heading = false;
  for (std::string line; std::getline(lines, line);) {
    std::string name;
    if (is_below_heading && std::istringstream(line) >> name) groups.push_back(name);
    is_below_heading = is_below_heading || line.rfind("---", 0) == 0;
  }
  return groups;
}

std::string choose_group(const std::string& wanted, const std::vector<std::string>& groups) {
  // These likwid groups are tried in order, since not every CPU has MEM: Zen 3 splits its memory
  // channels between two groups, and Zen 4 its reads from its writes.
  const std::vector<std::string> memory{"MEM_SP", "MEM", "MEMREAD", "MEM1", "L3", "FLOPS_SP"};
  const auto exists = [&](const std::string& name) {
    return std::find(groups.begin(), groups.end(), name) != groups.end();
  };
  const bool is_event_set = wanted.find(':') != std::string::npos;
  if (groups.empty()) return wanted == kAnyGroup ? memory.front() : wanted;
  if (is_event_set || exists(wanted)) return wanted;
  if (wanted == kAnyGroup || wanted.rfind("MEM", 0) == 0) {
    const auto found = std::find_if(memory.begin(), memory.end(), exists);
    if (found != memory.end()) return *found;
  }
  throw InputError(fmt::format("--counters {}: this processor's groups are {}", wanted,
                               fmt::join(groups, ", ")));
}

std::string why_no_counters(const std::string& group) {
  if (std::string why = why_left_out("likwid"); !why.empty()) return why;
  Command probe;
  probe.arguments = {"true"};
  count_on(1, {"-g", group}, probe);
  probe.timeout_seconds = kProbeSeconds;
  const Completion completion = run_child(probe);
  return completion.failure.empty() ? "" : complaint(completion);
}

json count_events(const Case& benchmark, const std::string& group, double timeout_seconds) {
  Command command = worker_command(Task::count, benchmark);
  // The worker's executable is named through our process id: under likwid-perfctr, /proc/self/exe
  // would be likwid itself, and likwid would split a real path that contains a space.
  command.arguments.front() = fmt::format("/proc/{}/exe", getpid());
  count_on(benchmark.threads, {"-g", group, "-m", "-O"}, command);
  // likwid pins the threads to the CPUs that it counts on, and OpenMP must not move them.
  for (const char* name : {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"}) {
    command.environment[name] = std::nullopt;
  }
  command.timeout_seconds = timeout_seconds;
  const Completion completion = run_child(command);
  json regions = parse_likwid(completion.output);
  if (!completion.failure.empty() || regions.empty()) {
    throw std::runtime_error(complaint(completion));
  }
  return regions;
}

std::map<std::string, double> bytes_per_call(const json& region) {
  // Among the data volumes of one memory level, the total has the shortest name: "Memory data
  // volume" rather than "Memory read data volume".
  std::map<std::string, std::string> totals;
  for (const auto& [metric, values] : region.at("metrics").items()) {
    if (metric.find(" data volume") == std::string::npos || !ends_with(metric, " [GBytes]"))
      continue;
    std::string& total = totals[metric.substr(0, metric.find(' '))];
    if (total.empty() || metric.size() < total.size()) total = metric;
  }
  std::map<std::string, double> bytes;
  for (const auto& [level, metric] : totals) {
    for (const json& value : region["metrics"][metric]) {
      if (!value.is_number()) continue;
      bytes[metric.substr(0, metric.rfind(" ["))] +=
          1e9 * value.get<double>() / std::max(region.value("calls", 1), 1);
    }
  }
  return bytes;
}

json parse_likwid(const std::string& csv) {
  constexpr std::string_view kRegion = "Region ";
  json regions = json::object();
  json* region = nullptr;
  std::string table;
  size_t threads = 0;
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line);) {
    const Fields fields = fields_of(line);
    if (fields.empty()) continue;
    const std::string& first = fields.front();
    if (first == "TABLE" || first == "STRUCT") {
      // The STAT tables are skipped, since they only summarise the per-thread values.
      const bool wanted = fields.size() > 2 && fields[1].rfind(kRegion, 0) == 0 &&
                          fields[2].find(" STAT") == std::string::npos;
      region = wanted ? &regions[fields[1].substr(kRegion.size())] : nullptr;
      if (wanted && region->is_null()) {
        *region = {
            {"calls", 0}, {"seconds", 0}, {"events", json::object()}, {"metrics", json::object()}};
      }
      threads = 0;
    } else if (first == "Region Info" || first == "Event" || first == "Metric") {
      table = first;
      threads = fields.size() - std::min<size_t>(fields.size(), first == "Event" ? 2 : 1);
    } else if (region != nullptr && threads > 0 && fields.size() > threads) {
      const json values = thread_values(fields, threads);
      if (table == "Metric") {
        const auto name_end = fields.end() - static_cast<std::ptrdiff_t>(threads);
        (*region)["metrics"][fmt::to_string(fmt::join(fields.begin(), name_end, ","))] = values;
      } else if (table == "Event") {
        // The key includes the counter, since the same event is counted on each memory channel.
        (*region)["events"][first + ':' + fields[1]] = values;
      } else if (first == "call count") {
        (*region)["calls"] = std::llround(largest(values));
      } else {
        (*region)["seconds"] = largest(values);
      }
    }
  }
  return regions;
}

}  // namespace fastalign::bench
