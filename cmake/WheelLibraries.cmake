# Bundles the shared libraries that the program and the Python module need into the wheel's
# fastalign/libs. As in a manylinux wheel, the C, C++ and GPU runtime libraries are left to the
# system.

find_package(Python REQUIRED COMPONENTS Interpreter)
set(python python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
# pip puts the program and the package in places that depend on the kind of installation.
set(places lib/${python}/site-packages lib64/${python}/site-packages lib/${python}/dist-packages .)
list(TRANSFORM places REPLACE ".+" "$ORIGIN/../\\0/fastalign/libs")
set_property(TARGET fastalign PROPERTY INSTALL_RPATH ${places})
set_property(TARGET fastalign_core PROPERTY INSTALL_RPATH $ORIGIN/libs)
foreach(target fastalign fastalign_core)
  # Unlike a RUNPATH, an RPATH also serves the libraries' own dependencies.
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
endforeach()

install(CODE "set(licences \"${doc_folder}\")")
install(CODE [[
  file(GET_RUNTIME_DEPENDENCIES RESOLVED_DEPENDENCIES_VAR libraries CONFLICTING_DEPENDENCIES_PREFIX twice
    EXECUTABLES $<TARGET_FILE:fastalign> MODULES $<TARGET_FILE:fastalign_core>
    PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|mvec|dl|rt|pthread|resolv|util|gcc_s|stdc..|cu(da|blas|sparse).*)[.]so")
  foreach(name IN LISTS twice_FILENAMES)
    list(GET twice_${name} 0 first)
    list(APPEND libraries ${first})
  endforeach()
  foreach(library IN LISTS libraries)
    get_filename_component(name ${library} NAME)
    file(REAL_PATH ${library} real)
    file(INSTALL ${real} DESTINATION ${CMAKE_INSTALL_PREFIX}/fastalign/libs RENAME ${name})
    string(REGEX REPLACE "^/usr" "*" pattern ${real})
    execute_process(COMMAND dpkg-query -S ${pattern} OUTPUT_VARIABLE package ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" package "${package}")
    if(EXISTS /usr/share/doc/${package}/copyright)
      file(REAL_PATH /usr/share/doc/${package}/copyright licence)
      file(INSTALL ${licence} DESTINATION ${licences} RENAME copyright-${package})
    endif()
  endforeach()
]])
