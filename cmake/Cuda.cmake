# Device::cuda is built where Kokkos has the CUDA back end. nvcc compiles one target, and the host
# compiler does the rest, linking included.

option(FASTALIGN_REFUSE_SPILLS "Print each GPU kernel's registers, and fail if one spills" OFF)

if("CUDA" IN_LIST Kokkos_DEVICES)
  set(FASTALIGN_CUDA ON)
  find_package(CUDAToolkit 11.5 REQUIRED)
elseif(FASTALIGN_CUDA_ARCH)
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} has no CUDA back end. "
    "Name one that has with Kokkos_ROOT, or leave that unset, and 'make cuda' builds one.")
else()
  set(FASTALIGN_CUDA OFF)
  if(FASTALIGN_TESTS AND NOT CMAKE_CROSSCOMPILING)
    find_package(CUDAToolkit 11.5 QUIET)
  endif()
  return()
endif()

if(CMAKE_CXX_COMPILER MATCHES "nvcc_wrapper$")
  message(FATAL_ERROR "Give FastAlign the host compiler, not nvcc_wrapper: it calls that itself.")
endif()
if("CUDA_RELOCATABLE_DEVICE_CODE" IN_LIST Kokkos_OPTIONS)
  message(FATAL_ERROR "FastAlign needs a Kokkos without Kokkos_ENABLE_CUDA_RELOCATABLE_DEVICE_CODE.")
endif()
# The Kokkos from ci/build-kokkos is exempt, as it is patched for CUDA 13. A file named `complete`
# marks it.
if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 13 AND Kokkos_VERSION VERSION_LESS 4.7.1
    AND NOT EXISTS ${Kokkos_DIR}/../../../complete)
  message(FATAL_ERROR "Kokkos ${Kokkos_VERSION} does not work with CUDA ${CUDAToolkit_VERSION}. "
    "Use Kokkos 4.7.01 or later, or name a CUDA 12 with CUDAToolkit_ROOT.")
endif()

# Newer versions of Kokkos export the GPU architecture, and older ones have it only in their compile
# flags.
get_target_property(options Kokkos::kokkoscore INTERFACE_COMPILE_OPTIONS)
if(NOT "sm_${Kokkos_CUDA_ARCHITECTURES} ${options}" MATCHES "sm_([0-9]+)")
  message(FATAL_ERROR "This Kokkos names no GPU architecture: build it with a Kokkos_ARCH option. "
    "With Kokkos_ENABLE_COMPILE_AS_CMAKE_LANGUAGE, use 4.6.01 or later.")
endif()
set(FASTALIGN_CUDA_ARCHITECTURE ${CMAKE_MATCH_1})
message(STATUS "The cuda device is built for sm_${FASTALIGN_CUDA_ARCHITECTURE}")

# A Kokkos built with CUDA as a CMake language gives its flags only to CUDA sources, and expects no
# nvcc_wrapper.
if(Kokkos_COMPILE_LANGUAGE STREQUAL "CUDA")
  set(CMAKE_CUDA_ARCHITECTURES ${FASTALIGN_CUDA_ARCHITECTURE})
  set(CMAKE_CUDA_STANDARD ${CMAKE_CXX_STANDARD})
  set(CMAKE_CUDA_RUNTIME_LIBRARY Shared)
  if(NOT CMAKE_CUDA_COMPILER AND "$ENV{CUDACXX}" STREQUAL "")
    set(CMAKE_CUDA_COMPILER ${CUDAToolkit_NVCC_EXECUTABLE})
  endif()
  enable_language(CUDA)
endif()

# Kokkos's link options are cleared, because they are for nvcc and would reach every program that
# links the kernels.
set_property(TARGET Kokkos::kokkoscore PROPERTY INTERFACE_LINK_OPTIONS "")

function(fastalign_compile_for_cuda target)
  if(Kokkos_COMPILE_LANGUAGE STREQUAL "CUDA")
    get_target_property(sources ${target} SOURCES)
    set_source_files_properties(${sources} PROPERTIES LANGUAGE CUDA)
  else()
    # Kokkos redirects a command to nvcc only if it begins with the compiler, so launchers such as
    # ccache are removed.
    set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER "")
    kokkos_compilation(TARGET ${target})
  endif()
  # nvcc rewrites a pointer to a member with parentheses, of which GCC then warns.
  target_compile_options(${target} PRIVATE -Wno-parentheses)
  if(FASTALIGN_REFUSE_SPILLS)
    target_compile_options(${target} PRIVATE -Xptxas=-v,--warn-on-spills,--warning-as-error)
  endif()
endfunction()
