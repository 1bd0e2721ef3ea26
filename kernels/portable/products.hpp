#pragma once

#include <fastalign/kernels/operators/products.hpp>

namespace fastalign::portable {

std::unique_ptr<SparseProduct> make_blocked_product(const SparseMatrix& a,
                                                    const Configuration& configuration);
std::unique_ptr<TwoSidedProduct> make_blocked_two_sided_product(const SparseMatrix& a,
                                                                const SparseMatrix& b,
                                                                const Configuration& configuration,
                                                                Workspace& workspace);
Work blocked_two_sided_product_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
