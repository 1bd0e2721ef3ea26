# Runs the tests in ranks/, and repeats those of the pipeline, with the matrices spread over MPI ranks.
if(NOT FASTALIGN_HAS_MPI OR NOT MPIEXEC_EXECUTABLE)
  list(REMOVE_ITEM python_tests ranks)
  return()
endif()

add_executable(ranks_tests ranks/distributed_test.cpp $<TARGET_OBJECTS:pipeline_tests>)
fastalign_compile_quickly(ranks_tests)
target_include_directories(ranks_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(ranks_tests PRIVATE fastalign_pipeline fastalign_mpi GTest::gmock fmt::fmt)
add_dependencies(core_tests ranks_tests)

# These variables let Open MPI run as root and with more ranks than cores. Leak detection is off
# because Open MPI leaks.
set(launching OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_mpi_yield_when_idle=1 OMP_WAIT_POLICY=passive ASAN_OPTIONS=detect_leaks=0)

# fastalign_ranks_test(RANKS FILTER VARIABLE=VALUE...) adds a test that runs the distributed tests,
# and those in FILTER, on that many MPI ranks with that environment.
function(fastalign_ranks_test ranks filter)
  add_test(NAME pipeline_on_${ranks}_ranks
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:ranks_tests>
      --gtest_brief=1 --gtest_filter=ReferenceCases.HoldInEvery*:Distributed*:${filter})
  # The time-out only ends a hang, and is not a test of speed.
  set_tests_properties(pipeline_on_${ranks}_ranks PROPERTIES
    ENVIRONMENT "${launching};${ARGN}" TIMEOUT 900)
endfunction()

fastalign_ranks_test(1 "" OMP_NUM_THREADS=1)
fastalign_ranks_test(2 OddInputs.*:Properties/WithTwins* OMP_NUM_THREADS=1)
fastalign_ranks_test(3 Classes.*:WeightAscent.* OMP_NUM_THREADS=2 FASTALIGN_MESSAGE_BYTES=1000)
fastalign_ranks_test(4 OddInputs.OneNode:OddInputs.*RangeOfF32 OMP_NUM_THREADS=1)
