#pragma once

#include "kernels/operations/products.hpp"

#include <string>

namespace fastalign::library {

/// Why Intel MKL cannot be used, or an empty string. It is loaded when first asked for, from
/// $MKLROOT/lib or the loader's path, so that no build depends on it.
std::string why_mkl_unavailable();

/// MKL's inspector-executor product, optimised for many calls at this width.
std::unique_ptr<SparseProduct> make_mkl_product(const SparseMatrix& a, Index width, Element real);

}  // namespace fastalign::library
