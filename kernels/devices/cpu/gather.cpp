#include "kernels/devices/cpu/gather.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/gather.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

// Each of the following structs reads one layout of an SpMM's dense operand. Up to two sparse
// matrices are applied in one pass, and read() loads a SIMD vector for the one numbered `term`.

template <class T>
struct SameForEachTerm {
  const T* panel;
  Offset stride;

  template <class D>
  HWY_INLINE hn::Vec<D> read(D d, const T* at, int /*term*/) const {
    return load(d, at);
  }
  static constexpr int kRuns = 1;
};

template <class T>
struct SideBySide {
  const T* panel;
  Offset stride;

  template <class D>
  HWY_INLINE hn::Vec<D> read(D d, const T* at, int term) const {
    return load(d, at + term * (stride / 2));
  }
  static constexpr int kRuns = 2;
};

struct PackedHalves {
  const std::uint32_t* panel;
  Offset stride;

  template <class D>
  HWY_INLINE hn::Vec<D> read(D d, const std::uint32_t* at, int term) const {
    const hn::RebindToUnsigned<D> bits;
    const auto both = hn::LoadU(bits, at);
    return hn::BitCast(d, term == 0
                              ? hn::ShiftRight<PackedPair::kFirstShift>(both)
                              : hn::ShiftRight<PackedPair::kSecondShift>(hn::ShiftLeft<16>(both)));
  }
  static constexpr int kRuns = 1;
};

template <class Real, int Terms>
struct Job {
  const GatherMatrix<Real, Terms>& matrix;
  Range rows;
  Index width;
  std::array<Real*, Terms> out;
};

/// Computes `Vectors` SIMD vectors of each output row of the sparse product, starting at `column`.
template <int Vectors, class D, class Real, int Terms, class Reader>
HWY_NOINLINE void gather_columns(D d, const Job<Real, Terms> job, const Reader reader,
                                 Index column) {
  constexpr Index kStep = kLanesOf<D>;
  constexpr Index kPerLine = kCacheLine / sizeof(*reader.panel);
  const auto* const panel = reader.panel + column;
  const Offset* const offsets = job.matrix.offsets.data();
  const auto* const entries = job.matrix.entries.data();
  // This many cache lines in flight cover the memory latency, and still stay in L1 until used.
  constexpr int kLinesAhead = 192;
  constexpr int kLines = Reader::kRuns * ((Vectors * kStep + kPerLine - 1) / kPerLine);
  constexpr int kAhead = std::min(GatherMatrix<Real, Terms>::kLookAhead, kLinesAhead / kLines);
  // A dense operand with at most this many entries is soon all in cache, and needs no prefetching.
  constexpr Offset kSmallPanel = 32768;
  const bool looks_ahead = job.matrix.rows * reader.stride > kSmallPanel;
  const auto* entry = entries + offsets[job.rows.begin];
  for (Index row = job.rows.begin; row < job.rows.end; ++row) {
    FASTALIGN_VECTORS(D, sums, Terms * Vectors);
    for (int k = 0; k < Terms * Vectors; ++k) sums[k] = hn::Zero(d);
    for (const auto* const end = entries + offsets[row + 1]; entry < end; ++entry) {
      if (looks_ahead) {
        const auto* ahead = panel + entry[kAhead].column * reader.stride;
        for (int run = 0; run < Reader::kRuns; ++run) {
          for (Index at = 0; at < Vectors * kStep; at += kPerLine) {
            __builtin_prefetch(ahead + run * (reader.stride / 2) + at);
          }
        }
      }
      const auto* source = panel + entry->column * reader.stride;
      for (int term = 0; term < Terms; ++term) {
        const auto weight = hn::Set(d, entry->weights[term]);
        for (int v = 0; v < Vectors; ++v) {
          auto& sum = sums[term * Vectors + v];
          sum = hn::MulAdd(weight, reader.read(d, source + v * kStep, term), sum);
        }
      }
    }
    const Offset at = Offset{row - job.rows.begin} * job.width + column;
    for (int term = 0; term < Terms; ++term) {
      for (int v = 0; v < Vectors; ++v) {
        store(d, sums[term * Vectors + v], job.out[term] + at + v * kStep);
      }
    }
  }
}

/// Computes the output columns from `column` on, `Vectors` SIMD vectors at a time so that the sums
/// fit in registers, and then the remainder with fewer vectors.
template <int Vectors, class Real, int Terms, class Reader>
void gather(const Job<Real, Terms>& job, const Reader& reader, Index column = 0) {
  const hn::ScalableTag<Real> d;
  constexpr Index kStep = Vectors * kLanesOf<decltype(d)>;
  for (; column + kStep <= job.width; column += kStep) {
    gather_columns<Vectors>(d, job, reader, column);
  }
  if (column == job.width) return;
  if constexpr (kStep > 8 && Vectors > 1) {
    gather<Vectors / 2>(job, reader, column);
  } else if constexpr (kStep > 8) {
    gather_columns<1>(hn::CappedTag<Real, 8>(), job, reader, column);
  }
}

template <class Real>
class Simd final : public Gather<Real> {
 public:
  void one(const GatherMatrix<Real, 1>& a, Range rows, const Panel& panel,
           Real* out) const override {
    of_one_panel(Job<Real, 1>{a, rows, panel.width, {out}}, panel);
  }

  void two(const GatherMatrix<Real, 2>& a, Range rows, const Panel& panel, Real* first,
           Real* second) const override {
    of_one_panel(Job<Real, 2>{a, rows, panel.width, {first, second}}, panel);
  }

  void two_of_pairs(const GatherMatrix<Real, 2>& a, Range rows, const Panel& pairs, Real* first,
                    Real* second) const override {
    const Job<Real, 2> job{a, rows, pairs.width, {first, second}};
    const auto* reals = static_cast<const Real*>(pairs.values.data);
    gather<kAccumulators / 2>(job, SideBySide<Real>{reals, pairs.stride});
  }

  void two_of_packed_pairs([[maybe_unused]] const GatherMatrix<Real, 2>& a,
                           [[maybe_unused]] Range rows, [[maybe_unused]] const Panel& pairs,
                           [[maybe_unused]] Real* first,
                           [[maybe_unused]] Real* second) const override {
    if constexpr (std::is_same_v<Real, float>) {
      const auto* packed = static_cast<const std::uint32_t*>(pairs.values.data);
      gather<kAccumulators / 2>(Job<Real, 2>{a, rows, pairs.width, {first, second}},
                                PackedHalves{packed, pairs.stride});
    }
  }

 private:
  static constexpr int kAccumulators = 8;

  template <int Terms>
  static void of_one_panel(const Job<Real, Terms>& job, const Panel& panel) {
    with_pointer<Real>(panel.values, [&](auto* values) HWY_ATTR {
      using T = std::remove_pointer_t<decltype(values)>;
      gather<kAccumulators / Terms>(job, SameForEachTerm<T>{values, panel.stride});
    });
  }
};

const Gather<float>* kernels_f32() { return instance<Simd<float>>(); }
const Gather<double>* kernels_f64() { return instance<Simd<double>>(); }

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {
FASTALIGN_DISPATCH(Gather)
}
#endif
