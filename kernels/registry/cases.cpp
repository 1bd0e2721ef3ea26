#include "kernels/registry/cases.hpp"

#include "kernels/operations/backend.hpp"
#include "kernels/runtime/runtime.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fastalign::registry {

double noise(Index i, Index j, int salt) {
  std::uint32_t x = 0x9E3779B1U * static_cast<std::uint32_t>(i) +
                    0x85EBCA77U * static_cast<std::uint32_t>(j) +
                    0xC2B2AE3DU * static_cast<std::uint32_t>(salt);
  x = (x ^ (x >> 15U)) * 0x2C1B3C6DU;
  x = (x ^ (x >> 13U)) * 0x297A2D39U;
  return static_cast<std::int32_t>(x >> 1U) * 0x1p-31;
}

void spoil(const DenseMatrix& matrix) {
  const std::vector<std::byte> row(matrix.stride() * bytes_of(matrix.element()), std::byte{0xFF});
  for_each_row("spoil", round_up(matrix.rows(), kLanes), [&](Index i, int) {
    backend_of(matrix.device()).upload(matrix.address(i), row.data(), row.size());
  });
}

void fill_with_noise(const DenseMatrix& matrix, double least, double most, int salt) {
  spoil(matrix);
  std::vector<reference::Row> rows(thread_count(), reference::Row(matrix.cols()));
  for_each_row("fill_with_noise", matrix.rows(), [&, cols = matrix.cols()](Index i, int worker) {
    double* row = rows[worker].data();
    for (Index j = 0; j < cols; ++j) row[j] = least + (most - least) * noise(i, j, salt);
    matrix.write_row(i, row);
  });
}

std::vector<Index> rows_to_check(Index rows) {
  constexpr Index kSmall = 320;
  constexpr Index kSample = 12;
  const Index count = rows <= kSmall ? rows : kSample;
  std::vector<Index> sample(count);
  for (Index k = 1; k < count; ++k) {
    sample[k] = static_cast<Index>(Offset{rows - 1} * k / (count - 1));
  }
  return sample;
}

double rounding_of(Element element) {
  return element == Element::f64 ? 1e-12 : element == Element::f32 ? 2e-5 : 5e-3;
}

std::string compare_rows(const std::vector<Index>& rows,
                         const std::function<reference::Row(Index)>& actual,
                         const std::function<reference::Row(Index)>& expected,
                         Tolerance tolerance) {
  for (const Index i : rows) {
    const reference::Row got = actual(i);
    const reference::Row wanted = expected(i);
    for (std::size_t j = 0; j < wanted.size(); ++j) {
      const double allowed = tolerance.relative * std::abs(wanted[j]) + tolerance.absolute;
      if (!(std::abs(got.at(j) - wanted[j]) <= allowed)) {
        return fmt::format("entry ({}, {}) is {:.9g}, but the reference gives {:.9g}", i, j, got[j],
                           wanted[j]);
      }
    }
  }
  return {};
}

std::string compare_matrix(const DenseMatrix& actual,
                           const std::function<reference::Row(Index)>& expected,
                           Tolerance tolerance) {
  return compare_rows(
      rows_to_check(actual.rows()), [&](Index i) { return reference::row_of(actual, i); }, expected,
      tolerance);
}

}  // namespace fastalign::registry
