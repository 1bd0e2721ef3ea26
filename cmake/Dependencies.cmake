# Finds everything and installs nothing; ci/setup does the installing.

# Without Kokkos_ROOT, prefer the copy that ci/build-kokkos leaves in the cache.
if(NOT "$ENV{FASTALIGN_CACHE}" STREQUAL "")
  set(fastalign_cache $ENV{FASTALIGN_CACHE})
elseif(NOT "$ENV{XDG_CACHE_HOME}" STREQUAL "")
  set(fastalign_cache $ENV{XDG_CACHE_HOME}/fastalign)
else()
  set(fastalign_cache $ENV{HOME}/.cache/fastalign)
endif()
set(fastalign_kokkos ${fastalign_cache}/kokkos-openmp)
if(FASTALIGN_CUDA_ARCH)  # from `make cuda`
  string(APPEND fastalign_kokkos -sm${FASTALIGN_CUDA_ARCH})
endif()
set(Kokkos_LAUNCH_COMPILER OFF)  # Cuda.cmake sends one target to nvcc, not all.
find_package(Kokkos QUIET HINTS ${fastalign_kokkos})
if(NOT Kokkos_FOUND OR NOT "OPENMP" IN_LIST Kokkos_DEVICES)
  message(FATAL_ERROR "FastAlign needs Kokkos with the OpenMP back end. "
    "Pass -DKokkos_ROOT=PREFIX, or run 'make', which builds one.")
endif()
find_package(KokkosKernels REQUIRED HINTS ${Kokkos_ROOT} $ENV{Kokkos_ROOT} ${Kokkos_DIR}/..)
include(${CMAKE_CURRENT_LIST_DIR}/Cuda.cmake)

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy 1.0 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_path(HNSWLIB_INCLUDE_DIR hnswlib/hnswlib.h REQUIRED)

# Debian keeps OpenBLAS's threading variants side by side. Only the OpenMP one shares Kokkos's threads.
set(ENV{PKG_CONFIG_PATH}
  "$ENV{PKG_CONFIG_PATH}:/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp/pkgconfig")
pkg_check_modules(openblas REQUIRED IMPORTED_TARGET openblas)

find_path(LIKWID_INCLUDE_DIR likwid.h)
find_library(LIKWID_LIBRARY likwid)

if(FASTALIGN_MPI)
  find_package(MPI 3.0 COMPONENTS C)
endif()
