#include "tuning/stored/entry.hpp"

#include "kernels/operations/backend.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <vector>

namespace fastalign {
namespace {

double doublings(Index nodes) { return std::log2(std::max(nodes, 1)); }

/// Returns log2(1 + mean degree). The 1 accounts for the SpMM's fixed cost for each row, which even
/// a node without neighbours has.
double degree_doublings(const ProblemShape& problem) {
  return std::log2(1 + (problem.degree1 + problem.degree2) / 2);
}

std::array<long, 3> class_of(const ProblemShape& problem) {
  return {std::lround(2 * doublings(problem.nodes1)), std::lround(2 * doublings(problem.nodes2)),
          std::lround(degree_doublings(problem))};
}

}  // namespace

std::string device_key(Device device) {
  const std::optional<Gpu> gpu = backend_of(device).gpu();
  return std::string(name_of(device)) + (gpu ? ":" + gpu->name : "");
}

TuningKey tuning_key(const Machine& machine, const Configuration& configuration, int threads) {
  return {machine, kernel_version(), device_key(configuration.device),
          std::string(name_of(configuration.precision)), threads};
}

bool same_machine(const Machine& a, const Machine& b) {
  return std::tie(a.cpu, a.l1_bytes, a.l2_bytes, a.l3_bytes, a.simd_target) ==
         std::tie(b.cpu, b.l1_bytes, b.l2_bytes, b.l3_bytes, b.simd_target);
}

bool operator==(const TuningKey& a, const TuningKey& b) {
  return same_machine(a.machine, b.machine) &&
         std::tie(a.kernel_version, a.device, a.precision, a.threads) ==
             std::tie(b.kernel_version, b.device, b.precision, b.threads);
}

ProblemShape shape_of(const ProblemSize& size) {
  return {size.nodes1, size.nodes2, static_cast<double>(size.nonzeros1) / std::max(size.nodes1, 1),
          static_cast<double>(size.nonzeros2) / std::max(size.nodes2, 1)};
}

bool same_class(const ProblemShape& a, const ProblemShape& b) { return class_of(a) == class_of(b); }

double size_factor(const ProblemShape& a, const ProblemShape& b) {
  const auto factor = [](double x, double y) {
    return std::max(x, y) / std::max(std::min(x, y), 1.0);
  };
  return std::max(factor(a.nodes1, b.nodes1), factor(a.nodes2, b.nodes2));
}

double distance(const ProblemShape& a, const ProblemShape& b) {
  return (std::abs(doublings(a.nodes1) - doublings(b.nodes1)) +
          std::abs(doublings(a.nodes2) - doublings(b.nodes2)) +
          std::abs(degree_doublings(a) - degree_doublings(b))) /
         2;
}

std::string describe(const Tuning& tuning) {
  std::vector<std::string> parts;
  for (const TuningParameter& parameter : parameters_in(tuning)) {
    parts.push_back(fmt::format("{} {}", parameter.name, tuning.*parameter.field));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string describe(const ProblemShape& problem) {
  return fmt::format("{} x {} nodes of degree {:.1f} and {:.1f}", problem.nodes1, problem.nodes2,
                     problem.degree1, problem.degree2);
}

std::string describe_setting(const TuningKey& key) {
  return fmt::format("{}, {}, {} thread{}", key.device, key.precision, key.threads,
                     key.threads == 1 ? "" : "s");
}

}  // namespace fastalign
