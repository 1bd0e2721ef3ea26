fastalign_layer(tuning)
fastalign_compile_quickly(fastalign_tuning)
target_link_libraries(fastalign_tuning
  PUBLIC fastalign_pipeline nlohmann_json::nlohmann_json PRIVATE external::hwloc)
target_compile_definitions(fastalign_tuning PUBLIC FASTALIGN_VERSION="${PROJECT_VERSION}")
fastalign_compile_together(fastalign_tuning)
