# ci/fuzz builds this standalone project, which has only the file readers, with Clang's sanitizers
# and without Kokkos.
cmake_minimum_required(VERSION 3.21)
project(FastAlignFuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)

get_filename_component(root ../.. ABSOLUTE)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${root}/io/*.cpp ${root}/support/text/*.cpp)
list(FILTER readers EXCLUDE REGEX "/io/output/")
add_executable(fuzzer fuzzer.cpp targets.cpp ${readers} ${root}/support/memory_limit.cpp
  ${root}/pipeline/problem/problem.cpp ${root}/pipeline/problem/arcs.cpp
  ${root}/pipeline/metrics/known_edges.cpp ${root}/support/names.cpp ${root}/kernels/data/ordering.cpp ${root}/support/arguments.cpp
  ${root}/kernels/data/sparse_matrix.cpp ${root}/kernels/data/assembly.cpp one_thread.cpp)

find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET
  fmt hdf5-serial libutf8proc libzip pugixml zlib)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_include_directories(fuzzer PRIVATE ${root})
target_compile_definitions(fuzzer PRIVATE
  FASTALIGN_HAS_MATIO FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzer PRIVATE ${sanitizers} -O1 -gline-tables-only)
target_link_options(fuzzer PRIVATE ${sanitizers})
target_link_libraries(fuzzer PRIVATE PkgConfig::libraries)
