
#include <fastalign/experiments/bench/measure.hpp>
#include <fastalign/experiments/bench/worker.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/ranks/ranks.hpp>

#include <nlohmann/json.hpp>

namespace fastalign::bench {
namespace {

using nlohmann::json;

/// Passes the first rank's request to all. An empty one dismisses them.
std::string announced(std::string request) {
  meet_ranks();
  broadcast(request);
  return request;
}

json take_part(const Case& benchmark, const Kernels& kernels) {
  const std::unique_ptr<Network> team = current_network()->first(benchmark.ranks);
  if (!team) return {};
  const RankScope scope(team.get());
  try {
    together([&] { start_runtime(benchmark.threads); });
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
