# fastalign_kernel_version(TARGET) adds a generated source that defines kernel_version() to TARGET.
# The version is a hash of the sources that tuning depends on, without their comments and white
# space. So a change to a kernel automatically invalidates the stored tuning results.

if(CMAKE_SCRIPT_MODE_FILE)
  set(code "")
  foreach(source IN LISTS SOURCES)
    file(READ ${source} text)
    string(REGEX REPLACE "//[^\n]*|[ \t\r\n]+" "" text "${text}")
    string(APPEND code "${text}")
  endforeach()
  string(SHA256 hash "${code}")
  string(SUBSTRING ${hash} 0 7 hash)
  # The leading 1 keeps the hash distinct from the small version numbers of earlier releases.
  file(WRITE ${OUTPUT} "namespace fastalign {\nint kernel_version();\nint kernel_version() { return 0x1${hash}; }\n}\n")
  return()
endif()

function(fastalign_kernel_version target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/kernels/*pp)
  list(FILTER sources EXCLUDE REGEX "^kernels/(registry|solvers/sparse|runtime/mpi)/")
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/kernel_version.cpp)
  add_custom_command(OUTPUT ${output} DEPENDS ${sources} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMAND ${CMAKE_COMMAND} "-DSOURCES=${sources}" -DOUTPUT=${output} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Hashing the kernels" VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
