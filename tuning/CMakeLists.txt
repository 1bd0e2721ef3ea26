fastalign_layer(tuning)
fastalign_compile_quickly(fastalign_tuning)
target_link_libraries(fastalign_tuning
  PUBLIC fastalign_pipeline nlohmann_json::nlohmann_json PRIVATE external::hwloc OpenMP::OpenMP_CXX)
target_compile_definitions(fastalign_tuning PUBLIC FASTALIGN_VERSION="${PROJECT_VERSION}")
# The triad is the one loop here whose speed matters.
set_property(SOURCE machine/calibration.cpp APPEND PROPERTY COMPILE_OPTIONS -O3)
fastalign_compile_together(fastalign_tuning)
include(${PROJECT_SOURCE_DIR}/cmake/KernelVersion.cmake)
fastalign_kernel_version(fastalign_tuning)
