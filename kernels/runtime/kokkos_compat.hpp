#pragma once

// Every difference between Kokkos 3.4, 4.x and 5.x lives here.

#include "support/errors.hpp"
#include "support/system.hpp"

#include <Kokkos_Core.hpp>

namespace fastalign::kokkos_compat {

#if KOKKOS_VERSION >= 30700
inline Kokkos::InitializationSettings settings_for(int threads) {
  return Kokkos::InitializationSettings()
      .set_num_threads(threads)
      .set_device_id(0)
      .set_disable_warnings(true);
}
#else
inline Kokkos::InitArguments settings_for(int threads) {
  Kokkos::InitArguments arguments;
  arguments.num_threads = threads;
  arguments.device_id = 0;
  arguments.disable_warnings = true;
  // Before 3.7, Kokkos knows KOKKOS_TOOLS_LIBS only by its older name, KOKKOS_PROFILE_LIBRARY, and
  // refuses to take a tool from both that variable and these arguments.
  if (environment_variable("KOKKOS_PROFILE_LIBRARY").empty())
    arguments.tool_lib = environment_variable("KOKKOS_TOOLS_LIBS");
  return arguments;
}
#endif

inline void initialize(int threads) { Kokkos::initialize(settings_for(threads)); }

/// Starts only the host back end, for a GPU build of Kokkos on a machine without a GPU. There
/// initialize() would throw or abort, and finalize() and the global fence() must not be called.
/// Kokkos has no public way to do this, so its private functions are compiled only into such
/// builds.
inline void initialize_host_alone([[maybe_unused]] int threads,
                                  [[maybe_unused]] const std::string& why_no_gpu) {
#ifdef FASTALIGN_KOKKOS_STARTS_IN_STAGES
  Kokkos::Impl::pre_initialize(settings_for(threads));
#if KOKKOS_VERSION >= 30700
  Kokkos::OpenMP::impl_initialize(settings_for(threads));
#else
  Kokkos::OpenMP::impl_initialize(threads);
#endif
  Kokkos::Impl::post_initialize(settings_for(threads));
#else
  throw InputError(
      why_no_gpu +
      ". This build's Kokkos cannot start without a GPU, even for --device cpu, so use a build "
      "without a GPU back end here");
#endif
}

// This part is compiled only in the one source that includes KokkosSparse_spmv.hpp.
#ifdef KOKKOSSPARSE_SPMV_HPP_
/// Computes y = A x for blocks of vectors. Before Kokkos 3.5, run_rows(rows, row) must call row(i)
/// for each row in parallel, which lets the caller choose the instruction set. Later versions
/// ignore run_rows, since users build those themselves, with flags for their own processor.
template <class Matrix, class X, class Y, class RunRows>
void spmv(const Matrix& a, const X& x, const Y& y, [[maybe_unused]] const RunRows& run_rows) {
  using Real = typename Y::value_type;
#if KOKKOS_VERSION < 30500
  // This is the functor that KokkosSparse::spmv runs on each row. Using it directly avoids 63 other
  // template instantiations, which take minutes to compile.
  using Row = KokkosSparse::Impl::SPMV_MV_LayoutLeft_Functor<Matrix, X, Y, 1, 0, false>;
  run_rows(a.numRows(), Row(Real{1}, a, x, Real{0}, y, 1, 1));
#else
  KokkosSparse::spmv("N", Real{1}, a, x, Real{0}, y);
#endif
}
#endif

}  // namespace fastalign::kokkos_compat
