#pragma once

#include <vector>

namespace fastalign {

/// The CPUs on which one thread may run.
using Place = std::vector<int>;

/// Starts the runtime with one thread pinned to each set of CPUs. Only a program that owns its
/// process may do this, so FastAlign never pins threads when it is used as a library.
void start_pinned(const std::vector<Place>& places);

/// take_place() pins the calling thread to its worker's CPUs, and leave_place() unpins it. Both do
/// nothing unless start_pinned() was called.
void take_place(int worker);
void leave_place();

/// Returns true if an environment variable sets OpenMP's thread affinity, or turns it off.
bool openmp_is_told_to_bind();

/// Returns the CPUs of OpenMP's places, which OpenMP took from the process's affinity mask before
/// it pinned the first thread. The list is empty if OpenMP does not pin.
std::vector<int> cpus_of_openmp_places();

/// With OMP_PROC_BIND set, GCC's OpenMP pins the first thread as it loads. This gives that thread
/// all the CPUs of OMP_PLACES again, for the processes that it starts.
void release_initial_binding();

/// A Clang build runs on LLVM's OpenMP, but OpenBLAS may also load GCC's, which pins the first
/// thread. LLVM's then sees only that one CPU, and puts every thread on it. The first call of this
/// function undoes that.
void undo_foreign_binding();

}  // namespace fastalign
