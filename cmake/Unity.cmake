# Most of a source's compile time goes into the libraries' headers and templates, which are the same
# for its neighbours. So the sources under one folder of a layer are compiled as one, and two of them
# cannot give one name to different things, even in anonymous namespaces.

option(FASTALIGN_UNITY "Compile each folder's sources as one" ON)

# Call it once the target has all its sources. One with flags of its own stays apart.
function(fastalign_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FASTALIGN_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, where a type of an anonymous namespace is a fault.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(source ${source} ABSOLUTE)
    cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${source} generated)
    if(NOT generated)
      # A Highway source includes itself once for each SIMD target.
      file(STRINGS ${source} includes_itself REGEX "^#define HWY_TARGET_INCLUDE")
    endif()
    if(NOT generated AND NOT includes_itself)
      file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
      cmake_path(GET path PARENT_PATH folder)
      string(REGEX MATCH "^[^/]+/?[^/]*" folder ${folder})
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
