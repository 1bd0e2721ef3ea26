#include "kernels/devices/cpu/tiles.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/tiles.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

/// This many cache lines are prefetched ahead while a block of columns is copied. Its rows are a
/// whole matrix row apart, a stride that no hardware prefetcher follows.
constexpr std::size_t kLinesAhead = 32;

/// The count of lanes in 128 bits, the span within which shuffles are cheap on every target.
template <class D>
constexpr Index kBlockLanes = std::min<Index>(kLanesOf<D>, 16 / sizeof(hn::TFromD<D>));

/// Loads a vector whose 128-bit blocks lie `step` apart. These loads do the part of a transpose
/// that crosses blocks.
template <class D>
HWY_INLINE hn::Vec<D> load_blocks(D d, const hn::TFromD<D>* from, Offset step) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (kLanesOf < D >> kBlockLanes<D>) {
    const hn::Half<D> half;
    const auto* upper = from + kLanesOf<D> / kBlockLanes<D> / 2 * step;
    return hn::Combine(d, load_blocks(half, upper, step), load_blocks(half, from, step));
  }
#endif
  (void)step;
  return hn::LoadU(d, from);
}

/// Transposes small square matrices in registers. Each is made of the 128-bit blocks at the same
/// position in all the vectors.
template <class D, class Vectors>
HWY_INLINE void transpose_blocks([[maybe_unused]] D d, [[maybe_unused]] Vectors& vectors) {
#if HWY_TARGET != HWY_SCALAR
  constexpr Index kSide = kBlockLanes<D>;
  for (Index round = 1; round < kSide; round *= 2) {
    FASTALIGN_VECTORS(D, mixed, kSide);
    for (Index k = 0; k < kSide / 2; ++k) {
      mixed[2 * k] = hn::InterleaveLower(d, vectors[k], vectors[k + kSide / 2]);
      mixed[2 * k + 1] = hn::InterleaveUpper(d, vectors[k], vectors[k + kSide / 2]);
    }
    for (Index k = 0; k < kSide; ++k) vectors[k] = mixed[k];
  }
#endif
}

template <Stores Kind, class D, class T>
HWY_INLINE void put(D d, hn::Vec<D> value, T* to) {
  if constexpr (Kind == Stores::streaming && std::is_floating_point_v<T>) {
    hn::Stream(value, d, to);
  } else {
    store(d, value, to);
  }
}

template <Stores Kind, class D, class Real>
void transpose_with(D d, Tile<const Real> from, Index rows, Index cols, Tile<Real> to) {
  constexpr Index kSide = kBlockLanes<D>;
  for (Index j = 0; j < cols; j += kSide) {
    for (Index i = 0; i < rows; i += kLanesOf<D>) {
      FASTALIGN_VECTORS(D, vectors, kSide);
      for (Index k = 0; k < kSide; ++k) {
        vectors[k] = load_blocks(d, from.data + (i + k) * from.stride + j, kSide * from.stride);
      }
      transpose_blocks(d, vectors);
      for (Index k = 0; k < kSide; ++k) put<Kind>(d, vectors[k], to.data + (j + k) * to.stride + i);
    }
  }
}

/// Calls body(tag, kind), where `tag` is Highway's tag for a full vector if its lanes divide
/// `count`, and otherwise for at most 8 lanes. `kind` is `stores` as a compile-time constant.
template <class Real, class Body>
HWY_INLINE void with_widest(Index count, Stores stores, const Body& body) {
  const auto with_tag = [&](auto d) HWY_ATTR {
    if (stores == Stores::streaming) {
      return body(d, std::integral_constant<Stores, Stores::streaming>());
    }
    body(d, std::integral_constant<Stores, Stores::cached>());
  };
  if (count % kLanesOf<hn::ScalableTag<Real>> == 0) return with_tag(hn::ScalableTag<Real>());
  with_tag(hn::CappedTag<Real, 8>());
}

/// Copies `bytes` of each row, in pieces of a size that the compiler knows.
template <std::size_t Piece>
void copy_rows(const std::byte* from, Offset stride, Index rows, std::size_t bytes, std::byte* to) {
  const auto ahead = std::max<Offset>(2, static_cast<Offset>(kLinesAhead * Piece / bytes));
  for (Index i = 0; i < rows; ++i, from += stride, to += bytes) {
    const std::byte* next = i + ahead < rows ? from + ahead * stride : from;
    for (std::size_t at = 0; at < bytes; at += Piece) {
      __builtin_prefetch(next + at, 0, 2);
      std::memcpy(to + at, from + at, Piece);
    }
  }
}

template <class Real>
class Simd final : public Tiles<Real> {
 public:
  Panel pack_panel(const DenseMatrix& matrix, Index column, Index width, Index first_row,
                   std::byte* buffer) const override {
    const auto size = static_cast<Offset>(bytes_of(matrix.element()));
    const auto bytes = static_cast<std::size_t>(width * size);
    const auto copy = bytes % 64 == 0   ? copy_rows<64>
                      : bytes % 32 == 0 ? copy_rows<32>
                                        : copy_rows<16>;
    for (const auto [begin, end] : {Range{first_row, matrix.rows()}, Range{0, first_row}}) {
      if (begin == end) continue;
      copy(matrix.address(begin, column), matrix.stride() * size, end - begin, bytes,
           buffer + begin * bytes);
    }
    return {{buffer, matrix.element()}, width, width};
  }

  void unpack(const Real* tile, Range rows, Index column, Index width, const DenseMatrix& matrix,
              Stores stores) const override {
    with_pointer<Real>(matrix.values(rows.begin, column), [&](auto* to) HWY_ATTR {
      with_widest<Real>(width, stores, [&](auto d, auto kind) HWY_ATTR {
        const Offset stride = matrix.stride();
        for (Offset i = 0; i < rows.end - rows.begin; ++i) {
          for (Index j = 0; j < width; j += kLanesOf<decltype(d)>) {
            put<decltype(kind)::value>(d, load(d, tile + i * width + j), to + i * stride + j);
          }
        }
      });
    });
  }

  void transpose(Tile<const Real> from, Index rows, Index cols, Tile<Real> to,
                 Stores stores) const override {
    with_widest<Real>(rows, stores, [&](auto d, auto kind) HWY_ATTR {
      transpose_with<decltype(kind)::value>(d, from, rows, cols, to);
    });
  }

  void pack_pairs([[maybe_unused]] Real* first, [[maybe_unused]] const Real* second,
                  [[maybe_unused]] Index count,
                  [[maybe_unused]] std::array<Real, 2> scales) const override {
    if constexpr (std::is_same_v<Real, float>) {
      const hn::ScalableTag<float> d;
      const hn::RebindToUnsigned<decltype(d)> words;
      const auto half = hn::Set(words, 0x8000U);
      for (Index j = 0; j < count; j += kLanesOf<decltype(d)>) {
        const auto a = hn::MulAdd(load(d, first + j), hn::Set(d, scales[0]),
                                  hn::Set(d, PackedPair::kLeastFirst));
        const auto b = hn::Mul(load(d, second + j), hn::Set(d, scales[1]));
        const auto lower = hn::ShiftRight<16>(
            hn::Add(hn::ShiftLeft<PackedPair::kSecondShift>(hn::BitCast(words, b)), half));
        // Two floats share this word. Unpacking the upper one does not mask off the lower, whose
        // bits then act as extra mantissa bits. Subtracting them before rounding cancels that bias.
        const auto upper = hn::Add(hn::ShiftLeft<PackedPair::kFirstShift>(hn::BitCast(words, a)),
                                   hn::Sub(half, lower));
        store(d, hn::BitCast(d, hn::Or(hn::And(upper, hn::Set(words, 0xFFFF0000U)), lower)),
              first + j);
      }
    }
  }

  void pack_rows([[maybe_unused]] Real* tile, [[maybe_unused]] Index rows,
                 [[maybe_unused]] Index width, [[maybe_unused]] Real scale) const override {
    if constexpr (std::is_same_v<Real, float>) {
      with_widest<Real>(width, Stores::cached, [&](auto d, auto /*kind*/) HWY_ATTR {
        const hn::RebindToUnsigned<decltype(d)> words;
        const auto counts = [&](Index i, Index j) HWY_ATTR {
          const auto scaled = hn::Mul(load(d, tile + i * width + j), hn::Set(d, scale));
          return hn::BitCast(words, hn::NearestInt(scaled));
        };
        for (Index i = 0; i < rows; i += 2) {
          for (Index j = 0; j < width; j += kLanesOf<decltype(d)>) {
            const auto both = hn::Or(counts(i, j), hn::ShiftLeft<16>(counts(i + 1, j)));
            store(d, hn::BitCast(d, both), tile + i / 2 * width + j);
          }
        }
      });
    }
  }

  void fence() const override { hwy::FlushStream(); }
};

const Tiles<float>* kernels_f32() { return instance<Simd<float>>(); }
const Tiles<double>* kernels_f64() { return instance<Simd<double>>(); }

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {
FASTALIGN_DISPATCH(Tiles)
}
#endif
