#pragma once

#include <string>

namespace fastalign {

/// How the OpenBLAS that was loaded runs.
struct BlasThreading {
  std::string model;     ///< openmp, pthreads or serial
  int most_threads = 0;  ///< zero if it does not say
};

/// Starts nothing.
BlasThreading blas_threading();

/// Why dense products on so many threads would be slower than they should, or nothing.
std::string why_blas_is_slow(const BlasThreading& blas, int threads);

}  // namespace fastalign
