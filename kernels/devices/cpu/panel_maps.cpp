#include "kernels/devices/cpu/panel_maps.hpp"

#include "kernels/devices/cpu/sweeps.hpp"

namespace fastalign::cpu {
namespace {

template <class Real>
class CopySink final : public RowSink<Real> {
 public:
  explicit CopySink(const DenseMatrix& out) : out_(out) {}

  void take(int /*worker*/, Index row, Range columns, Real* values) const override {
    std::copy_n(values, columns.end - columns.begin, out_.row<Real>(row) + columns.begin);
  }

 private:
  const DenseMatrix& out_;
};

/// Builds the sparse matrix that computes the initial guess for the Gauss–Seidel sweeps of `map`.
/// Row 0 gives a weighted sum of the map's inputs, and row 1 + v scales that sum to give unknown v.
SparseMatrix start_of(const PanelMap& map) {
  std::vector<SparseEntry> entries;
  entries.reserve(map.start_weights.size() + map.start_shape.size());
  for (Index a = 0; a < static_cast<Index>(map.start_weights.size()); ++a) {
    entries.push_back({0, map.unknowns + a, map.start_weights[a]});
  }
  for (Index v = 0; v < static_cast<Index>(map.start_shape.size()); ++v) {
    entries.push_back({1 + v, 0, map.start_shape[v]});
  }
  return from_entries(1 + map.core, map.unknowns + map.inputs + 1, entries, Duplicates::sum);
}

template <class Real>
class Mapper final : public PanelMapper {
 public:
  Mapper(const PanelMap& map, int block_width, Workspace& workspace)
      : start_(start_of(map)),
        sweep_(map.sweep),
        output_(map.output),
        unknowns_(map.unknowns),
        core_(map.core),
        inputs_(round_up(map.inputs, kLanes)),
        sweeps_(map.sweeps),
        block_width_(block_width),
        workspace_(workspace) {}

  void write_matrix(const DenseMatrix& out, Index first_column) override {
    const auto identity = [&](Index first, Index width, Real* inputs) {
      std::fill_n(inputs, Offset{inputs_} * width, 0);
      for (Index c = 0; c < std::min(width, out.cols() - first); ++c) {
        inputs[Offset{first_column + first + c} * width + c] = 1;
      }
    };
    const auto write = [&](int worker, Index first, const Panel& panel, Real* tile) {
      from_own_rows(worker, output_.rows, kLanes, [&](Index row) {
        const Range rows{row, std::min(row + kLanes, output_.rows)};
        gather_.one(output_, rows, panel, tile);
        tiles_.unpack(tile, rows, first, panel.width, out, Stores::cached);
      });
    };
    solve_panels("solve_columns", out.cols(), identity, write);
  }

  void map_rows(const DenseMatrix& x, const DenseMatrix& out) override {
    const auto read = [&](Index first, Index height, Real* inputs) {
      tiles_.transpose({x.row<Real>(first), x.stride()}, height, inputs_, {inputs, height},
                       Stores::cached);
    };
    const auto write = [&](int worker, Index first, const Panel& panel, Real* tile) {
      sweep_strip<Real>(
          worker, {first, std::min(first + panel.width, x.rows())}, panel.width, out.cols(), tile,
          [&](Range columns, Real* block) { gather_.one(output_, columns, panel, block); },
          CopySink<Real>(out));
    };
    solve_panels("map_rows", x.rows(), read, write);
  }

 private:
  template <class Read, class Write>
  void solve_panels(const char* label, Index vectors, const Read& read, const Write& write) {
    PanelShares panels(vectors, block_width_);
    const WorkerScratch<Real> scratch(workspace_,
                                      sizeof(Real) * (unknowns_ + inputs_) * panels.width());
    on_each_worker(label, [&](int worker) {
      Real* const values = reinterpret_cast<Real*>(scratch.panel(worker));
      panels.for_each(worker, [&](Index first, Index width) {
        const Panel panel{{values, kElementOf<Real>}, width, width};
        read(first, width, values + Offset{unknowns_} * width);
        Real* const sum = scratch.tile(worker);
        gather_.one(start_, {0, 1}, panel, sum);
        gather_.one(start_, {1, 1 + core_}, {{sum, kElementOf<Real>}, width, width}, values);
        for (int sweep = 0; sweep < sweeps_; ++sweep) {
          gather_.one(sweep_, {0, core_}, panel, values);
        }
        gather_.one(sweep_, {core_, unknowns_}, panel, values + Offset{core_} * width);
        write(worker, first, panel, scratch.tile(worker));
      });
    });
  }

  const Gather<Real>& gather_ = Gather<Real>::best();
  const Tiles<Real>& tiles_ = Tiles<Real>::best();
  GatherMatrix<Real, 1> start_;
  GatherMatrix<Real, 1> sweep_;
  GatherMatrix<Real, 1> output_;
  Index unknowns_;
  Index core_;
  Index inputs_;
  int sweeps_;
  int block_width_;
  Workspace& workspace_;
};

}  // namespace

std::unique_ptr<PanelMapper> make_panel_mapper(const PanelMap& map,
                                               const Configuration& configuration,
                                               Workspace& workspace) {
  return with_real(configuration.precision, [&](auto real) -> std::unique_ptr<PanelMapper> {
    return std::make_unique<Mapper<decltype(real)>>(map, mapper_width(configuration), workspace);
  });
}

}  // namespace fastalign::cpu
