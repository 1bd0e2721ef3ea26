# Repeats the tests of the kernels and of the pipeline on each device other than the default CPU one.

# fastalign_device_test(NAME PROGRAM FILTER VARIABLE=VALUE...) adds a test that runs PROGRAM with
# that GoogleTest filter and environment. It is skipped if the device is absent.
function(fastalign_device_test name program filter)
  add_test(NAME ${name} COMMAND ${program} --gtest_brief=1 --gtest_filter=${filter})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${ARGN}" SKIP_REGULAR_EXPRESSION "No device to test on")
endfunction()

set(on_a_device LongProducts*:PlanScans*:Registry*:Positions*:Reference*:OddInputs*:Properties*:DeviceMatrix*:WeightAscent*)
# ci/gpu-check reads the filter from this file, to run the same tests on a GPU.
file(WRITE ${PROJECT_BINARY_DIR}/device-tests.txt ${on_a_device})
foreach(part kernels pipeline)
  fastalign_device_test(${part}_on_portable ${part}_tests ${on_a_device}
    FASTALIGN_TEST_DEVICE=portable)
  foreach(gpu cuda hip sycl)
    fastalign_device_test(${part}_on_${gpu} ${part}_tests ${on_a_device} FASTALIGN_TEST_DEVICE=${gpu})
    set_tests_properties(${part}_on_${gpu} PROPERTIES LABELS gpu)
  endforeach()
  if(Kokkos_DEVICES MATCHES "CUDA|HIP|SYCL")
    continue()
  endif()
  fastalign_device_test(${part}_in_teams ${part}_tests PlanScans*:*AwkwardShape*:*AnyWidth:*HoldOnEverySimdTarget
    FASTALIGN_TEST_DEVICE=portable FASTALIGN_TEST_TEAM_SIZE=2 OMP_NUM_THREADS=2)
  fastalign_device_test(${part}_in_default_space ${part}_tests
    PlanScans*:*AwkwardShape*:*NoEdges*:*HoldOnEverySimdTarget:*RangeOfF32:*OneNode:DeviceMatrix*
    FASTALIGN_TEST_DEVICE=hip FASTALIGN_TEST_STAND_IN=1)
endforeach()

# This test runs the CUDA back end on an emulator. Its objects define
# kernels/devices/cuda/backend.hpp before the library is searched, so the linker leaves out the
# stubs in absent.cpp.
if(TARGET fastalign_cuda_objects AND NOT FASTALIGN_CUDA)
  fastalign_gtest(emulated_gpu pipeline)
  target_sources(emulated_gpu_tests PRIVATE $<TARGET_OBJECTS:fastalign_cuda_objects>
    $<TARGET_OBJECTS:kernels_tests> $<TARGET_OBJECTS:pipeline_tests>)
  target_include_directories(emulated_gpu_tests SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  target_link_libraries(emulated_gpu_tests PRIVATE Kokkos::kokkos)
  set_tests_properties(emulated_gpu PROPERTIES ENVIRONMENT
    "FASTALIGN_TEST_DEVICE=cuda;GTEST_FILTER=EmulatedGpu*:LongProducts*:PlanScans*:WeightAscent.Finds*:DeviceMatrix*:*AwkwardShape*:*NoEdges*:*HoldOnEverySimdTarget:*RangeOfF32:*OneNode")
endif()
