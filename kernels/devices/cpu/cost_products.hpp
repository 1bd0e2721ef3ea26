#pragma once

#include "kernels/devices/cpu/fused_rows.hpp"
#include "kernels/devices/cpu/sweeps.hpp"
#include "kernels/operations/transport.hpp"

namespace fastalign::cpu {

/// Computes the two products A S Bᵀ of the plan S, for the edge and neighbourhood terms of the
/// fused cost update.
template <class Real>
class CostProducts {
 public:
  CostProducts() = default;
  CostProducts(const CostProducts&) = delete;
  CostProducts& operator=(const CostProducts&) = delete;
  virtual ~CostProducts() = default;

  virtual void multiply(const DenseMatrix& plan) = 0;

  /// Finishes the cost's edge and neighbourhood products, which multiply() began. It passes `sink`
  /// weights.edge × edge + weights.neighbour × log(neighbour), one piece of a row at a time.
  virtual void combine(const GainWeights<Real>& weights, const RowSink<Real>& sink) = 0;

  /// Returns memory in which the sink given to combine() may write one row of its output, which
  /// then needs no matrix of its own. The sink may write only the columns that it has already
  /// received. The address may change with each call of combine().
  virtual void* result_row(Index row) const = 0;
};

template <class Real>
std::unique_ptr<CostProducts<Real>> make_cost_products(const TransportCost& cost,
                                                       const Configuration& configuration,
                                                       Workspace& workspace);

/// Computes a rows × cols matrix in pieces of up to kChunk columns of one row, by calling
/// chunk(row, columns, out), and passes each piece to the sink.
template <class Real, class Chunk>
void for_each_chunk(const char* label, Index rows, Index cols, const Chunk& chunk,
                    const RowSink<Real>& sink) {
  const auto chunks = Buffer<Real>::uncleared("chunks", Offset{kChunk} * thread_count());
  const Index padded = round_up(cols, kLanes);
  on_each_worker(label, [&](int worker) {
    Real* values = chunks.data() + Offset{worker} * kChunk;
    const Range share = share_of(rows, worker);
    for (Index row = share.begin; row < share.end; ++row) {
      for (Index begin = 0; begin < padded; begin += kChunk) {
        const Range columns{begin, std::min(begin + kChunk, padded)};
        chunk(row, columns, values);
        sink.take(worker, row, columns, values);
      }
    }
    Tiles<Real>::best().fence();
  });
}

}  // namespace fastalign::cpu
