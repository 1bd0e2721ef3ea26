# Builds libfastalign.so and the package for find_package(FastAlign). The layers from support to
# tuning are joined with Kokkos into one shared library, so that a consumer needs neither Kokkos nor
# other libraries' headers.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(layers support kernels pipeline io tuning)
set(folder ${PROJECT_BINARY_DIR}/library)
file(CONFIGURE OUTPUT ${folder}/empty.cpp CONTENT "")
# Only what the public headers declare is visible, and only our own names are exported, so that a
# consumer may have a Kokkos of its own.
file(CONFIGURE OUTPUT ${folder}/exports.map CONTENT "{ global: _ZN9fastalign*; _ZNK9fastalign*; _ZT[ISV]N9fastalign*; local: *; };\n")

add_library(fastalign_shared SHARED ${folder}/empty.cpp)
list(TRANSFORM layers REPLACE ".+" "$<TARGET_FILE:fastalign_\\0>" OUTPUT_VARIABLE archives)
target_link_libraries(fastalign_shared PRIVATE
  -Wl,--whole-archive ${archives} -Wl,--no-whole-archive fastalign_io fastalign_tuning)
target_link_options(fastalign_shared PRIVATE
  LINKER:--version-script=${folder}/exports.map LINKER:--no-undefined)
target_compile_features(fastalign_shared INTERFACE cxx_std_17)
set_target_properties(fastalign_shared PROPERTIES
  OUTPUT_NAME fastalign EXPORT_NAME FastAlign LIBRARY_OUTPUT_DIRECTORY ${folder}
  # Raise SOVERSION in a release whose public structs have grown, so that no older binary loads the
  # library.
  SOVERSION 2
  INSTALL_RPATH_USE_LINK_PATH ON)
# `make` builds only the program's target. This dependency lets `cmake --install` find the library
# afterwards.
add_dependencies(fastalign fastalign_shared)

install(TARGETS fastalign_shared EXPORT FastAlign INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(header IN LISTS public_headers)
  cmake_path(RELATIVE_PATH header BASE_DIRECTORY ${public_root} OUTPUT_VARIABLE path)
  cmake_path(GET path PARENT_PATH path)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${path})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/FastAlign)
install(EXPORT FastAlign NAMESPACE FastAlign:: FILE FastAlignTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${folder}/FastAlignConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/FastAlignConfig.cmake ${folder}/FastAlignConfigVersion.cmake
  DESTINATION ${package_folder})
