# `cmake --install`, and the Debian package. `tools/package` makes that and the portable packages.
include(GNUInstallDirs)

# The program writes these from its table of commands.
add_custom_command(
  OUTPUT maquette.1.gz completion/maquette
  COMMAND ${CMAKE_COMMAND} -E make_directory completion
  COMMAND maquette help --as bash > completion/maquette
  COMMAND maquette help --as man > maquette.1
  COMMAND gzip -9nf maquette.1
  DEPENDS maquette
  COMMENT "Writing the manual page and the completion script")
add_custom_target(maquette_manual ALL DEPENDS maquette.1.gz completion/maquette)

set(share ${CMAKE_INSTALL_DATADIR})
install(TARGETS maquette)
install(PROGRAMS ${CMAKE_BINARY_DIR}/maquette-kernel DESTINATION lib/maquette)
install(DIRECTORY ${CMAKE_BINARY_DIR}/fonts DESTINATION lib/maquette OPTIONAL)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/maquette.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/completion/maquette
  DESTINATION ${share}/bash-completion/completions)
install(FILES maquette.desktop DESTINATION ${share}/applications)
install(FILES maquette.svg DESTINATION ${share}/icons/hicolor/scalable/apps)
install(FILES maquette.xml DESTINATION ${share}/mime/packages)
install(PROGRAMS slurm/maquette-nightly slurm/shard.sbatch DESTINATION ${share}/maquette/slurm)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

# The notices of all that is compiled into the program. Shared libraries bring their own.
foreach(package libeigen3-dev libfmt-dev libtbb-dev nlohmann-json3-dev libcli11-dev libimgui-dev
                libstb-dev libtinyobjloader-dev libocct-foundation-dev python3-glad libjs-three
                pybind11-dev)
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${package} OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Maquette project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Opens STEP, IGES and mesh assemblies for a design review, and finds the parts that\n\
collide and the holes that do not line up. Parts can be moved and dimensions changed\n\
on the spot. It has a window and a command line.")

# dpkg-shlibdeps finds the libraries, but not the graphics drivers and the fonts, which are looked
# for at run time.
set(needed libgl1 libglx-mesa0 libegl-mesa0 libgl1-mesa-dri fonts-inter
  fonts-materialdesignicons-webfont)
list(JOIN needed ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, fonts-noto-cjk, python3-numpy")
include(CPack)
