# Finds the libraries that every build needs, except Kokkos, and installs nothing. ci/setup also
# runs this file, to learn whether any package is missing.

# A conda environment's compiler has a C library of its own, so nothing may come from the system.
get_filename_component(environment "${CMAKE_CXX_COMPILER}/../.." ABSOLUTE)
if(IS_DIRECTORY ${environment}/conda-meta)
  list(APPEND CMAKE_PREFIX_PATH ${environment})
  list(APPEND CMAKE_IGNORE_PREFIX_PATH / /usr /usr/local)
  list(APPEND CMAKE_IGNORE_PATH /bin /sbin /usr/bin /usr/sbin /usr/local/bin /usr/local/sbin)
endif()

if(NOT CMAKE_CROSSCOMPILING)
  find_package(PkgConfig QUIET)
  # Debian keeps OpenBLAS's threading variants side by side. Only the OpenMP one shares Kokkos's threads.
  set(ENV{PKG_CONFIG_PATH}
    "$ENV{PKG_CONFIG_PATH}:/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp/pkgconfig")
endif()

# fastalign_find(NAME HEADER file [LIBRARY names...] [MODULE names...] [FOLDERS names...]) makes the
# target external::NAME, for a library that has no CMake package on some systems. pkg-config only
# gives hints, since its module may require another module that the system lacks.
function(fastalign_find name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" HEADER "LIBRARY;MODULE;FOLDERS")
  string(TOUPPER ${name} prefix)
  if(PKG_CONFIG_FOUND AND arg_MODULE)
    pkg_search_module(${name}_hint QUIET ${arg_MODULE})
  endif()
  find_path(${prefix}_INCLUDE_DIR ${arg_HEADER}
    HINTS ${${name}_hint_INCLUDE_DIRS} PATH_SUFFIXES ${arg_FOLDERS})
  if(arg_LIBRARY)
    find_library(${prefix}_LIBRARY NAMES ${arg_LIBRARY} NAMES_PER_DIR
      HINTS ${${name}_hint_LIBRARY_DIRS} PATH_SUFFIXES ${arg_FOLDERS})
  endif()
  if(NOT ${prefix}_INCLUDE_DIR OR (arg_LIBRARY AND NOT ${prefix}_LIBRARY))
    return()
  endif()
  add_library(external::${name} INTERFACE IMPORTED)
  target_include_directories(external::${name} INTERFACE ${${prefix}_INCLUDE_DIR})
  target_link_libraries(external::${name} INTERFACE ${${prefix}_LIBRARY})
  # pkg-config's other include folders are added too, because a parallel HDF5's header includes MPI's.
  if(${prefix}_INCLUDE_DIR IN_LIST ${name}_hint_INCLUDE_DIRS)
    target_include_directories(external::${name} INTERFACE ${${name}_hint_INCLUDE_DIRS})
  endif()
endfunction()

find_package(OpenMP QUIET COMPONENTS CXX)
find_package(hwy 1.0 QUIET)
find_package(fmt 9 QUIET)
find_package(nlohmann_json 3.11 QUIET)
find_package(CLI11 2.1 QUIET)
find_package(benchmark 1.7 QUIET)
find_package(ZLIB QUIET)
fastalign_find(openblas HEADER openblas_config.h LIBRARY openblaso openblas MODULE openblas
  FOLDERS openblas-openmp openblas)
fastalign_find(hwloc HEADER hwloc.h LIBRARY hwloc MODULE hwloc)
fastalign_find(utf8proc HEADER utf8proc.h LIBRARY utf8proc MODULE libutf8proc)
fastalign_find(libzip HEADER zip.h LIBRARY zip MODULE libzip)
fastalign_find(pugixml HEADER pugixml.hpp LIBRARY pugixml MODULE pugixml)
fastalign_find(boost_math HEADER boost/math/distributions/students_t.hpp)
# If GNU libiconv is installed it must be linked, because its iconv.h hides the C library's and
# renames the functions.
fastalign_find(iconv HEADER libcharset.h LIBRARY iconv)

set(lacking "")
macro(fastalign_require target words)
  if(NOT TARGET ${target})
    string(APPEND lacking "\n  ${words}")
  endif()
endmacro()
fastalign_require(OpenMP::OpenMP_CXX "OpenMP for this compiler (for Clang, libomp-dev)")
fastalign_require(hwy::hwy "Highway 1.0 or later (libhwy-dev)")
fastalign_require(fmt::fmt "fmt 9 or later (libfmt-dev)")
fastalign_require(nlohmann_json::nlohmann_json "nlohmann/json 3.11 or later (nlohmann-json3-dev)")
fastalign_require(CLI11::CLI11 "CLI11 2.1 or later (libcli11-dev)")
fastalign_require(benchmark::benchmark "Google Benchmark 1.7 or later (libbenchmark-dev)")
fastalign_require(ZLIB::ZLIB "zlib (zlib1g-dev)")
fastalign_require(external::openblas "OpenBLAS, built with OpenMP (libopenblas-openmp-dev)")
fastalign_require(external::hwloc "hwloc (libhwloc-dev)")
fastalign_require(external::utf8proc "utf8proc (libutf8proc-dev)")
fastalign_require(external::libzip "libzip (libzip-dev)")
fastalign_require(external::pugixml "pugixml (libpugixml-dev)")
fastalign_require(external::boost_math "the headers of Boost.Math (libboost-math-dev)")
if(lacking)
  message(FATAL_ERROR "FastAlign needs these libraries, given with their Debian packages:${lacking}\n"
    "Name their prefixes in CMAKE_PREFIX_PATH, or build in the conda environment of environment.yml.")
endif()
