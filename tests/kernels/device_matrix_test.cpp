#include "graphs.hpp"

#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/registry/cases.hpp>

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

}  // namespace
}  // namespace fastalign::testing
