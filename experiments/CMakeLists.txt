fastalign_layer(experiments)
fastalign_compile_quickly(fastalign_experiments)
target_link_libraries(fastalign_experiments PUBLIC fastalign_api
  PRIVATE benchmark::benchmark OpenMP::OpenMP_CXX external::openblas ZLIB::ZLIB part::downloads)
fastalign_compile_together(fastalign_experiments bench history)
include(${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake)
fastalign_build_info(fastalign_experiments)
include(${PROJECT_SOURCE_DIR}/cmake/Studies.cmake)
fastalign_embed_studies(fastalign_experiments)
