fastalign_layer(experiments)
fastalign_compile_quickly(fastalign_experiments)
target_link_libraries(fastalign_experiments PUBLIC fastalign_api
  PRIVATE benchmark::benchmark OpenMP::OpenMP_CXX external::openblas ZLIB::ZLIB part::downloads)
# The triad is the one loop here whose speed matters.
set_property(SOURCE bench/running/calibration.cpp APPEND PROPERTY COMPILE_OPTIONS -O3)
fastalign_compile_together(fastalign_experiments bench history)
include(${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake)
fastalign_build_info(fastalign_experiments)
