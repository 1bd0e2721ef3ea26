#pragma once

#include "kernels/devices/cpu/fused_rows.hpp"
#include "kernels/devices/cpu/sweeps.hpp"
#include "kernels/operations/transport.hpp"

namespace fastalign::cpu {

/// The edge and neighbour products of a fused cost update.
template <class Real>
class CostProducts {
 public:
  CostProducts() = default;
  CostProducts(const CostProducts&) = delete;
  CostProducts& operator=(const CostProducts&) = delete;
  virtual ~CostProducts() = default;

  virtual void multiply(const DenseMatrix& plan) = 0;

  /// Hands the sink each chunk of the two products, joined by FusedRows::combine().
  virtual void combine(const GainWeights<Real>& weights, const RowSink<Real>& sink) = 0;

  /// Returns storage for one row of Real. Each chunk of it is free once the sink has received that
  /// chunk of the row. The gains are written there, so that they need no matrix of their own.
  /// Each call of combine() may choose another place.
  virtual void* result_row(Index row) const = 0;
};

template <class Real>
std::unique_ptr<CostProducts<Real>> make_cost_products(const TransportCost& cost,
                                                       const Configuration& configuration,
                                                       Workspace& workspace);

/// Computes each chunk of a rows × cols matrix by chunk(row, columns, out), and passes it to the
/// sink.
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
