// Tests products with more dense columns than some versions of cuSPARSE can take in one call.

#include "device.hpp"
#include "graphs.hpp"

#include "kernels/operations/availability.hpp"
#include "kernels/operations/products.hpp"

#include <gtest/gtest.h>

namespace fastalign::testing {
namespace {

TEST(LongProducts, TheLibraryIsRightBeyondAMillionColumnsOnEitherSide) {
  const Configuration library{Products::library, true, Precision::f32, tested_device(), {}};
  if (const std::string why = why_unsupported(library); !why.empty()) GTEST_SKIP() << why;
  constexpr Index kLong = 1'048'600;
  const SparseMatrix small = grid(1, 3);
  const SparseMatrix large = grid(1, kLong);
  Workspace workspace;
  for (const bool is_tall : {false, true}) {
    const SparseMatrix& left = is_tall ? large : small;
    const SparseMatrix& right = is_tall ? small : large;
    const DenseMatrix x("x", left.rows, right.rows, Element::f32, 1, library.device);
    x.fill(1);
    make_two_sided_product(left, right, library, workspace)->apply(x, nullptr, x);
    const DenseMatrix product = x.for_host();
    Offset wrong = 0;
    for (Index i = 0; i < left.rows; ++i) {
      for (Index j = 0; j < right.rows; ++j) {
        const auto expected = static_cast<float>(left.row_length(i) * right.row_length(j));
        wrong += product.row<float>(i)[j] == expected ? 0 : 1;
      }
    }
    EXPECT_EQ(wrong, 0) << (is_tall ? "tall" : "wide");
  }
}

}  // namespace
}  // namespace fastalign::testing
