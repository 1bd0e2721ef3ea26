fastalign_layer(pipeline)
target_link_libraries(fastalign_pipeline
  PUBLIC fastalign::kernels
  PRIVATE external::utf8proc external::libzip external::pugixml ZLIB::ZLIB nlohmann_json::nlohmann_json
    part::matio)
if(TARGET external::iconv)
  target_link_libraries(fastalign_pipeline PRIVATE external::iconv)
endif()
fastalign_compile_together(fastalign_pipeline io)
