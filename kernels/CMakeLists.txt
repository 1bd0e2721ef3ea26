fastalign_layer(kernels)

# The sources that include Kokkos are a target of their own, so that they alone go through nvcc.
file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "/(cuda|mpi)/")
foreach(source IN LISTS sources)
  file(STRINGS ${source} includes_kokkos REGEX "^#include .(Kokkos|.*/kokkos/|.*/kokkos_compat)")
  if(includes_kokkos)
    list(APPEND kokkos_sources ${source})
  endif()
endforeach()
list(REMOVE_ITEM sources ${kokkos_sources})
set_property(TARGET fastalign_kernels PROPERTY SOURCES ${sources})
set(cuda_sources devices/cuda/backend.cpp devices/cuda/probe.cpp devices/cuda/sparse_products.cpp)

function(fastalign_kernel_objects target)
  add_library(${target} OBJECT ${ARGN})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

fastalign_kernel_objects(fastalign_kokkos_objects ${kokkos_sources})
target_link_libraries(fastalign_kokkos_objects PRIVATE
  Kokkos::kokkos OpenMP::OpenMP_CXX external::openblas part::kokkos_kernels part::likwid)
target_sources(fastalign_kernels PRIVATE $<TARGET_OBJECTS:fastalign_kokkos_objects>)
target_link_libraries(fastalign_kernels
  PUBLIC fastalign_support
  INTERFACE $<LINK_ONLY:Kokkos::kokkos> $<LINK_ONLY:part::kokkos_kernels> $<LINK_ONLY:part::likwid>
  PRIVATE OpenMP::OpenMP_CXX hwy::hwy external::openblas ${CMAKE_DL_LIBS})

# Without CUDA in Kokkos, only the tests use the CUDA sources, on an emulated GPU.
if(CUDAToolkit_FOUND)
  fastalign_kernel_objects(fastalign_cuda_objects EXCLUDE_FROM_ALL ${cuda_sources})
  target_include_directories(fastalign_cuda_objects SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
endif()

if(FASTALIGN_CUDA)
  target_sources(fastalign_kokkos_objects PRIVATE devices/cuda/space.cpp)
  fastalign_compile_for_cuda(fastalign_kokkos_objects)
  target_sources(fastalign_kernels PRIVATE $<TARGET_OBJECTS:fastalign_cuda_objects>)
  target_link_libraries(fastalign_kernels INTERFACE
    $<LINK_ONLY:CUDA::cusparse> $<LINK_ONLY:CUDA::cublas> $<LINK_ONLY:CUDA::cudart>)
  set_property(SOURCE devices/cuda/space.cpp APPEND PROPERTY COMPILE_DEFINITIONS
    FASTALIGN_CUDA_ARCHITECTURE=${FASTALIGN_CUDA_ARCHITECTURE})
else()
  target_sources(fastalign_kernels PRIVATE devices/cuda/absent.cpp)
endif()

# MPI is a separate target, so that the library and the Python module never load it.
add_library(fastalign_mpi STATIC runtime/mpi/launcher.cpp)
target_link_libraries(fastalign_mpi PUBLIC fastalign_kernels)
if(FASTALIGN_HAS_MPI)
  target_sources(fastalign_mpi PRIVATE runtime/mpi/job.cpp runtime/mpi/heartbeat.cpp)
  target_compile_definitions(fastalign_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(fastalign_mpi PRIVATE part::mpi OpenMP::OpenMP_CXX fmt::fmt)
  fastalign_kernel_objects(fastalign_no_mpi EXCLUDE_FROM_ALL runtime/mpi/absent.cpp)  # for clang-tidy
else()
  target_sources(fastalign_mpi PRIVATE runtime/mpi/absent.cpp)
endif()

# Kokkos can start without a GPU only through private functions, which any release may remove.
file(READ ${kokkos_headers}/Kokkos_Core.hpp declared)
if(Kokkos_DEVICES MATCHES "CUDA|HIP|SYCL" AND declared MATCHES "void pre_initialize.*void post_initialize")
  target_compile_definitions(fastalign_kokkos_objects PRIVATE FASTALIGN_KOKKOS_STARTS_IN_STAGES)
endif()

# Highway builds only AVX-512, AVX2, SSE4, fixed-width SVE, NEON and the compiler's baseline. Other
# targets add compile time and nothing that the kernels use. Newer targets have lower bits, so
# HWY_AVX3-1 masks all those after AVX-512.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)")
  set(unused_targets "HWY_SVE|HWY_SVE2")
  if(hwy_VERSION VERSION_GREATER_EQUAL 1.2)
    string(APPEND unused_targets "|HWY_NEON_BF16")
  endif()
else()
  set(unused_targets "(HWY_AVX3-1)|HWY_SSSE3|HWY_RVV")
endif()
target_compile_definitions(fastalign_kernels PRIVATE "HWY_DISABLED_TARGETS=(${unused_targets})")

# GCC gives a false warning in Kokkos Kernels' templates, even though they are system headers.
set_property(SOURCE devices/library/kokkos_kernels.cpp APPEND PROPERTY COMPILE_OPTIONS
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
if(FASTALIGN_SANITIZE)
  target_compile_definitions(fastalign_kokkos_objects PRIVATE KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK=)
  # Instrumenting Kokkos Kernels' templates would take longer than all the rest of the build.
  set_property(SOURCE devices/library/kokkos_kernels.cpp APPEND PROPERTY COMPILE_OPTIONS -O0 -g0 -fno-sanitize=all)
endif()

fastalign_compile_together(fastalign_kernels devices/cpu devices/cuda registry)
# Without this flag, GCC vectorises no loop that chooses between two results.
target_compile_options(fastalign_kokkos_objects PRIVATE -fno-trapping-math)
fastalign_compile_together(fastalign_kokkos_objects devices/passes devices/portable)
