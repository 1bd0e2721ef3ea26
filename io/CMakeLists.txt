fastalign_layer(io)
target_link_libraries(fastalign_io
  PUBLIC fastalign_pipeline
  PRIVATE external::utf8proc external::libzip external::pugixml ZLIB::ZLIB nlohmann_json::nlohmann_json
    part::matio)
fastalign_compile_together(fastalign_io formats)
