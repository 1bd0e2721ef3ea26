#pragma once

// A pack is a few adjacent entries of a row, which one thread works on at a time. A GPU loads it in
// one instruction, and the host's compiler makes a SIMD vector of it.

// Make it an error for a kernel to call a host function. That would crash on a GPU, and nvcc only
// warns of it.
#ifdef __NVCC__
#pragma nv_diag_error 20011, 20013, 20014, 20015
#endif

#include "kernels/data/sparse_matrix.hpp"

#include <Kokkos_Core.hpp>

#include <cstring>

#if !defined(__CUDA_ARCH__) && !defined(__HIP_DEVICE_COMPILE__) && !defined(__SYCL_DEVICE_ONLY__)
#define FASTALIGN_HOST_CODE
#endif

namespace fastalign::portable {

template <class T, int Size>
struct alignas(sizeof(T) * Size < 16 ? sizeof(T) * Size : 16) Pack {
  /// Calls body(q) for each index q in [0, Size), as a SIMD loop. No call may depend on another.
  template <class Body>
  KOKKOS_FORCEINLINE_FUNCTION static void each(const Body& body) {
#if defined(FASTALIGN_HOST_CODE) && defined(_OPENMP) && !defined(__clang__)
#pragma omp simd
#endif
    for (int q = 0; q < Size; ++q) body(q);
  }

  template <class Entry>
  KOKKOS_FORCEINLINE_FUNCTION static Pack of(const Entry& entry) {
    Pack pack;
    each([&](int q) { pack[q] = entry(q); });
    return pack;
  }

  KOKKOS_FORCEINLINE_FUNCTION static Pack all(T value) {
    return of([&](int) { return value; });
  }

  /// Converts a pack of integers to another integer width.
  template <class To>
  KOKKOS_FORCEINLINE_FUNCTION Pack<To, Size> converted() const {
    Pack<To, Size> pack;
#if defined(FASTALIGN_HOST_CODE) && !defined(__CUDACC__)
    // This uses vector types, since GCC would vectorise a plain conversion loop with half-width
    // stores, which stall the full-width loads that follow.
    using From [[gnu::vector_size(sizeof(T) * Size)]] = T;
    using Result [[gnu::vector_size(sizeof(To) * Size)]] = To;
    From from;
    memcpy(&from, entries, sizeof from);
    const auto result = __builtin_convertvector(from, Result);
    memcpy(pack.entries, &result, sizeof result);
#else
    each([&](int q) { pack[q] = static_cast<To>(entries[q]); });
#endif
    return pack;
  }

  /// Returns how many packs of `Size` entries are needed to hold `entries` entries.
  KOKKOS_FORCEINLINE_FUNCTION static Index covering(Index entries) {
    return (entries + Size - 1) / Size;
  }

  /// Returns a copy with `padding` in place of the entries past the end of a row of `cols` entries,
  /// given that this pack starts at column p × Size.
  KOKKOS_FORCEINLINE_FUNCTION Pack within(Index cols, Index p, T padding = 0) const {
    const Index left = cols - p * Size;
    return of([&](int q) {
      const T entry = entries[q];
      return q < left ? entry : padding;
    });
  }

  KOKKOS_FORCEINLINE_FUNCTION double sum() const {
    double total = 0;
    for (int q = 0; q < Size; ++q) total += entries[q];
    return total;
  }

  KOKKOS_FORCEINLINE_FUNCTION T& operator[](int q) { return entries[q]; }
  KOKKOS_FORCEINLINE_FUNCTION const T& operator[](int q) const { return entries[q]; }

  T entries[Size];
};

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T larger(T a, T b) {
  return a > b ? a : b;
}

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T magnitude(T x) {
  return larger(-x, x);
}

/// Calls body(k) for each k in [0, Count), fully unrolled.
template <int Count, int Done = 0, class Body>
KOKKOS_FORCEINLINE_FUNCTION void unrolled(const Body& body) {
  body(Done);
  if constexpr (Done + 1 < Count) unrolled<Count, Done + 1>(body);
}

template <class To, class From>
KOKKOS_FORCEINLINE_FUNCTION To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  memcpy(&to, &from, sizeof to);
  return to;
}

template <class Data, class Space>
using View = Kokkos::View<Data, Kokkos::LayoutRight, Space, Kokkos::MemoryUnmanaged>;

}  // namespace fastalign::portable
