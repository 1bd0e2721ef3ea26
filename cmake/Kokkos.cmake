# Finds Kokkos, and takes the language standard from it.

# If Kokkos_ROOT has changed since the last configuration, the cached location of Kokkos is discarded.
set(asked_for "${Kokkos_ROOT}$ENV{Kokkos_ROOT}")
if(asked_for AND DEFINED FASTALIGN_KOKKOS_ASKED_FOR AND NOT asked_for STREQUAL FASTALIGN_KOKKOS_ASKED_FOR)
  unset(Kokkos_DIR CACHE)
  unset(KokkosKernels_DIR CACHE)
endif()
set(FASTALIGN_KOKKOS_ASKED_FOR "${asked_for}" CACHE INTERNAL "")

# Kokkos must not send every target to nvcc, since Cuda.cmake sends only one.
set(Kokkos_LAUNCH_COMPILER OFF)
if(NOT asked_for)
  string(REPLACE ";" ":" prefixes "${CMAKE_PREFIX_PATH};$ENV{CMAKE_PREFIX_PATH}")
  execute_process(COMMAND ${CMAKE_COMMAND} -E env CXX=${CMAKE_CXX_COMPILER} CMAKE_PREFIX_PATH=${prefixes}
      bash ${PROJECT_SOURCE_DIR}/ci/find-kokkos ${FASTALIGN_CUDA_ARCH}
    OUTPUT_VARIABLE prefix OUTPUT_STRIP_TRAILING_WHITESPACE)
  find_package(Kokkos QUIET PATHS ${prefix} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
endif()
if(NOT Kokkos_FOUND)
  find_package(Kokkos QUIET)
endif()

set(advice "Name one with -DKokkos_ROOT=PREFIX, or run 'make' without it, which builds one.")
if(NOT Kokkos_FOUND)
  message(FATAL_ERROR "FastAlign needs Kokkos 3.4 or later, with the OpenMP back end. ${advice}")
endif()
set(found "The Kokkos ${Kokkos_VERSION} in ${Kokkos_DIR}")
if(Kokkos_VERSION VERSION_LESS 3.4)
  set(fault "${found} is too old: FastAlign needs 3.4 or later, such as 4.6.01.")
elseif(NOT "OPENMP" IN_LIST Kokkos_DEVICES)
  set(fault "${found} has no OpenMP back end: FastAlign needs one built with Kokkos_ENABLE_OPENMP.")
endif()
if(DEFINED fault)
  unset(Kokkos_DIR CACHE)
  message(FATAL_ERROR "${fault} ${advice}")
endif()
get_target_property(kokkos_headers Kokkos::kokkoscore INTERFACE_INCLUDE_DIRECTORIES)
list(GET kokkos_headers 0 kokkos_headers)

# Kokkos's headers need the C++ standard that its library was built with. FastAlign needs at least
# C++17.
set(CMAKE_CXX_STANDARD 17)
if(Kokkos_CXX_STANDARD GREATER 17)
  set(CMAKE_CXX_STANDARD ${Kokkos_CXX_STANDARD})
elseif(Kokkos_VERSION VERSION_GREATER_EQUAL 5)
  set(CMAKE_CXX_STANDARD 20)
endif()
if(NOT "cxx_std_${CMAKE_CXX_STANDARD}" IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  message(FATAL_ERROR "${found} needs C++${CMAKE_CXX_STANDARD}, which ${CMAKE_CXX_COMPILER} lacks. "
    "Use GCC 12 or later, or Kokkos 4.6.01, which takes C++17.")
endif()
message(STATUS "Kokkos ${Kokkos_VERSION} (${Kokkos_DIR}), so C++${CMAKE_CXX_STANDARD}")
