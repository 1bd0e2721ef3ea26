# These rules define what `cmake --install`, the .deb and the wheel contain. The program looks in
# ../share/fastalign for the plotting package and the adapters for other aligners, so bin/ and
# share/ cannot be renamed.

if(SKBUILD)
  set(program_folder ${SKBUILD_SCRIPTS_DIR})
  set(share_folder ${SKBUILD_DATA_DIR}/share)
else()
  set(program_folder bin)
  set(share_folder share)
  include(${CMAKE_CURRENT_LIST_DIR}/Library.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/Deb.cmake)
endif()

# The program keeps its link-time library path. Otherwise it would load the system's default variant
# of OpenBLAS.
set_target_properties(fastalign PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS fastalign RUNTIME DESTINATION ${program_folder})
install(DIRECTORY plots DESTINATION ${share_folder}/fastalign PATTERN __pycache__ EXCLUDE)
install(DIRECTORY experiments/studies DESTINATION ${share_folder}/fastalign/experiments)
install(DIRECTORY experiments/peers DESTINATION ${share_folder}/fastalign/experiments
  FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)

install(FILES cli/generated/fastalign.1 DESTINATION ${share_folder}/man/man1)
install(FILES cli/generated/fastalign.bash DESTINATION ${share_folder}/bash-completion/completions
  RENAME fastalign)

set(doc_folder ${share_folder}/doc/fastalign)
install(FILES LICENSE DESTINATION ${doc_folder} RENAME copyright)
install(FILES README.md CHANGELOG.md CONTRIBUTING.md DESTINATION ${doc_folder})
install(DIRECTORY docs DESTINATION ${doc_folder})

# The licences of the statically linked libraries are installed too, where their files exist.
foreach(name kokkos kokkos-kernels)
  install(FILES ${Kokkos_DIR}/../../../share/copyright-${name} DESTINATION ${doc_folder} OPTIONAL)
endforeach()
if(SKBUILD)
  include(${CMAKE_CURRENT_LIST_DIR}/WheelLibraries.cmake)
  file(GLOB nanobind_licence ${NB_DIR}-*.dist-info/licenses/LICENSE)
  if(nanobind_licence)
    install(FILES ${nanobind_licence} DESTINATION ${doc_folder} RENAME copyright-nanobind)
  endif()
  install(FILES /usr/share/doc/libopenblas-openmp-dev/copyright
    DESTINATION ${doc_folder} RENAME copyright-openblas OPTIONAL)
endif()
