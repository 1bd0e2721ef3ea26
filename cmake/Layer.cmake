# fastalign_layer(NAME) makes the current folder the static library fastalign_NAME. An include names a
# file by its path from the root, and ci/check-order keeps each layer to those below it.
function(fastalign_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(fastalign_${name} STATIC ${sources})
  target_include_directories(fastalign_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(fastalign_${name} PRIVATE fmt::fmt)
endfunction()

# Lowers the optimisation level of a target whose code is never hot. -O1 halves the compile time of
# CLI11, JSON and GoogleTest. Sanitizer builds need -O0 for that saving.
function(fastalign_compile_quickly target)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:$<IF:$<BOOL:${FASTALIGN_SANITIZE}>,-O0,-O1>>)
endfunction()
