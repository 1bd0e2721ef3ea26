#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/data/workspace.hpp"
#include "kernels/operations/work.hpp"
#include "kernels/runtime/configuration.hpp"

#include <memory>

namespace fastalign {

/// A sparse matrix A, stored in the form that the chosen SpMM implementation needs.
class SparseProduct {
 public:
  SparseProduct() = default;
  SparseProduct(const SparseProduct&) = delete;
  SparseProduct& operator=(const SparseProduct&) = delete;
  virtual ~SparseProduct() = default;

  /// Computes out = A x. The two matrices must be distinct, and have the same element type.
  virtual void apply(const DenseMatrix& x, const DenseMatrix& out) = 0;
};

/// Two square sparse matrices A and B, made ready for the product A x Bᵀ.
class TwoSidedProduct {
 public:
  TwoSidedProduct() = default;
  TwoSidedProduct(const TwoSidedProduct&) = delete;
  TwoSidedProduct& operator=(const TwoSidedProduct&) = delete;
  virtual ~TwoSidedProduct() = default;

  /// Computes out = A x Bᵀ, plus `addend` if that is not null. `out` may alias x, but not `addend`.
  virtual void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) = 0;
};

// The workspace must outlive the product.
std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& a,
                                                   const Configuration& configuration,
                                                   Workspace& workspace);
std::unique_ptr<TwoSidedProduct> make_two_sided_product(const SparseMatrix& a,
                                                        const SparseMatrix& b,
                                                        const Configuration& configuration,
                                                        Workspace& workspace);

/// Estimates the bytes and flops of one SpMM whose dense matrices have `width` columns, stored in
/// the same precision as the transport plan. The memory that it reports excludes those matrices.
Work sparse_product_work(Index rows, Offset nonzeros, Index width,
                         const Configuration& configuration);
Work two_sided_product_work(const Shape& shape, const Configuration& configuration, int threads);

}  // namespace fastalign
