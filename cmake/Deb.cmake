# `cpack` in the build folder makes fastalign_VERSION_ARCHITECTURE.deb.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fastalign)
set(CPACK_PACKAGE_CONTACT "The FastAlign developers" CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Optimal-transport network alignment, and its benchmarks")
set(CPACK_PACKAGE_DESCRIPTION "Finds which node of one graph is which node of another, from a few known pairs.
Holds the fastalign command, and the C++ library with its CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# These dependencies are listed by hand, because dpkg-shlibdeps accepts any variant of OpenBLAS and
# cannot see that `fastalign report` needs Python.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenblas0-openmp, python3 (>= 3.10), python3-matplotlib (>= 3.6)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
include(CPack)
