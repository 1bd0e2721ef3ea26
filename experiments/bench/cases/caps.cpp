#include "experiments/bench/cases/caps.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace fastalign::bench {

using nlohmann::json;

void set_caps(std::vector<Case>& cases, Caps given) {
  constexpr double kHour = 3600;
  constexpr double kShareOfMemory = 0.9;
  const Caps standard{kHour, kShareOfMemory * available_memory().bytes};
  for (Case& benchmark : cases) {
    benchmark.caps = given;
    if (benchmark.method.empty()) continue;
    if (given.seconds == 0) benchmark.caps.seconds = standard.seconds;
    // Our own cases are held to the memory of their device anyway.
    if (given.bytes == 0 && benchmark.is_peer()) benchmark.caps.bytes = standard.bytes;
  }
}

bool would_recur(const json& row, Caps caps) {
  // The default cap moves a little with the memory that is free.
  constexpr double kSameMemory = 1.1;
  const json exceeded = row.value("exceeded", json::object());
  const double limit = exceeded.value("limit", 0.0);
  if (exceeded.value("resource", "") == "memory") {
    return caps.bytes > 0 && caps.bytes <= kSameMemory * limit;
  }
  return caps.seconds > 0 && caps.seconds <= limit;
}

std::string why_hopeless(const Case& benchmark, const json& row) {
  if (!benchmark.is_peer() || !would_recur(row, benchmark.caps)) return {};
  Case smaller = benchmark;
  smaller.problem.size = row.at("axes").value("size", 0);
  if (smaller.problem.size >= benchmark.problem.size || row.at("name") != name_of(smaller)) {
    return {};
  }
  return fmt::format("not tried, since it ran out of {} at {} nodes",
                     row["exceeded"].value("resource", ""), smaller.problem.size);
}

}  // namespace fastalign::bench
