# fastalign_gtest(FOLDER LAYER [COMMAND...]) builds tests/FOLDER/*.cpp into one program that links LAYER.
function(fastalign_gtest folder layer)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT FASTALIGN_HAS_MATIO OR NOT TARGET external::matio)
    # That test needs the matio library to write its input file.
    list(FILTER sources EXCLUDE REGEX "/mat_file_test.cpp$")
  endif()
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  fastalign_compile_quickly(${folder}_tests)
  fastalign_compile_together(${folder}_tests)
  target_include_directories(${folder}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${folder}_tests PRIVATE
    FASTALIGN_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
  target_link_libraries(${folder}_tests PRIVATE
    fastalign_${layer} GTest::gmock GTest::gtest_main fmt::fmt nlohmann_json::nlohmann_json)
  if(NOT ARGN)
    set(ARGN ${folder}_tests --gtest_brief=1)
  endif()
  add_test(NAME ${folder} COMMAND ${ARGN})
endfunction()

fastalign_gtest(kernels kernels)
fastalign_gtest(pipeline pipeline)
fastalign_gtest(io io)
fastalign_gtest(tuning tuning)
fastalign_gtest(data experiments)
fastalign_gtest(bench experiments)
fastalign_gtest(compare experiments)
target_link_libraries(bench_tests PRIVATE external::hwloc)
target_link_libraries(io_tests PRIVATE $<TARGET_NAME_IF_EXISTS:external::matio>)

set_property(SOURCE pipeline/oracle.cpp pipeline/sparse_oracle.cpp APPEND PROPERTY COMPILE_OPTIONS -O2)

# Each thread count is a separate test, because Kokkos fixes its thread count once in a process.
foreach(threads 1 3)
  add_test(NAME kernels_on_${threads}_threads COMMAND kernels_tests --gtest_brief=1)
  add_test(NAME reference_cases_on_${threads}_threads
    COMMAND pipeline_tests --gtest_brief=1 --gtest_filter=ReferenceCases.*:Properties*:SparsePlan.*)
  set_tests_properties(kernels_on_${threads}_threads reference_cases_on_${threads}_threads
    PROPERTIES ENVIRONMENT "OMP_NUM_THREADS=${threads};OMP_WAIT_POLICY=passive")
endforeach()

# With more than four threads, the sparse solver sums its columns by a different method, which these
# tests cover.
add_test(NAME sparse_kernels_on_7_threads COMMAND kernels_tests --gtest_brief=1 --gtest_filter=*parse*)
add_test(NAME sparse_plan_on_7_threads COMMAND pipeline_tests --gtest_brief=1 --gtest_filter=SparsePlan.*)
set_tests_properties(sparse_kernels_on_7_threads sparse_plan_on_7_threads
  PROPERTIES ENVIRONMENT "OMP_NUM_THREADS=7;OMP_WAIT_POLICY=passive")

# `ci/matrix arm` repeats only these tests at each SVE vector width, because SVE is slow to emulate.
if(CMAKE_CROSSCOMPILING)
  add_test(NAME kernels_on_each_simd_target COMMAND kernels_tests --gtest_brief=1 --gtest_filter=*OnEveryTarget*)
  add_test(NAME pipeline_on_each_simd_target COMMAND pipeline_tests --gtest_brief=1 --gtest_filter=*OnEverySimdTarget)
endif()

include(Devices.cmake)
include(GpuThreads.cmake)

# faulty_bench runs the benchmark harness on kernels that misbehave, for the Python tests in bench/.
add_executable(faulty_bench bench/faulty/main.cpp)
target_link_libraries(faulty_bench PRIVATE fastalign_experiments)

# sample_benchmark stands in for another project's benchmarks, for the Python tests in compare/.
add_executable(sample_benchmark compare/sample/main.cpp)
target_link_libraries(sample_benchmark PRIVATE benchmark::benchmark)

# tests/cli/test_profiling.py loads this Kokkos Tools library to record profiling events.
add_library(region_tool MODULE cli/region_tool.cpp)
set_target_properties(region_tool PROPERTIES LIBRARY_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:fastalign>)

# This target exists only so that clang-tidy sees these sources. The tests in packages/ build them
# against an installation.
add_library(consumers OBJECT EXCLUDE_FROM_ALL ../examples/align.cpp packages/documented.cpp)
target_link_libraries(consumers PRIVATE FastAlign::FastAlign)

# fuzz_replay runs the fuzz targets without a fuzzer, for the Python test in fuzz/. The target
# fuzz_entry exists only so that clang-tidy sees libFuzzer's entry point, which ci/fuzz builds.
add_executable(fuzz_replay fuzz/replay.cpp fuzz/targets.cpp)
fastalign_compile_quickly(fuzz_replay)
target_link_libraries(fuzz_replay PRIVATE fastalign_io)
add_library(fuzz_entry OBJECT EXCLUDE_FROM_ALL fuzz/fuzzer.cpp fuzz/one_thread.cpp)
target_link_libraries(fuzz_entry PRIVATE fastalign_kernels)

# ci/measure preloads this library to measure the work and the critical path of OpenMP regions.
add_library(span MODULE EXCLUDE_FROM_ALL ../ci/span.cpp)
target_link_libraries(span PRIVATE OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})

# core_tests groups the test programs that `make sanitize-core` builds.
add_custom_target(core_tests)
add_dependencies(core_tests kernels_tests pipeline_tests io_tests fuzz_replay)
if(TARGET emulated_gpu_tests)
  add_dependencies(core_tests emulated_gpu_tests)
endif()

# Searches for a python3 that has the test packages, since the first on the PATH may be a virtual
# environment's.
if(NOT FASTALIGN_TEST_PYTHON)
  set(packages "pytest, numpy, scipy, h5py, jsonschema")
  if(FASTALIGN_MODULE)
    string(APPEND packages ", networkx, pandas")
  endif()
  string(REPLACE ":" ";" folders "$ENV{PATH}:/usr/bin")
  foreach(folder IN LISTS folders)
    execute_process(COMMAND ${folder}/python3 -c "import ${packages}"
      RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(FASTALIGN_TEST_PYTHON ${folder}/python3 CACHE FILEPATH "A Python that has pytest" FORCE)
      break()
    endif()
  endforeach()
endif()
if(NOT FASTALIGN_TEST_PYTHON)
  # `make test` is about to install the test packages for the system's Python. Without them the
  # tests fail, and say why.
  set(FASTALIGN_TEST_PYTHON /usr/bin/python3)
endif()

# Each folder that holds Python tests becomes one CTest test.
file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
list(TRANSFORM python_tests REPLACE "/.*" "")
list(REMOVE_DUPLICATES python_tests)
if(FASTALIGN_SANITIZE OR NOT PROJECT_IS_TOP_LEVEL)
  list(REMOVE_ITEM python_tests python packages)
elseif(NOT FASTALIGN_MODULE)
  list(REMOVE_ITEM python_tests python)
endif()
include(Ranks.cmake)
foreach(folder IN LISTS python_tests)
  add_test(NAME ${folder}_pytest
    COMMAND ${CMAKE_COMMAND} -E env FASTALIGN_BINARY=$<TARGET_FILE:fastalign>
      FASTALIGN_MPIEXEC=${MPIEXEC_EXECUTABLE} PYTHONDONTWRITEBYTECODE=1 ${FASTALIGN_TEST_PYTHON} -m pytest -q -p no:cacheprovider tests/${folder}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# With `ctest -j`, the tests that match this pattern run in parallel, with passive OpenMP waiting.
# The others run alone, since they spin at barriers, pin their threads, or look at the machine's
# load.
get_property(all_tests DIRECTORY PROPERTY TESTS)
foreach(test IN LISTS all_tests)
  if(test MATCHES "^(io|data|compare|gpu_threads|.*_on_1_threads|(io|cli|data|fuzz|plots|python|packages|setup|tree)_pytest)$")
    set_property(TEST ${test} APPEND PROPERTY ENVIRONMENT OMP_WAIT_POLICY=passive)
  else()
    set_tests_properties(${test} PROPERTIES RUN_SERIAL ON)
  endif()
endforeach()
