file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fastalign ${sources})
fastalign_compile_quickly(fastalign)
target_link_libraries(fastalign PRIVATE fastalign_experiments fastalign_mpi CLI11::CLI11 fmt::fmt)
set_source_files_properties(resources.cpp PROPERTIES
  COMPILE_DEFINITIONS FASTALIGN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
fastalign_compile_together(fastalign)
