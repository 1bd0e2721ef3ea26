#pragma once

#include "kernels/data/sparse_matrix.hpp"

namespace fastalign {

/// The bytes and flops of one run of a kernel, as estimated by a function next to that kernel. An
/// exp or a log counts as one flop.
struct Work {
  double bytes = 0;  ///< the minimum traffic to and from memory
  double flops = 0;
  double memory_bytes = 0;  ///< the memory that the kernel allocates
};

inline Work operator+(const Work& a, const Work& b) {
  return {a.bytes + b.bytes, a.flops + b.flops, a.memory_bytes + b.memory_bytes};
}

/// Returns the work of several runs, which reuse the same memory.
inline Work operator*(double runs, const Work& work) {
  return {runs * work.bytes, runs * work.flops, work.memory_bytes};
}

/// The sizes in a product A X Bᵀ, where X is a dense rows × cols matrix, and A (left) and B (right)
/// are square and sparse.
struct Shape {
  Index rows = 0;
  Index cols = 0;
  Offset left_nonzeros = 0;
  Offset right_nonzeros = 0;

  double entries() const { return static_cast<double>(rows) * cols; }
  double left_multiplications() const { return static_cast<double>(left_nonzeros) * cols; }
  double right_multiplications() const { return static_cast<double>(right_nonzeros) * rows; }
};

inline Shape shape_between(const SparseMatrix& left, const SparseMatrix& right) {
  return {left.rows, right.rows, left.nonzeros(), right.nonzeros()};
}

}  // namespace fastalign
