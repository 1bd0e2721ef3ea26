#include "graphs.hpp"

#include "kernels/operations/passes.hpp"
#include "kernels/operations/products.hpp"
#include "kernels/registry/cases.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace fastalign::testing {
namespace {

using reference::row_of;

TEST(DeviceMatrix, TravelsBothWaysInEveryElement) {
  for (const Element element : {Element::f32, Element::f64, Element::bf16, Element::fixed16}) {
    const DenseMatrix host("host", 5, 19, element, 1e-4);
    registry::fill_with_noise(host, 0, 1, 0);
    const DenseMatrix there = host.on(tested_device());
    EXPECT_EQ(there.device(), tested_device());
    EXPECT_EQ(row_of(there, 4), row_of(host, 4));
    there.set(2, 18, 0.5);
    host.set(2, 18, 0.5);
    const DenseMatrix back = there.on(Device::cpu);
    for (Index i = 0; i < 5; ++i) EXPECT_EQ(row_of(back, i), row_of(host, i));
  }
}

TEST(DeviceMatrix, TransposesAcrossTheEdgesOfTiles) {
  for (const auto& [rows, cols] : {std::pair(1, 1), {31, 33}, {64, 32}, {3, 97}, {130, 65}}) {
    for (const Element element : {Element::f32, Element::f64}) {
      const DenseMatrix x("x", rows, cols, element, 1, tested_device());
      const DenseMatrix out("out", cols, rows, element, 1, tested_device());
      registry::fill_with_noise(x, 0, 1, 0);
      registry::spoil(out);
      transpose(x, out);
      const DenseMatrix host = x.on(Device::cpu);
      const auto column = [&](Index j) {
        reference::Row entries(host.rows());
        for (Index i = 0; i < host.rows(); ++i) entries[i] = host.at(i, j);
        return entries;
      };
      EXPECT_EQ(registry::compare_matrix(out, column, {}), "") << rows << " × " << cols;
    }
  }
}

TEST(DeviceMatrix, MultipliesByAMatrixAndByItsTranspose) {
  const DenseMatrix a("a", 37, 70, Element::f64, 1, tested_device());
  const DenseMatrix b("b", 70, 45, Element::f64, 1, tested_device());
  const DenseMatrix turned("turned", 45, 70, Element::f64, 1, tested_device());
  const DenseMatrix out("out", 37, 45, Element::f64, 1, tested_device());
  registry::fill_with_noise(a, 0, 1, 0);
  registry::fill_with_noise(b, 0, 1, 1);
  transpose(b, turned);
  const auto expected = [&](Index i) {
    reference::Row row(out.cols());
    for (Index j = 0; j < out.cols(); ++j) row[j] = reference::dot(row_of(a, i), row_of(turned, j));
    return row;
  };
  for (const library::Second second : {library::Second::as_is, library::Second::transposed}) {
    registry::spoil(out);
    library::gemm(a, second == library::Second::as_is ? b : turned, second, out);
    EXPECT_EQ(registry::compare_matrix(out, expected, {1e-12}), "");
  }
}

TEST(DeviceMatrix, AProductTakesAnAddendOfAnotherElement) {
  const SparseMatrix graph = row_normalized(grid(5, 8));
  const DenseMatrix x("x", 40, 40, Element::bf16, 1, tested_device());
  const DenseMatrix out("out", 40, 40, Element::f32, 1, tested_device());
  x.fill(0.5);
  Workspace workspace;
  make_two_sided_product(
      graph, graph, {Products::blocked, true, Precision::mixed, tested_device(), {}}, workspace)
      ->apply(x, &x, out);
  EXPECT_EQ(registry::compare_matrix(out, [](Index) { return reference::Row(40, 1); }, {1e-5}), "");
}

}  // namespace
}  // namespace fastalign::testing
