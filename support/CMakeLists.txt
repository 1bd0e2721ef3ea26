fastalign_layer(support)
target_include_directories(fastalign_support PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(fastalign_support PRIVATE external::utf8proc external::boost_math ZLIB::ZLIB
  nlohmann_json::nlohmann_json)
if(TARGET external::iconv)
  target_link_libraries(fastalign_support PRIVATE external::iconv)
endif()
fastalign_compile_together(fastalign_support)
