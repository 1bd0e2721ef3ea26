# fastalign_build_info(TARGET) adds a generated source that defines build_info() to TARGET. Every
# build runs this file as a script to read the git commit, and rewrites that source only if it has
# changed.

if(CMAKE_SCRIPT_MODE_FILE)
  set(commit unknown)
  set(dirty false)
  # Without this check for .git, an unpacked archive would report the commit of an enclosing checkout.
  if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git -C ${SOURCE} rev-parse HEAD
      RESULT_VARIABLE status OUTPUT_VARIABLE head OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(status EQUAL 0)
      set(commit ${head})
      execute_process(COMMAND git -C ${SOURCE} --no-optional-locks status --porcelain -uno
        OUTPUT_VARIABLE changes ERROR_QUIET)
      if(NOT changes STREQUAL "")
        set(dirty true)
      endif()
    endif()
  endif()
  configure_file(${OUTPUT}.in ${OUTPUT} @ONLY)
  return()
endif()

function(fastalign_build_info target)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  get_target_property(options fastalign_kernels COMPILE_OPTIONS)
  string(GENEX_STRIP "${options}" options)
  string(JOIN " " flags ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}} ${options} ${OpenMP_CXX_FLAGS})
  # The placeholders for `commit` and `dirty` are kept, so that they can be filled in at build time.
  set(commit "@commit@")
  set(dirty "@dirty@")
  set(output ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/experiments/bench/output/build_info.cpp.in ${output}.in @ONLY)
  add_custom_target(fastalign_commit
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${output}
      -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    BYPRODUCTS ${output} COMMENT "Reading the commit" VERBATIM)
  add_dependencies(${target} fastalign_commit)
  target_sources(${target} PRIVATE ${output})
  target_link_options(${target} INTERFACE LINKER:--build-id)
endfunction()
