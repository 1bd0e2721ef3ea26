#pragma once

// How a kernel sees its operands. Every access goes through a view, which a build may bounds-check,
// and whose offsets have 64 bits.

// A kernel that calls a host function would crash on a GPU, and nvcc only warns of it.
#ifdef __NVCC__
#pragma nv_diag_error 20011, 20013, 20014, 20015
#endif

#include <fastalign/kernels/portable/arrays.hpp>

#include <Kokkos_Core.hpp>

#include <cmath>
#include <cstring>
#include <type_traits>

namespace fastalign::portable {

inline constexpr int kQuad = 4;

/// What a lane works on: neighbours in a row, which a GPU loads up to 16 bytes at a time.
template <class T>
struct alignas(sizeof(T) < 4 ? 8 : 16) Quad {
  T entries[kQuad];

  KOKKOS_FORCEINLINE_FUNCTION T& operator[](int q) { return entries[q]; }
  KOKKOS_FORCEINLINE_FUNCTION const T& operator[](int q) const { return entries[q]; }
};

KOKKOS_FORCEINLINE_FUNCTION Index quads_in(Index count) { return (count + kQuad - 1) / kQuad; }

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T larger(T a, T b) {
  return a > b ? a : b;
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Quad<Real> scaled(Real factor, Quad<Real> values) {
  for (int q = 0; q < kQuad; ++q) values[q] *= factor;
  return values;
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Quad<Real> times(const Quad<Real>& factors, Quad<Real> values) {
  for (int q = 0; q < kQuad; ++q) values[q] *= factors[q];
  return values;
}

/// Most of a plan underflows, which the host's exp takes a slow path to report.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real exp_or_zero(Real x) {
  return x < (sizeof(Real) == sizeof(float) ? -87 : -708) ? 0 : std::exp(x);
}

template <class Data, class Space>
using View = Kokkos::View<Data, Kokkos::LayoutRight, Space, Kokkos::MemoryUnmanaged>;

template <class T, class Space>
View<T*, Space> view_of(const Array& array) {
  return View<T*, Space>(static_cast<T*>(array.data()), array.size);
}

template <class T, class Space>
View<Quad<T>*, Space> quads_of(const Array& array) {
  return View<Quad<T>*, Space>(static_cast<Quad<T>*>(array.data()),
                               quads_in(static_cast<Index>(array.size)));
}

/// A DenseMatrix as quads of Real, whatever it stores. All threads take the same branch for the
/// element, which costs a GPU nothing beside the load, and spares a kernel for each mix of
/// elements.
template <class Real, class Space>
class MatrixView {
 public:
  explicit MatrixView(const DenseMatrix& matrix)
      : wide_(matrix.row<Quad<Real>>(0), matrix.rows(), matrix.stride() / kQuad),
        narrow_(matrix.row<Quad<std::uint16_t>>(0), matrix.rows(), matrix.stride() / kQuad),
        unit_(static_cast<Real>(matrix.unit())),
        per_unit_(static_cast<Real>(1 / matrix.unit())),
        element_(matrix.element()) {}

  KOKKOS_FORCEINLINE_FUNCTION Quad<Real> load(Index i, Index quad) const {
    if (is_wide()) return wide_(i, quad);
    const Quad<std::uint16_t> stored = narrow_(i, quad);
    Quad<Real> values;
    for (int q = 0; q < kQuad; ++q) values[q] = decode(stored[q]);
    return values;
  }

  KOKKOS_FORCEINLINE_FUNCTION void store(Index i, Index quad, const Quad<Real>& values) const {
    if (is_wide()) {
      wide_(i, quad) = values;
      return;
    }
    Quad<std::uint16_t> stored;
    for (int q = 0; q < kQuad; ++q) stored[q] = encode(values[q]);
    narrow_(i, quad) = stored;
  }

  KOKKOS_FORCEINLINE_FUNCTION Real at(Index i, Index j) const {
    return is_wide() ? wide_(i, j / kQuad)[j % kQuad] : decode(narrow_(i, j / kQuad)[j % kQuad]);
  }

  KOKKOS_FORCEINLINE_FUNCTION void set(Index i, Index j, Real value) const {
    if (is_wide()) {
      wide_(i, j / kQuad)[j % kQuad] = value;
    } else {
      narrow_(i, j / kQuad)[j % kQuad] = encode(value);
    }
  }

 private:
  KOKKOS_FORCEINLINE_FUNCTION bool is_wide() const {
    return std::is_same<Real, double>::value || element_ == Element::f32;
  }

  KOKKOS_FORCEINLINE_FUNCTION Real decode(std::uint16_t stored) const {
    if (element_ == Element::fixed16) return stored * unit_;
    const std::uint32_t bits = std::uint32_t{stored} << 16U;
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
  }

  KOKKOS_FORCEINLINE_FUNCTION std::uint16_t encode(Real value) const {
    if (element_ == Element::fixed16) {
      // In this order a NaN, which padding may hold, becomes zero.
      const Real count = smaller(larger(value * per_unit_, Real{0}), Real{Fixed16::kLargest});
      return static_cast<std::uint16_t>(std::rint(count));
    }
    const auto single = static_cast<float>(value);
    std::uint32_t bits = 0;
    memcpy(&bits, &single, sizeof bits);
    // A GPU's NaN has every bit of its mantissa set, and rounding it up would carry over to −0.
    return static_cast<std::uint16_t>(std::isnan(single) ? 0x7FC0U : (bits + 0x8000U) >> 16U);
  }

  View<Quad<Real>**, Space> wide_;
  View<Quad<std::uint16_t>**, Space> narrow_;
  Real unit_;
  Real per_unit_;
  Element element_;
};

template <class Real, class Space>
struct CsrView {
  explicit CsrView(const Csr& matrix)
      : offsets(view_of<const Offset, Space>(matrix.offsets)),
        columns(view_of<const Index, Space>(matrix.columns)),
        values(view_of<const Real, Space>(matrix.values)) {}

  View<const Offset*, Space> offsets;
  View<const Index*, Space> columns;
  View<const Real*, Space> values;
};

}  // namespace fastalign::portable
