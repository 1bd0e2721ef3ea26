#include "pipeline/model/memory_estimate.hpp"

#include "kernels/devices/cpu/panel_exchange.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/solvers/similarity/similarity.hpp"
#include "pipeline/features/model_attributes.hpp"
#include "pipeline/features/structure.hpp"
#include "pipeline/model/sparse_align.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

// These are generous allowances for the small things: sparse copies of the graphs, vectors, and
// what BLAS and the threads reserve.
constexpr double kBytesPerNonzero = 120;
constexpr double kBytesPerNode = 400;
constexpr double kBytesPerAttribute = 40;
constexpr double kBytesPerPriorScore = 80;
constexpr double kBytesPerThread = 16e6;

double plan_bytes(const ProblemSize& size, const Configuration& configuration) {
  return static_cast<double>(
      DenseMatrix::footprint(size.nodes1, size.nodes2, plan_element(configuration.precision)));
}

double prior_bytes(const ProblemSize& size) {
  return kBytesPerPriorScore * static_cast<double>(size.prior_scores);
}

double small_bytes(const ProblemSize& size, int threads) {
  return kBytesPerNonzero * static_cast<double>(size.nonzeros1 + size.nonzeros2) +
         (static_cast<double>(size.nodes1) + size.nodes2) *
             (kBytesPerNode + size.attribute_width *
                                  (sizeof(double) + kBytesPerAttribute * size.attribute_density)) +
         kBytesPerThread * threads + prior_bytes(size);
}

ProblemSize size_with(const Problem& problem, size_t anchors, const ModelAttributes& x) {
  const double entries = (static_cast<double>(x[0].rows) + x[1].rows) * x[0].cols;
  return {problem.graph1.nodes(),
          problem.graph2.nodes(),
          problem.graph1.adjacency.nonzeros(),
          problem.graph2.adjacency.nonzeros(),
          static_cast<Index>(anchors),
          x[0].cols,
          static_cast<Offset>(problem.prior.size()),
          entries > 0 ? static_cast<double>(x[0].nonzeros() + x[1].nonzeros()) / entries : 1};
}

}  // namespace

ProblemSize size_of_graphs(const Problem& problem) { return size_with(problem, 0, {}); }

ProblemSize size_of(const Problem& problem) {
  const ModelAttributes given = given_attributes(problem, Standardize::automatic);
  ProblemSize size = size_with(problem, distinct(problem.anchors).size(), given);
  if (needs_structure(problem, given)) size.attribute_width = kStructureWidth;
  return size;
}

ProblemSize size_of(const ModelInput& input) {
  return size_with(input.problem, input.anchors.size(), input.attributes);
}

double estimate_memory(const ProblemSize& size, const Configuration& configuration, int threads) {
  return estimate_memory(size, configuration, threads, 1);
}

double estimate_memory(const ProblemSize& size, const Configuration& configuration, int threads,
                       int ranks) {
  if (configuration.candidates > 0) {
    return estimate_sparse_memory(size, configuration.candidates, threads) + prior_bytes(size);
  }
  const auto share = [&](Index count) {
    return static_cast<Index>((Offset{count} + ranks - 1) / ranks);
  };
  const Shape shape{share(size.nodes1), size.nodes2, size.nonzeros1, size.nonzeros2};
  const double matrix = plan_bytes({shape.rows, shape.cols}, configuration);
  // Each MPI rank computes some columns of the positional encodings R, and then receives some of
  // R's rows in an exchange, so it needs room for both parts.
  const double positions =
      (ranks > 1 ? 2 : 1) *
      (positions_work(size.nodes1, size.nonzeros1, share(size.anchors), 1, configuration) +
       positions_work(size.nodes2, size.nonzeros2, share(size.anchors), 1, configuration))
          .memory_bytes;
  const double first_phase =
      positions + matrix +
      dissimilarity_memory(size.nodes1, size.nodes2, std::max(size.anchors, size.attribute_width),
                           configuration, threads);
  const auto fixed_cost = static_cast<double>(
      DenseMatrix::footprint(shape.rows, shape.cols, cost_element(configuration)));
  const double later_phases =
      matrix + fixed_cost +
      transport_work(shape, Start::given, configuration, threads).memory_bytes +
      static_cast<double>(cpu::panel_exchange_footprint(size.nodes1, ranks, configuration));
  const Backend& backend = backend_of(configuration.device);
  const int host_threads = backend.has_own_memory() ? 0 : threads;
  return std::max(first_phase, later_phases) + small_bytes(size, host_threads);
}

MemoryLimit available_memory_on(Device device) {
  Backend& backend = backend_of(device);
  if (!backend.has_own_memory()) return available_memory();
  return {backend.free_bytes(), "free on the " + backend.hardware()};
}

void require_memory_on(Device device, double bytes, const std::string& purpose) {
  require_memory(bytes, purpose, available_memory_on(device));
}

void require_memory_to_align(const ProblemSize& size, const Configuration& configuration,
                             int threads, const std::string& purpose) {
  const double bytes =
      estimate_memory(size, configuration, threads, rank_count(configuration.network));
  try {
    // The check is collective, so that no MPI rank allocates until all have read the free memory.
    together(configuration.network, [&] {
      if (backend_of(configuration.device).has_own_memory()) {
        require_memory(small_bytes(size, threads), purpose);
      }
      if (const int sharing = ranks_on_this_node(configuration.network); sharing > 1) {
        require_memory(sharing * bytes,
                       fmt::format("{}, with {} ranks on this node,", purpose, sharing),
                       shared_memory_available());
      }
      require_memory_on(configuration.device, bytes, purpose);
    });
  } catch (const InputError& error) {
    if (configuration.candidates > 0) throw;
    throw InputError(fmt::format("{}. With {}, one process approximates the model in linear memory",
                                 error.what(),
                                 spelled("candidates", std::to_string(kUsualCandidates))));
  }
}

void require_room(const Problem& problem, const ProblemSize& size,
                  const Configuration& configuration) {
  const Index n1 = problem.graph1.nodes();
  const Index n2 = problem.graph2.nodes();
  const std::string classes = size.nodes1 == n1 && size.nodes2 == n2
                                  ? ""
                                  : fmt::format(" ({} × {} classes)", size.nodes1, size.nodes2);
  require_memory_to_align(size, configuration, thread_count(),
                          fmt::format("aligning {} × {} nodes{} in {}", n1, n2, classes,
                                      name_of(configuration.precision)));
}

}  // namespace fastalign
