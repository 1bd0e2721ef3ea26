# Sets up unity builds, because most compile time goes into library headers and templates that many
# sources share. Two sources of one target therefore cannot give one name to different things, even
# in anonymous namespaces.

option(FASTALIGN_UNITY "Compile each target's sources together" ON)

# fastalign_compile_together(TARGET [FOLDER...]) makes TARGET a unity build. Call it once the target
# has all its sources. Each FOLDER is a separate translation unit, so that none takes long. A source
# with its own flags is also compiled separately.
function(fastalign_compile_together target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FASTALIGN_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC treats an #included source as a header, and would warn of members whose types are in
  # anonymous namespaces.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(source ${source} ABSOLUTE)
    # Highway sources are compiled separately, because each includes itself once for each SIMD
    # instruction set.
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
