#pragma once

#include <cstdint>
#include <vector>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace fastalign {

/// Flushes denormal numbers to zero on this thread while the object lives. A transport plan is full
/// of denormals, and each would otherwise cost a microcode assist.
class FlushDenormals {
 public:
  /// Passing false turns flushing off instead, so that a worker thread can match the floating-point
  /// mode of a caller that keeps denormals.
  explicit FlushDenormals(bool flush = true) {
    write(flush ? saved_ | kFlushBits : saved_ & ~kFlushBits);
  }
  ~FlushDenormals() { write(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  friend class FlushDenormalsOnWorkers;

#if defined(__x86_64__)
  static constexpr std::uint64_t kFlushBits = 0x8040;  // flush-to-zero and denormals-are-zero
  static std::uint64_t read() { return _mm_getcsr(); }
  static void write(std::uint64_t control) { _mm_setcsr(static_cast<unsigned>(control)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t kFlushBits = 1U << 24U;  // flush-to-zero
  static std::uint64_t read() {
    std::uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control;
  }
  static void write(std::uint64_t control) { __asm__ volatile("msr fpcr, %0" : : "r"(control)); }
#else
  static constexpr std::uint64_t kFlushBits = 0;
  static std::uint64_t read() { return 0; }
  static void write(std::uint64_t /*control*/) {}
#endif

  std::uint64_t saved_ = read();
};

/// Flushes denormals to zero on every worker for as long as it lives. Use it around a call to a
/// library that runs parallel regions of its own.
class FlushDenormalsOnWorkers {
 public:
  FlushDenormalsOnWorkers();
  // NOLINTNEXTLINE(bugprone-exception-escape): the constructor has started the runtime
  ~FlushDenormalsOnWorkers();
  FlushDenormalsOnWorkers(const FlushDenormalsOnWorkers&) = delete;
  FlushDenormalsOnWorkers& operator=(const FlushDenormalsOnWorkers&) = delete;

 private:
  std::vector<std::uint64_t> saved_;
};

}  // namespace fastalign
