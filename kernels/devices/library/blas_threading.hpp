#pragma once

#include <string>

namespace fastalign {

/// Describes the threading of the OpenBLAS library that was loaded.
struct BlasThreading {
  std::string model;     ///< openmp, pthreads or serial
  int most_threads = 0;  ///< OpenBLAS's thread limit, or zero if it reports none
};

/// Asks OpenBLAS for its threading model and thread limit, without initialising Kokkos.
BlasThreading blas_threading();

/// Explains why dense products on this many threads would be slower than they should be, or returns
/// an empty string.
std::string why_blas_is_slow(const BlasThreading& blas, int threads);

}  // namespace fastalign
