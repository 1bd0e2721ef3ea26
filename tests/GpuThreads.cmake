# Compiles the GPU kernels a second time, with host threads in place of Kokkos's teams, to check
# them for data races. These objects are linked first, so the linker leaves out the library's
# versions.
if(CMAKE_CROSSCOMPILING OR Kokkos_DEVICES MATCHES "CUDA|HIP|SYCL")
  return()
endif()

get_target_property(sources fastalign_kokkos_objects SOURCES)
list(FILTER sources INCLUDE REGEX "^devices/(passes|portable)/")
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/kernels/)
fastalign_kernel_objects(threaded_kernels ${sources})
target_include_directories(threaded_kernels BEFORE PRIVATE gpu_threads/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(threaded_kernels PRIVATE Kokkos::kokkos)
set_target_properties(threaded_kernels PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
fastalign_compile_quickly(threaded_kernels)
fastalign_compile_together(threaded_kernels)

fastalign_gtest(gpu_threads kernels ${CMAKE_CURRENT_SOURCE_DIR}/gpu_threads/run $<TARGET_FILE:gpu_threads_tests>)
target_sources(gpu_threads_tests PRIVATE $<TARGET_OBJECTS:threaded_kernels>)
target_compile_definitions(gpu_threads_tests PRIVATE FASTALIGN_KERNELS="${PROJECT_SOURCE_DIR}/kernels")
# OpenMP gets one thread, because ThreadSanitizer cannot see its barriers.
set_tests_properties(gpu_threads PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 SKIP_RETURN_CODE 77)

if(NOT FASTALIGN_SANITIZE)
  include(CheckCXXSourceRuns)
  set(CMAKE_REQUIRED_FLAGS -fsanitize=thread)
  check_cxx_source_runs("int main() {}" FASTALIGN_HAS_TSAN)
  unset(CMAKE_REQUIRED_FLAGS)
  if(FASTALIGN_HAS_TSAN)
    # -Wno-tsan silences GCC's warning about the fences in Kokkos 4's reference counts, on which no
    # kernel relies.
    set(watch -fsanitize=thread $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
    target_compile_options(threaded_kernels PRIVATE ${watch})
    target_compile_options(gpu_threads_tests PRIVATE ${watch})
    target_compile_definitions(gpu_threads_tests PRIVATE FASTALIGN_HAS_TSAN)
    target_link_options(gpu_threads_tests PRIVATE -fsanitize=thread)
  endif()
endif()
