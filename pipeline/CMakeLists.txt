fastalign_layer(pipeline)
target_link_libraries(fastalign_pipeline
  PUBLIC fastalign::kernels
  PRIVATE external::utf8proc external::libzip external::pugixml ZLIB::ZLIB nlohmann_json::nlohmann_json
    $<TARGET_NAME_IF_EXISTS:external::iconv> part::matio)
fastalign_compile_together(fastalign_pipeline io)
