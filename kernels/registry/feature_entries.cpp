#include "kernels/devices/cpu/panel_maps.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/registry/cases.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/solvers/positions/walk_iterations.hpp"
#include "kernels/solvers/similarity/similarity.hpp"

#include <cmath>

namespace fastalign::registry {
namespace {

using reference::Row;
using reference::row_of;

RestartWalk walk_on(const SparseMatrix& graph, Index sources, Precision precision) {
  RestartWalk system{
      row_normalized(graph), {}, 0.15, precision == Precision::f64 ? 1e-10 : 1e-5, {}};
  for (Index a = 0; a < sources; ++a) {
    system.sources.push_back(static_cast<Index>(Offset{graph.rows} * a / sources));
  }
  return system;
}

/// Allows three times the solver's tolerance, since the solver only estimates its error, from
/// random combinations of the columns.
Tolerance tolerance_of(const RestartWalk& system) { return {0, 3 * system.tolerance}; }

DenseMatrix noisy_features(const Workload& workload, const Configuration& configuration) {
  DenseMatrix y("features", workload.graph1.rows, sources_in(workload),
                real_element(configuration.precision), 1, configuration.device);
  fill_with_noise(y, 0.1, 1, 0);
  return y;
}

double feature_bytes(const Workload& workload, const Configuration& configuration) {
  return bytes_in(workload.graph1.rows, sources_in(workload),
                  real_element(configuration.precision));
}

class NormalizeCase final : public KernelCase {
 public:
  NormalizeCase(const Workload& workload, const Configuration& configuration)
      : y_(noisy_features(workload, configuration)) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    const double bytes = feature_bytes(workload, configuration);
    return {2 * bytes, 5.0 * workload.graph1.rows * sources_in(workload), bytes};
  }

  void run() override { normalize_rows(y_); }

  std::string check() override {
    // The input covers two edge cases: the first row's squares overflow f32, and the last row is
    // zero.
    const auto before = [&](Index i) {
      Row row(y_.cols());
      const double scale = i == 0 ? 1e30 : i + 1 == y_.rows() ? 0 : 1;
      for (Index j = 0; j < y_.cols(); ++j) row[j] = scale * (noise(i, j, 0) - 0.5);
      return row;
    };
    for_each_row("reset", y_.rows(), [&](Index i, int) { y_.write_row(i, before(i).data()); });
    run();
    return compare_matrix(y_, [&](Index i) { return reference::unit_row(before(i)); },
                          {rounding_of(y_.element())});
  }

 private:
  DenseMatrix y_;
};

class SddmmCase final : public KernelCase {
 public:
  SddmmCase(const Workload& workload, const Configuration& configuration)
      : pattern_(workload.graph1), y_(noisy_features(workload, configuration)) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    return sddmm_work(workload.graph1, sources_in(workload), configuration) +
           Work{0, 0, feature_bytes(workload, configuration)};
  }

  void run() override { values_ = sddmm(pattern_, y_); }

  std::string check() override {
    run();
    const auto actual = [&](Index i) {
      return Row(values_.begin() + pattern_.offsets[i], values_.begin() + pattern_.offsets[i + 1]);
    };
    const auto expected = [&](Index i) {
      Row row;
      for (Offset k = pattern_.offsets[i]; k < pattern_.offsets[i + 1]; ++k) {
        row.push_back(reference::dot(row_of(y_, i), row_of(y_, pattern_.columns[k])));
      }
      return row;
    };
    return compare_rows(rows_to_check(y_.rows()), actual, expected, {rounding_of(y_.element())});
  }

 private:
  const SparseMatrix& pattern_;
  DenseMatrix y_;
  std::vector<double> values_;
};

class PositionsCase final : public KernelCase {
 public:
  PositionsCase(const Workload& workload, const Configuration& configuration)
      : system_(walk_on(workload.graph1, sources_in(workload), configuration.precision)),
        configuration_(configuration) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    return positions_work(walk_on(workload.graph1, sources_in(workload), configuration.precision),
                          configuration);
  }

  void run() override {
    rows_ = {};
    rows_ = solve_positions(system_, configuration_, workspace_).features.rows;
  }

  std::string check() override {
    run();
    return compare_matrix(
        rows_, [&](Index i) { return reference::unit_row(reference::position_row(system_, i)); },
        tolerance_of(system_));
  }

 private:
  RestartWalk system_;
  Configuration configuration_;
  Workspace workspace_;
  DenseMatrix rows_;
};

/// Runs only the over-relaxation sweeps of the random-walk solver, without its set-up.
class SweepsCase final : public KernelCase {
 public:
  SweepsCase(const Workload& workload, const Configuration& configuration)
      : system_(system_of(workload, configuration)),
        rows_("positions", system_.walk.rows, static_cast<Index>(system_.sources.size()),
              real_element(configuration.precision)),
        mapper_(cpu::make_panel_mapper(relaxation_for(system_, rows_.element()), configuration,
                                       workspace_)) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    return positions_work(system_of(workload, configuration), configuration);
  }

  void run() override { mapper_->write_matrix(rows_, 0); }

  std::string check() override {
    spoil(rows_);
    run();
    const auto actual = [&](Index i) { return reference::unit_row(row_of(rows_, i)); };
    const auto expected = [&](Index i) {
      return reference::unit_row(reference::position_row(system_, i));
    };
    return compare_rows(rows_to_check(rows_.rows()), actual, expected, tolerance_of(system_));
  }

 private:
  static RestartWalk system_of(const Workload& workload, const Configuration& configuration) {
    const Index sources = std::min(width_of(workload, sources_in(workload)), workload.graph1.rows);
    return walk_on(workload.graph1, sources, configuration.precision);
  }

  RestartWalk system_;
  DenseMatrix rows_;
  Workspace workspace_;
  std::unique_ptr<cpu::PanelMapper> mapper_;
};

/// Computes exp(−Y R2ᵀ), where Y has random rows of unit length and R2 holds the positional
/// encodings of graph 2.
class DissimilarityCase final : public KernelCase {
 public:
  DissimilarityCase(const Workload& workload, const Configuration& configuration)
      : configuration_(configuration),
        system_(walk_on(workload.graph2, sources_in(workload), configuration.precision)),
        first_{noisy_features(workload, configuration), {}},
        second_(solve_positions(system_, configuration, workspace_).features),
        out_("out", workload.graph1.rows, workload.graph2.rows, cost_element(configuration),
             1 / Fixed16::kLargest, configuration.device) {
    normalize_rows(first_.rows);
  }

  static Work work(const Workload& workload, const Configuration& configuration) {
    const Shape shape = shape_between(workload.graph1, workload.graph2);
    const RestartWalk system =
        walk_on(workload.graph2, sources_in(workload), configuration.precision);
    const PanelMap map = has_panel_maps(configuration)
                             ? relaxation_for(system, real_element(configuration.precision))
                             : PanelMap{};
    const double out = bytes_in(shape.rows, shape.cols, cost_element(configuration));
    const double memory =
        out + feature_bytes(workload, configuration) +
        positions_work(shape.cols, shape.right_nonzeros, sources_in(workload), 1, configuration)
            .memory_bytes +
        dissimilarity_memory(shape.rows, shape.cols, sources_in(workload), configuration,
                             default_thread_count());
    return similarity_term_work(shape.rows, shape.cols, sources_in(workload), map, configuration) +
           Work{out, 0, memory};
  }

  void run() override {
    sum_dissimilarities({{1, &first_, &second_}}, out_, configuration_, workspace_);
  }

  std::string check() override {
    spoil(out_);
    run();
    const DenseMatrix second = second_.rows.on(Device::cpu);
    const auto expected = [&](Index i) {
      const Row y = row_of(first_.rows, i);
      Row row(out_.cols());
      for (Index j = 0; j < out_.cols(); ++j) {
        row[j] = std::exp(-reference::dot(y, row_of(second, j)));
      }
      return row;
    };
    return compare_matrix(
        out_, expected,
        {rounding_of(first_.rows.element()), out_.element() == Element::fixed16 ? out_.unit() : 0});
  }

 private:
  Configuration configuration_;
  Workspace workspace_;
  RestartWalk system_;
  Features first_;
  Features second_;
  DenseMatrix out_;
};

}  // namespace

std::vector<KernelEntry> feature_entries() {
  KernelEntry sweeps = entry_for<SweepsCase>("position_sweeps", kTuning);
  sweeps.why_unavailable = [](const Configuration& configuration) {
    return has_panel_maps(configuration) ? why_unsupported(configuration)
                                         : "the sweeps are for blocked products on the cpu device";
  };
  return {entry_for<NormalizeCase>("normalize_rows", kNoAxes),
          entry_for<SddmmCase>("sddmm", kNoAxes),
          entry_for<PositionsCase>("positions", kProducts | kTuning), sweeps,
          entry_for<DissimilarityCase>("dissimilarity", kProducts | kTuning)};
}

}  // namespace fastalign::registry
