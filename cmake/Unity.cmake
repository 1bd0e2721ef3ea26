# Most of a source's compile time goes into the libraries' headers and templates, which are the same
# for its neighbours. So a target's sources are compiled as one, and two of them cannot give one name
# to different things, even in anonymous namespaces.

option(FASTALIGN_UNITY "Compile each target's sources together" ON)

# fastalign_compile_together(TARGET [FOLDER...]), once the target has all its sources. Each FOLDER is a
# unit of its own, so that none takes long, and so is a source with flags of its own.
function(fastalign_compile_together target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FASTALIGN_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, where a type of an anonymous namespace is a fault.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(source ${source} ABSOLUTE)
    # A Highway source includes itself once for each SIMD target.
    file(STRINGS ${source} includes_itself REGEX "^#define HWY_TARGET_INCLUDE")
    file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    set(group all)
    foreach(folder IN LISTS ARGN)
      if(path MATCHES "^${folder}/")
        string(REPLACE "/" "_" group ${folder})
      endif()
    endforeach()
    if(NOT includes_itself)
      set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
