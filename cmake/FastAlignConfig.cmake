include("${CMAKE_CURRENT_LIST_DIR}/FastAlignTargets.cmake")

# These targets give an installation the same target names as a build that uses add_subdirectory().
foreach(_fastalign_layer kernels pipeline tuning)
  if(NOT TARGET fastalign::${_fastalign_layer})
    add_library(fastalign::${_fastalign_layer} INTERFACE IMPORTED)
    set_target_properties(fastalign::${_fastalign_layer} PROPERTIES
      INTERFACE_LINK_LIBRARIES FastAlign::FastAlign)
  endif()
endforeach()
