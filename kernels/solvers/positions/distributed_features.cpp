#include "kernels/solvers/positions/distributed_features.hpp"

#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/operations/gemm.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/runtime/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace fastalign {
namespace {

/// Copies each row of `from` into the same row of `to`, starting at `column`.
void copy_rows(const DenseMatrix& from, const DenseMatrix& to, Index column = 0) {
  for_each_row("copy_rows", from.rows(), [&](Index i, int) {
    std::memcpy(to.address(i, column), from.address(i), bytes_of(from.element()) * from.cols());
  });
}

DenseMatrix rows_in(const DenseMatrix& matrix, Range rows) {
  return matrix.slab(rows.begin, rows.end - rows.begin);
}

Message message_of(const DenseMatrix& matrix, int rank) {
  const Offset entries = matrix.cols() > 0 ? matrix.rows() * matrix.stride() : 0;
  return {rank, matrix.address(0), bytes_of(matrix.element()) * entries};
}

}  // namespace

std::vector<double> normalize_spread_rows(Network* network, const DenseMatrix& columns) {
  std::vector<double> largest(columns.rows());
  std::vector<double> lengths(columns.rows());
  with_real(columns.element(), [&](auto real) {
    using Real = decltype(real);
    const auto& loops = cpu::PlainRows<Real>::best();
    const Index count = columns.cols();
    const auto pass = [&](const auto& body) {
      for_each_row("normalize_rows", columns.rows(),
                   [&](Index i, int) { body(i, columns.row<Real>(i)); });
    };
    pass([&](Index i, Real* row) { largest[i] = loops.largest_magnitude(row, count); });
    max_over_ranks(network, largest.data(), largest.size());
    pass([&](Index i, Real* row) {
      // The row is scaled first, so that the squares neither overflow nor underflow.
      const bool has_length = largest[i] >= shortest_row(columns.element());
      loops.shift(static_cast<Real>(has_length ? 1 / largest[i] : 0), row, 0, nullptr, count, row);
      lengths[i] = loops.dot(row, row, count);
    });
    sum_over_ranks(network, lengths.data(), lengths.size());
    pass([&](Index i, Real* row) {
      if (lengths[i] == 0) return;
      const double length = std::sqrt(lengths[i]);
      loops.shift(static_cast<Real>(1 / length), row, 0, nullptr, count, row);
      lengths[i] = largest[i] * length;
    });
  });
  return lengths;
}

DenseMatrix own_rows_of(Network* network, const Features& features) {
  const DenseMatrix& held = features.rows;
  if (rank_count(network) == 1) return held;
  const DenseMatrix part = rows_in(held, rank_share(network, held.rows()));
  DenseMatrix own("own_rows", part.rows(), features.width(), held.element());
  const Index width = features.spread_width;
  copy_rows(part, own, rank_share(network, width).begin);
  for (int step = 1; step < rank_count(network) && width > 0; ++step) {
    const int to = (this_rank(network) + step) % rank_count(network);
    const int from = (this_rank(network) + rank_count(network) - step) % rank_count(network);
    const Range columns = rank_share(network, width, from);
    const DenseMatrix piece("piece", own.rows(), columns.end - columns.begin, held.element());
    Exchange(network, {message_of(rows_in(held, rank_share(network, held.rows(), to)), to)},
             {message_of(piece, from)})
        .wait();
    copy_rows(piece, own, columns.begin);
  }
  return own;
}

void multiply_by_spread_rows(Network* network, const DenseMatrix& left, const DenseMatrix& own_rows,
                             const DenseMatrix& out, Workspace& workspace) {
  constexpr Index kRowsAtOnce = 1024;
  for (int owner = 0; owner < rank_count(network); ++owner) {
    const Range rows = rank_share(network, out.cols(), owner);
    for (Index first = rows.begin; first < rows.end; first += kRowsAtOnce) {
      const Index count = std::min(kRowsAtOnce, rows.end - first);
      const DenseMatrix passing =
          owner == this_rank(network)
              ? own_rows.slab(first - rows.begin, count)
              : workspace.matrix("passing_rows", count, left.cols(), left.element());
      const Message message = message_of(passing, owner);
      broadcast_bytes(network, message.data, message.bytes, owner);
      const DenseMatrix product =
          workspace.matrix("passing_product", left.rows(), count, left.element());
      library::gemm(left, passing, library::Second::transposed, product);
      copy_rows(product, out, first);
    }
  }
}

}  // namespace fastalign
