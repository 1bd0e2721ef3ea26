fastalign_layer(tuning)
fastalign_compile_quickly(fastalign_tuning)
target_link_libraries(fastalign_tuning
  PUBLIC fastalign::pipeline nlohmann_json::nlohmann_json PRIVATE external::hwloc external::boost_math)
fastalign_compile_by_folder(fastalign_tuning)
