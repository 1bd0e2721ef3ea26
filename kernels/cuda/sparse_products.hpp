#pragma once

#include <fastalign/kernels/operators/products.hpp>

namespace fastalign::cuda {

std::unique_ptr<SparseProduct> make_cusparse_product(const SparseMatrix& a);
std::unique_ptr<TwoSidedProduct> make_cusparse_two_sided_product(const SparseMatrix& a,
                                                                 const SparseMatrix& b,
                                                                 Workspace& workspace);

}  // namespace fastalign::cuda
