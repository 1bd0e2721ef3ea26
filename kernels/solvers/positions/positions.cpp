#include "kernels/solvers/positions/positions.hpp"

#include "kernels/devices/cpu/panel_maps.hpp"
#include "kernels/devices/portable/walk_panels.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/solvers/positions/distributed_features.hpp"
#include "kernels/solvers/positions/walk_iterations.hpp"

#include <array>
#include <optional>
#include <utility>

namespace fastalign {
namespace {

struct Solution {
  Positions positions;
  std::vector<double> lengths;  ///< the lengths of the rows before they were scaled
};

Solution solve_by_relaxation(const RestartWalk& system, PanelMap map,
                             const Configuration& configuration, Workspace& workspace) {
  const Element real = real_element(configuration.precision);
  const Range columns = rank_share(configuration.network, map.inputs);
  const Index spread_width = rank_count(configuration.network) > 1 ? map.inputs : 0;
  const DenseMatrix rows("positions", system.walk.rows, columns.end - columns.begin, real);
  cpu::make_panel_mapper(map, configuration, workspace)->write_matrix(rows, columns.begin);
  const std::vector<double> lengths =
      spread_width > 0 ? normalize_spread_rows(configuration.network, rows) : normalize_rows(rows);
  for (Index i = 0; i < rows.rows(); ++i)
    map.output.values[i] = lengths[i] > 0 ? 1 / lengths[i] : 0;
  const Work work = positions_work(rows.rows(), static_cast<Offset>(map.multiplications()),
                                   map.inputs, 1, configuration);
  return {{{rows, std::move(map), spread_width}, work}, lengths};
}

Job<Solution> solving_by_products(const RestartWalk& system, const Configuration& configuration,
                                  Workspace& workspace) {
  const Element real = real_element(configuration.precision);
  const Index nodes = system.walk.rows;
  const auto sources = static_cast<Index>(system.sources.size());
  const auto matrix = [&](const char* label) {
    return DenseMatrix(label, nodes, sources, real, 1, configuration.device);
  };
  std::vector<SparseEntry> restarts(sources);
  for (Index a = 0; a < sources; ++a) {
    restarts[a] = {system.sources[a], a, system.restart * kSourceScale};
  }
  const std::vector<double> weights = chebyshev_weights(system, real);
  const Work work = positions_work(nodes, system.walk.nonzeros(), sources,
                                   static_cast<double>(weights.size()), configuration);
  const auto normalized = [&](const std::function<void()>& iterate, const DenseMatrix& result) {
    const Job<std::vector<double>> normalizing = normalize_rows_job(result);
    return Job<Solution>{[=] {
                           iterate();
                           normalizing.start();
                         },
                         [=] {
                           return Solution{{{result, {}}, work}, normalizing.collect()};
                         }};
  };
  if (configuration.products == Products::blocked) {
    const DenseMatrix result = matrix("positions");
    return normalized(portable::iterate_in_panels(system, restarts, weights,
                                                  configuration.tuning.block_width, result),
                      result);
  }

  const EntryAdder add_restart = make_entry_adder(restarts, configuration.device);
  const std::shared_ptr<SparseProduct> product =
      make_sparse_product(system.walk, configuration, workspace);
  // Two matrices suffice, since each Chebyshev step overwrites the older of the last two iterates.
  const std::array<DenseMatrix, 2> iterates{matrix("positions"), matrix("positions")};
  const DenseMatrix walked = matrix("walked_positions");

  const auto iterate = [=, restart = system.restart] {
    auto [x, earlier] = iterates;
    x.fill(0);
    earlier.fill(0);
    add_restart(1, x);
    for (const double weight : weights) {
      product->apply(x, walked);
      add(weight * (1 - restart), walked, 1 - weight, earlier, earlier);
      add_restart(weight, earlier);
      std::swap(x, earlier);
    }
  };
  return normalized(iterate, iterates.at(weights.size() % 2));
}

Job<Solution> solving(const RestartWalk& system, const Configuration& configuration,
                      Workspace& workspace) {
  if (!has_panel_maps(configuration)) return solving_by_products(system, configuration, workspace);
  const auto map = std::make_shared<PanelMap>();
  return {[&, map, real = real_element(configuration.precision)] {
            *map = relaxation_for(system, real);
          },
          [&, map, configuration] {
            return solve_by_relaxation(system, std::move(*map), configuration, workspace);
          }};
}

/// Returns true if the f32 solution may have underflowed: a node's row is zero although a
/// neighbour's is not, or a transition probability is too small for f32.
bool underflowed(const RestartWalk& system, const std::vector<double>& lengths) {
  const SparseMatrix& walk = system.walk;
  for (Index i = 0; i < walk.rows && system.restart < 1; ++i) {
    for (Offset k = walk.offsets[i]; k < walk.offsets[i + 1]; ++k) {
      if (lengths[walk.columns[k]] == 0) continue;
      if (lengths[i] == 0 || walk.values[k] < shortest_row(Element::f32)) return true;
    }
  }
  return false;
}

DenseMatrix narrowed(const DenseMatrix& matrix) {
  const DenseMatrix wide = matrix.on(Device::cpu);
  const DenseMatrix narrow("positions", wide.rows(), wide.cols(), Element::f32);
  for_each_row("narrow_positions", wide.rows(),
               [&](Index i, int) { narrow.write_row(i, wide.row<double>(i)); });
  return narrow.on(matrix.device());
}

}  // namespace

Job<Positions> positions_job(const RestartWalk& system, const Configuration& configuration,
                             Workspace& workspace) {
  const Job<Solution> job = solving(system, configuration, workspace);
  const auto collect = [&, job, configuration]() -> Positions {
    Solution solution = job.collect();
    if (configuration.precision == Precision::f64 || !underflowed(system, solution.lengths)) {
      return std::move(solution.positions);
    }
    // The f32 solve underflowed, so it is repeated in f64, and the normalised rows are stored in
    // f32. Later products with these encodings use GEMM, since their sparse form would underflow
    // too.
    solution.positions.features = {};
    Configuration wide = configuration;
    wide.precision = Precision::f64;
    const Positions again = run(solving(system, wide, workspace)).positions;
    return {{narrowed(again.features.rows), {}, again.features.spread_width},
            solution.positions.work + again.work};
  };
  return {job.start, collect};
}

std::pair<Positions, Positions> solve_both_positions(const RestartWalk& first,
                                                     const RestartWalk& second,
                                                     const Configuration& configuration,
                                                     Workspace& workspace) {
  const Job<Positions> job1 = positions_job(first, configuration, workspace);
  const Job<Positions> job2 = positions_job(second, configuration, workspace);
  if (!has_panel_maps(configuration)) return run_side_by_side(configuration.device, job1, job2);
  do_both(job1.start, job2.start);
  return {job1.collect(), job2.collect()};
}

bool has_panel_maps(const Configuration& configuration) {
  return configuration.products == Products::blocked &&
         capabilities_of(configuration.device).panel_maps;
}

Positions solve_positions(const RestartWalk& system, const Configuration& configuration,
                          Workspace& workspace) {
  return run(positions_job(system, configuration, workspace));
}

Features sparse_features(const SparseMatrix& unit_rows, const Configuration& configuration) {
  Features features{to_dense("attributes", unit_rows, real_element(configuration.precision),
                             configuration.device),
                    {}};
  if (configuration.products == Products::blocked) {
    features.map.inputs = unit_rows.cols;
    features.map.output = unit_rows;
  }
  return features;
}

Work positions_work(const RestartWalk& system, const Configuration& configuration) {
  const Element real = real_element(configuration.precision);
  const auto sources = static_cast<Index>(system.sources.size());
  if (has_panel_maps(configuration)) {
    const PanelMap map = relaxation_for(system, real);
    return positions_work(system.walk.rows, static_cast<Offset>(map.multiplications()), sources, 1,
                          configuration);
  }
  return positions_work(system.walk.rows, system.walk.nonzeros(), sources,
                        static_cast<double>(chebyshev_weights(system, real).size()), configuration);
}

Work positions_work(Index nodes, Offset nonzeros, Index sources, double iterations,
                    const Configuration& configuration) {
  const auto matrix = static_cast<double>(
      DenseMatrix::footprint(nodes, sources, real_element(configuration.precision)));
  const double entries = static_cast<double>(nodes) * sources;
  const Work normalizing{2 * matrix, 5 * entries};
  if (has_panel_maps(configuration)) {
    return Work{matrix, 2 * iterations * static_cast<double>(nonzeros) * sources, matrix} +
           normalizing;
  }
  // This estimate uses at least f32, since positional encodings are never stored in 16 bits.
  Configuration wide = configuration;
  if (wide.precision == Precision::mixed) wide.precision = Precision::f32;
  const Work product = sparse_product_work(nodes, nonzeros, sources, wide);
  const Work filling{2 * matrix};
  if (configuration.products == Products::blocked) {
    // The cache-blocked solver keeps two iterates of one block of columns, each no larger than the
    // result, and copies the final iterate into the result.
    return iterations * (product + Work{matrix, 3 * entries, 3 * matrix}) + filling +
           Work{2 * matrix} + normalizing;
  }
  return iterations * (product + Work{3 * matrix, 3 * entries, 3 * matrix}) + filling + normalizing;
}

}  // namespace fastalign
