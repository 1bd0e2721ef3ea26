# The module is built for the Python that runs its tests, unless pip or the user names another.
if(NOT Python_EXECUTABLE AND FASTALIGN_TEST_PYTHON)
  set(Python_EXECUTABLE ${FASTALIGN_TEST_PYTHON})
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind 3.1 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(fastalign_core NB_SUPPRESS_WARNINGS PROTECT_STACK NOMINSIZE ${sources})
fastalign_compile_quickly(fastalign_core)
fastalign_compile_together(fastalign_core)
fastalign_compile_quickly(nanobind-static-ps)
target_compile_options(nanobind-static-ps PRIVATE -w)
# All layers are named here so that they precede the static OpenBLAS on the link line, and it
# resolves their calls.
target_link_libraries(fastalign_core PRIVATE
  fastalign_api fastalign_io fastalign_tuning fastalign_pipeline fastalign_kernels)

# OpenBLAS is linked statically where possible. A shared one may also be NumPy's, so both would have
# one thread count, and NumPy would choose the variant if imported first. The static libraries of
# Debian and conda-forge are known to be position-independent.
cmake_path(GET OPENBLAS_LIBRARY PARENT_PATH blas_folder)
set(own_blas ${blas_folder}/libopenblas.a)
if(EXISTS ${own_blas} AND (blas_folder MATCHES "/openblas-openmp$" OR EXISTS ${blas_folder}/../conda-meta))
  target_link_libraries(fastalign_core PRIVATE ${own_blas})
endif()
# Only the entry point is exported, so that our Kokkos and OpenBLAS symbols cannot clash with
# another module's.
set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: PyInit__core; local: *; };\n")
target_link_options(fastalign_core PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)

set(package ${CMAKE_CURRENT_BINARY_DIR}/fastalign)
set_target_properties(fastalign_core PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  install(TARGETS fastalign_core LIBRARY DESTINATION fastalign)
else()
  # These symbolic links let PYTHONPATH=build/python import the module without installing it.
  file(MAKE_DIRECTORY ${package})
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fastalign
    fastalign/*.py fastalign/_plots)
  foreach(name IN LISTS names)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/fastalign/${name} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
