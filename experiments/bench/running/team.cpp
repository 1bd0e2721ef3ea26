#include "experiments/bench/cases/job_network.hpp"
#include "experiments/bench/running/measure.hpp"
#include "experiments/bench/running/worker.hpp"
#include "kernels/runtime/ranks.hpp"
#include "support/errors.hpp"

#include <nlohmann/json.hpp>

namespace fastalign::bench {
namespace {

using nlohmann::json;

/// Broadcasts the first rank's request. An empty request tells the other ranks to stop.
std::string announced(std::string request) {
  meet_ranks(job_network);
  broadcast(job_network, request);
  return request;
}

json take_part(Case benchmark, const Kernels& kernels) {
  const std::unique_ptr<Network> team = job_network->first(benchmark.ranks);
  if (!team) return {};
  team->longest_message = job_network->longest_message;
  benchmark.variant.network = team.get();
  try {
    together(team.get(), [&] { start_runtime(benchmark.threads); });
  } catch (const InputError& error) {
    return {{"skipped", error.what()}};
  }
  forget_peak_rss();
  return measure(benchmark, kernels);
}

}  // namespace

json measure_on_ranks(const Case& benchmark, const Kernels& kernels) {
  announced(encoded(benchmark));
  return take_part(benchmark, kernels);
}

void dismiss_ranks() { announced({}); }

void serve_cases(const Kernels& kernels) {
  for (std::string request; !(request = announced({})).empty();)
    take_part(decoded(request), kernels);
}

}  // namespace fastalign::bench
