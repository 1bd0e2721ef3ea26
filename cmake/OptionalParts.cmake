# Defines the optional features, or parts. A part is built if its option is on and its libraries are
# found.

set(optional_parts "")

# fastalign_part(NAME PURPOSE NEEDS TARGETS...) makes the target part::NAME for an optional feature.
# If the feature is built, the target links TARGETS and defines FASTALIGN_HAS_NAME. Otherwise it is
# empty.
function(fastalign_part name purpose needs)
  string(TOUPPER ${name} upper)
  set(built true)
  foreach(target IN LISTS ARGN)
    if(NOT FASTALIGN_${upper} OR NOT TARGET ${target})
      set(built false)
    endif()
  endforeach()
  add_library(part::${name} INTERFACE IMPORTED)
  if(built)
    target_link_libraries(part::${name} INTERFACE ${ARGN})
    target_compile_definitions(part::${name} INTERFACE FASTALIGN_HAS_${upper})
  elseif(FASTALIGN_${upper})
    message(STATUS "Left out: ${purpose}, which needs ${needs}")
  endif()
  set(FASTALIGN_HAS_${upper} ${built} PARENT_SCOPE)
  set(optional_parts "${optional_parts}{\"${name}\", \"${purpose}\", \"${needs}\", ${built}},\n" PARENT_SCOPE)
endfunction()

foreach(name MATIO DOWNLOADS MPI LIKWID KOKKOS_KERNELS)
  option(FASTALIGN_${name} "Build this part where its libraries are found" ON)
endforeach()

if(FASTALIGN_MATIO)
  # matio itself is used only by one test, to write its input files.
  fastalign_find(matio HEADER matio.h LIBRARY matio MODULE matio)
  fastalign_find(hdf5 HEADER hdf5.h LIBRARY hdf5_serial hdf5 MODULE hdf5-serial hdf5 FOLDERS hdf5/serial)
endif()
fastalign_part(matio "reading .mat files of version 7.3"
  "HDF5 (Debian: libhdf5-dev; conda-forge: hdf5)" external::hdf5)

if(FASTALIGN_DOWNLOADS)
  find_package(CURL QUIET)
  find_package(OpenSSL QUIET)
endif()
fastalign_part(downloads "downloading datasets"
  "libcurl and OpenSSL (Debian: libcurl4-openssl-dev libssl-dev; conda-forge: libcurl openssl)"
  CURL::libcurl OpenSSL::Crypto)

set(mpi_target none)
if(FASTALIGN_MPI)
  # mpicc is tested first, because Debian 13's openmpi-bin has it without mpi.h, and FindMPI then
  # stops the build.
  find_program(mpicc mpicc NO_CACHE)
  set(status 0)
  if(mpicc AND NOT MPI_C_COMPILER AND NOT MPI_HOME AND "$ENV{MPI_HOME}" STREQUAL "")
    execute_process(COMMAND ${mpicc} -E -include mpi.h -x c /dev/null RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  endif()
  if(status EQUAL 0)
    find_package(MPI 3.0 QUIET COMPONENTS C)
  endif()
  # The test is on MPI_C_FOUND, because CMake 4.3 defines MPI::MPI_C even where there is no MPI.
  if(MPI_C_FOUND)
    set(mpi_target MPI::MPI_C)
  endif()
endif()
fastalign_part(mpi "running over several ranks"
  "MPI 3 (Debian: libopenmpi-dev openmpi-bin; conda-forge: openmpi)" ${mpi_target})

if(FASTALIGN_LIKWID)
  fastalign_find(likwid HEADER likwid.h LIBRARY likwid)
endif()
fastalign_part(likwid "reading hardware counters" "likwid (Debian: likwid)" external::likwid)

if(FASTALIGN_KOKKOS_KERNELS)
  # System paths are skipped, because a Kokkos Kernels there is built for the system's Kokkos. If
  # that Kokkos is the one in use, the hint from Kokkos_DIR still finds it.
  find_package(KokkosKernels QUIET HINTS ${Kokkos_ROOT} $ENV{Kokkos_ROOT} ${Kokkos_DIR}/..
    NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
endif()
fastalign_part(kokkos_kernels "the library product on the host"
  "Kokkos Kernels, built against the same Kokkos" Kokkos::kokkoskernels)

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/support/optional_parts.inc
  CONTENT "${optional_parts}")
