#pragma once

#include "kernels/operations/products.hpp"

#include <string>

namespace fastalign::library {

/// Returns why Intel MKL cannot be used, or an empty string. MKL is loaded on first use, from
/// $MKLROOT/lib or the loader's path, so that no build depends on it.
std::string why_mkl_unavailable();

/// Makes MKL's inspector-executor product, optimised for many calls at this width.
std::unique_ptr<SparseProduct> make_mkl_product(const SparseMatrix& a, Index width, Element real);

}  // namespace fastalign::library
