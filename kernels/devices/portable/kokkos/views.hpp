#pragma once

// Kernels access their operands through these views. A matrix's element type is a template
// argument, so no loop tests it.

#include "kernels/devices/portable/arrays.hpp"
#include "kernels/devices/portable/kokkos/targets.hpp"

#include <type_traits>

namespace fastalign::portable {

/// The type used for arithmetic on a stored element type.
template <class Stored>
using RealOf = std::conditional_t<std::is_same<Stored, double>::value, double, float>;

/// The element type of the constant part of the cost, given the element type of the plan.
template <class Plan>
using CostOf = std::conditional_t<std::is_same<Plan, Bf16>::value, Fixed16, Plan>;

template <class Stored, class Target>
using PackOf = Pack<RealOf<Stored>, Target::kPack>;

template <class T, class Target>
using Entries = View<T*, typename Target::Space>;

template <class T, class Target>
Entries<T, Target> view_of(const Array& array) {
  return Entries<T, Target>(static_cast<T*>(array.data()), array.size);
}

/// Loads and stores a matrix in packs of Target::kPack adjacent entries, converting between its
/// stored type and the arithmetic type.
template <class Stored, class Target>
class MatrixView {
 public:
  using Real = RealOf<Stored>;
  using Reals = PackOf<Stored, Target>;

  MatrixView(void* data, Offset rows, Offset stride, double unit = 1)
      : rows_(data, rows, stride / Target::kPack),
        unit_(static_cast<Real>(unit)),
        per_unit_(static_cast<Real>(1 / unit)) {}

  explicit MatrixView(const DenseMatrix& matrix)
      : MatrixView(matrix.address(0), matrix.rows(), matrix.stride(), matrix.unit()) {}

  KOKKOS_FORCEINLINE_FUNCTION Reals load(Offset i, Index p) const {
    if constexpr (kNarrow) {
      const Words words = rows_.read(i, p).template converted<Word>();
      return Reals::of([&](int q) { return decode(words[q]); });
    } else {
      const Reals& stored = rows_.read(i, p);
      return Reals::of([&](int q) { return stored[q]; });
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void store(Offset i, Index p, const Reals& values) const {
    auto& stored = rows_.write(i, p);
    if constexpr (kNarrow) {
      stored = Words::of([&](int q) { return encode(values[q]); }).template converted<Bits>();
    } else {
      Reals::each([&](int q) { stored[q] = values[q]; });
    }
  }

  /// Stores the p-th group of adjacent entries of row i with a non-temporal store. Where the target
  /// or element type has no such store, it stores normally, and prefetches group later_p of row
  /// later_i for a later call.
  KOKKOS_FORCEINLINE_FUNCTION void stream(Offset i, Index p, const Reals& values, Offset later_i,
                                          Index later_p) const {
    if constexpr (Target::kStreams && !kNarrow) {
      Target::stream(values, rows_.write(i, p));
    } else {
      prefetch(later_i, later_p);
      store(i, p, values);
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void prefetch(Offset i, Index p) const { rows_.prefetch(i, p); }

  KOKKOS_FORCEINLINE_FUNCTION Real at(Index i, Index j) const {
    return decode(rows_.read(i, j / Target::kPack)[j % Target::kPack]);
  }

  KOKKOS_FORCEINLINE_FUNCTION void set(Index i, Index j, Real value) const {
    rows_.write(i, j / Target::kPack)[j % Target::kPack] = static_cast<Bits>(encode(value));
  }

 private:
  static constexpr bool kNarrow = sizeof(Stored) < sizeof(Real);
  using Bits = std::conditional_t<kNarrow, std::uint16_t, Real>;
  using Word = std::conditional_t<kNarrow, std::uint32_t, Real>;
  using Words = Pack<Word, Target::kPack>;

  KOKKOS_FORCEINLINE_FUNCTION Real decode(Word word) const {
    if constexpr (std::is_same<Stored, Fixed16>::value) {
      return static_cast<float>(static_cast<std::int32_t>(word)) * unit_;
    } else if constexpr (kNarrow) {
      return same_bits<float>(word << 16U);
    } else {
      return word;
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION Word encode(Real value) const {
    if constexpr (std::is_same<Stored, Fixed16>::value) {
      // Clamping from below first turns a NaN, which padding may hold, into zero. Adding 2²³ then
      // rounds to an integer in the lowest bits.
      const float count = smaller(larger(value * per_unit_, 0.0F), float{Fixed16::kLargest});
      return same_bits<Word>(count + 0x1p23F);
    } else if constexpr (kNarrow) {
      // NaN is handled separately, since a GPU's NaN has every mantissa bit set and would round up
      // to −0.
      const auto bits = same_bits<Word>(value);
      return ((bits & 0x7FFFFFFFU) > 0x7F800000U ? 0x7FC00000U : bits + 0x8000U) >> 16U;
    } else {
      return value;
    }
  }

  StoredRows<Pack<Bits, Target::kPack>, Target> rows_;
  Real unit_;
  Real per_unit_;
};

/// A view of an Array of f32 or f64, accessed by single entries or by packs of adjacent entries.
template <class Real, class Target>
class VectorView {
 public:
  using Reals = PackOf<Real, Target>;

  explicit VectorView(const Array& array)
      : packs_(static_cast<Reals*>(array.data()), Reals::covering(static_cast<Index>(array.size))) {
  }

  KOKKOS_FORCEINLINE_FUNCTION Reals load(Index p) const {
    const Reals& stored = packs_(p);
    return Reals::of([&](int q) { return stored[q]; });
  }

  KOKKOS_FORCEINLINE_FUNCTION void store(Index p, const Reals& values) const { packs_(p) = values; }

  KOKKOS_FORCEINLINE_FUNCTION Real& operator()(Index i) const {
    return packs_(i / Target::kPack)[i % Target::kPack];
  }

 private:
  Entries<Reals, Target> packs_;
};

}  // namespace fastalign::portable
