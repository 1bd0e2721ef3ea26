#include "experiments/bench/running/checks.hpp"

#include "experiments/data/generators.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "pipeline/problem/anchors.hpp"
#include "support/optional_parts.hpp"
#include "support/random.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <stdexcept>

namespace fastalign::bench {
namespace {

/// Returns the L1 distance from the exact plan that docs/model.md allows in each precision.
double plan_tolerance(Precision precision) {
  if (precision == Precision::f64) return 1e-6;
  return precision == Precision::f32 ? 1e-3 : 2e-2;
}

/// Returns the MRRs that independent implementations of the model reach with default parameters.
const std::map<std::string, double>& known_mrr() {
  static const std::map<std::string, double> values{{"cora", 0.9995},
                                                    {"acm-dblp", 0.796},
                                                    {"acm-dblp-plain", 0.701},
                                                    {"douban", 0.821},
                                                    {"foursquare-twitter", 0.415},
                                                    {"phone-email", 0.554},
                                                    {"arxiv", 0.844},
                                                    {"dbp15k", 0.964},
                                                    {"dbp15k-plain", 0.79},
                                                    {"isobase", 0.819}};
  return values;
}

/// Returns a lower bound on the MRR, well below what the model reaches and over ten times what
/// guessing does, or zero if none is known.
double least_mrr(const ProblemSource& source) {
  if (source.is_own()) return 0;
  // The bound is low for the "mice" dataset, since `--schedule fixed` makes poor use of its edge
  // weights.
  if (source.dataset == "mice") return 0.1;
  if (!source.dataset.empty()) return source.dataset == "srprs" ? 0.4 : 0.5;
  if (source.size < 200 || source.degree < 8 || source.degree > source.size / 10.0) return 0;
  return source.graph == "er" ? 0.9 : 0.8;
}

/// Builds a small test problem from a graph and the subgraph of its first nodes. The two node
/// counts differ, so that a wrongly transposed matrix is caught. At every SpMM block width, each
/// count gives at least one whole column block and a partial one.
Problem reference_problem(bool with_attributes) {
  constexpr Index kNodes1 = 293;
  constexpr Index kNodes2 = 269;
  constexpr Index kAttributes = 5;
  Problem problem;
  problem.graph1 = power_law(kNodes1, 10, 0);
  const SparseMatrix& adjacency = problem.graph1.adjacency;
  std::vector<Edge> edges;
  for (Index node = 0; node < kNodes2; ++node) {
    problem.truth.push_back({node, node});
    for (Offset k = adjacency.offsets[node]; k < adjacency.offsets[node + 1]; ++k) {
      if (adjacency.columns[k] < node) edges.push_back({node, adjacency.columns[k]});
    }
  }
  problem.graph2 = make_graph(kNodes2, edges);
  problem.anchors = draw_anchors(problem.truth, 0.2, 0);
  if (with_attributes) {
    for (Graph* graph : {&problem.graph1, &problem.graph2}) {
      Random random(0);
      graph->attributes = {kAttributes, std::vector<double>(Offset{graph->nodes()} * kAttributes)};
      for (double& value : graph->attributes.values) value = random.fraction();
    }
  }
  return problem;
}

/// Returns the L1 distance between two plans. The rows of `b` may be spread over MPI ranks.
double l1_distance(const Plan& a, const Plan& b) {
  double distance = 0;
  std::vector<double> row_a;
  std::vector<double> row_b;
  for (Index row = 0; row < a.rows(); ++row) {
    if (!b.holds(row)) continue;
    a.read_row(row, row_a);
    b.read_row(row, row_b);
    for (size_t j = 0; j < row_a.size(); ++j) distance += std::abs(row_a[j] - row_b.at(j));
  }
  return sum_over_ranks(b.network(), distance);
}

std::string require_within(double distance, double tolerance, const std::string& what) {
  if (distance <= tolerance) return fmt::format("{}: {:.2g} ≤ {:g}", what, distance, tolerance);
  throw std::runtime_error(
      fmt::format("{} is {:.3g}, but must be at most {:g}", what, distance, tolerance));
}

std::string require_at_least(double mrr, double least) {
  if (mrr >= least) return least > 0 ? fmt::format("MRR: {:.4f} ≥ {:g}", mrr, least) : "";
  throw std::runtime_error(fmt::format("MRR is {:.4f}, but must be at least {:g}", mrr, least));
}

/// Returns how far a correct program's MRR may be from the dataset's known MRR, which is further if
/// the anchors are drawn at random.
double split_tolerance(const ProblemSource& source) {
  return depends_on_seed(source) ? 0.015 : 0.003;
}

}  // namespace

Problem small_pair_like(const ProblemSource& source, bool with_attributes) {
  constexpr Index kNodes = 293;
  return source.graph == kIndependent ? independent_pair(kNodes, source.degree, source.seed)
                                      : reference_problem(with_attributes);
}

std::string check_marginals(const Plan& plan, Precision precision) {
  return require_within(marginal_error(plan).rows, plan_tolerance(precision),
                        "L1 error of the row sums");
}

std::string check_mrr(double mrr, const ProblemSource& source, Precision precision) {
  if (const auto known = known_mrr().find(source.dataset); known != known_mrr().end()) {
    constexpr double kBfloat16 = 0.006;
    const double tolerance =
        split_tolerance(source) + (precision == Precision::mixed ? kBfloat16 : 0);
    return require_within(
        std::abs(mrr - known->second), tolerance,
        fmt::format("distance of MRR {:.4f} from the known {:g}", mrr, known->second));
  }
  return require_at_least(mrr, least_mrr(source));
}

namespace {

double least_sparse_mrr(const ProblemSource& source, int candidates) {
  // These datasets have their own lower bounds on the MRR. The sparse approximation is weakest on
  // them, since their two graphs differ most.
  static const std::map<std::string, double> weakest{
      {"douban", 0.77}, {"foursquare-twitter", 0.40}, {"phone-email", 0.48}};
  constexpr double kLoss = 0.01;
  constexpr int kFewestWithABound = 8;
  double least = least_mrr(source);
  if (const auto own = weakest.find(source.dataset); own != weakest.end()) {
    least = own->second;
  } else if (const auto known = known_mrr().find(source.dataset); known != known_mrr().end()) {
    least = known->second - split_tolerance(source) - kLoss;
  }
  if (candidates < kUsualCandidates) least = candidates < kFewestWithABound ? 0 : least / 2;
  return least;
}

}  // namespace

std::string check_sparse_mrr(double mrr, const ProblemSource& source, int candidates) {
  return require_at_least(mrr, least_sparse_mrr(source, candidates));
}

std::string check_automatic_mrr(double mrr, const ProblemSource& source, int candidates) {
  constexpr double kLoss = 0.015;
  const auto known = known_mrr().find(source.dataset);
  const double fixed = candidates > 0               ? least_sparse_mrr(source, candidates)
                       : known != known_mrr().end() ? known->second - split_tolerance(source)
                                                    : least_mrr(source);
  return require_at_least(mrr, fixed - kLoss);
}

std::string check_sparse_kernels(const Configuration& configuration) {
  const Problem problem = reference_problem(false);
  const Workload workload{problem.graph1.adjacency, problem.graph2.adjacency};
  for (const KernelEntry& entry : kernel_registry()) {
    if (!entry.takes_candidates || !entry.why_unavailable(configuration).empty()) continue;
    if (const std::string fault = entry.prepare(workload, configuration)->check(); !fault.empty()) {
      throw std::runtime_error(fmt::format("{} is wrong: {}", entry.name, fault));
    }
  }
  return "each sparse kernel agrees with its plain reference on a small pair";
}

std::string check_against_reference(const Aligner& aligner, const Configuration& configuration,
                                    const Problem& problem) {
  Configuration reference;
  reference.precision = Precision::f64;
  reference.fusion = false;
  // The reference alignment never uses the same implementation of the matrix products as the one
  // being checked, since a bug in that implementation would affect both plans.
  const auto other = why_left_out("kokkos_kernels").empty() ? Products::library : Products::blocked;
  reference.products = configuration.products == other ? Products::dense : other;
  const Parameters usual = parameters_for(problem, "default");
  Parameters exact = usual;
  exact.position_tolerance = 1e-12;
  const Plan plan =
      aligner(problem, configuration.precision == Precision::f64 ? exact : usual, configuration);
  reference.network = nullptr;
  const Plan expected = align(problem, exact, reference).plan;
  return require_within(l1_distance(expected, plan), plan_tolerance(configuration.precision),
                        fmt::format("L1 distance from the unfused f64 {} plan of a small pair",
                                    name_of(reference.products)));
}

}  // namespace fastalign::bench
