#pragma once

namespace fastalign {

/// With OMP_PROC_BIND set, GCC's OpenMP pins the first thread as it loads. This gives that thread
/// all the CPUs of OMP_PLACES again, for the processes that it starts.
void release_initial_binding();

/// A Clang build runs on LLVM's OpenMP, but OpenBLAS may load GCC's too. LLVM's then takes the
/// first thread's one CPU for all there are, and puts every thread on it. This undoes that, once.
void undo_foreign_binding();

}  // namespace fastalign
