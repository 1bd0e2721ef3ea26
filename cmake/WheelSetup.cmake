# Installs the dependencies that `make configure` would, for a build that pip has started.

if("${Kokkos_ROOT}$ENV{Kokkos_ROOT}" STREQUAL "")
  set(groups build openblas ccache matio downloads likwid)
  if(NOT EXISTS "${Python_INCLUDE_DIR}/Python.h")
    list(APPEND groups module)
  endif()
  execute_process(COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/ci/setup ${groups} RESULT_VARIABLE status)
  if(status EQUAL 0)
    execute_process(COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/ci/build-kokkos RESULT_VARIABLE status)
  endif()
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "Set-up failed, for the reason above. With Kokkos and the libraries of "
      "ci/setup in place, 'Kokkos_ROOT=PREFIX pip install ...' sets nothing up.")
  endif()
endif()

find_program(ccache ccache)
if(ccache AND "${CMAKE_CXX_COMPILER_LAUNCHER}$ENV{CMAKE_CXX_COMPILER_LAUNCHER}" STREQUAL "")
  # CCACHE_BASEDIR lets ccache reuse objects, although pip builds each git URL in a new folder.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${CMAKE_CURRENT_SOURCE_DIR} ${ccache})
endif()
