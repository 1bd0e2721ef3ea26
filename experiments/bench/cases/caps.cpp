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
    // Only other aligners get a default memory limit, since FastAlign checks its needs against its
    // device's memory.
    if (given.bytes == 0 && benchmark.is_peer()) benchmark.caps.bytes = standard.bytes;
  }
}

bool would_recur(const json& row, Caps caps) {
  // The default memory limit depends on the free memory, so limits within 10% count as equal.
  constexpr double kSameMemory = 1.1;
  const json exceeded = row.value("exceeded", json::object());
  const double limit = exceeded.value("limit", 0.0);
  if (exceeded.value("resource", "") == "memory") {
    return caps.bytes > 0 && caps.bytes <= kSameMemory * limit;
  }
  return caps.seconds > 0 && caps.seconds <= limit;
}

std::string why_hopeless(const Case& benchmark, const Case& other, const json& row) {
  // FastAlign estimates its memory before it runs, so a smaller problem that ran out of memory is a
  // reason to skip only another aligner. One that ran out of time is a reason for any aligner.
  const bool is_time = row.value("/exceeded/resource"_json_pointer, "") == "time";
  if (!(is_time || benchmark.is_peer()) || !would_recur(row, benchmark.caps)) return {};
  const ProblemSize size = expected_size(benchmark.problem);
  const ProblemSize smaller = expected_size(other.problem);
  Case moved = benchmark;
  moved.problem = other.problem;
  if (name_of(moved) != name_of(other) || benchmark.problem.graph != other.problem.graph ||
      smaller.nodes1 >= size.nodes1 || smaller.nodes2 > size.nodes2 ||
      smaller.nonzeros1 + smaller.nonzeros2 > size.nonzeros1 + size.nonzeros2) {
    return {};
  }
  return fmt::format("not tried, since it ran out of {} at {} nodes", is_time ? "time" : "memory",
                     smaller.nodes1);
}

}  // namespace fastalign::bench
