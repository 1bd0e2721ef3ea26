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
# Naming every layer puts them all before the static OpenBLAS below, which then serves their calls.
target_link_libraries(fastalign_core PRIVATE
  fastalign_api fastalign_io fastalign_tuning fastalign_pipeline fastalign_kernels)

# A shared OpenBLAS may be NumPy's too, with one thread count for both, and NumPy's choice of variant
# if that is imported first. Debian's static one and conda-forge's are known to be position-independent.
cmake_path(GET OPENBLAS_LIBRARY PARENT_PATH blas_folder)
set(own_blas ${blas_folder}/libopenblas.a)
if(EXISTS ${own_blas} AND (blas_folder MATCHES "/openblas-openmp$" OR EXISTS ${blas_folder}/../conda-meta))
  target_link_libraries(fastalign_core PRIVATE ${own_blas})
endif()
# Our Kokkos and OpenBLAS must neither replace nor be replaced by another module's.
set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: PyInit__core; local: *; };\n")
target_link_options(fastalign_core PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)

set(package ${CMAKE_CURRENT_BINARY_DIR}/fastalign)
set_target_properties(fastalign_core PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  install(TARGETS fastalign_core LIBRARY DESTINATION fastalign)
else()
  # With these links, PYTHONPATH=build/python imports the module.
  file(MAKE_DIRECTORY ${package})
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fastalign
    fastalign/*.py fastalign/_plots)
  foreach(name IN LISTS names)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/fastalign/${name} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
