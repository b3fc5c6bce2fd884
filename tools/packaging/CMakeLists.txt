include(GNUInstallDirs)

install(TARGETS takt)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/takt)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(FILES sysusers.conf DESTINATION lib/sysusers.d RENAME takt.conf)
install(FILES 60-takt.rules DESTINATION lib/udev/rules.d)
install(CODE "
  set(built_takt [[$<TARGET_FILE:takt>]])
  set(unit_template [[${CMAKE_CURRENT_SOURCE_DIR}/takt.service.in]])
  set(bindir [[${CMAKE_INSTALL_BINDIR}]])
  set(datadir [[${CMAKE_INSTALL_DATADIR}]])
  set(docdir [[${CMAKE_INSTALL_DOCDIR}]])
  set(mandir [[${CMAKE_INSTALL_MANDIR}]])")
install(SCRIPT install_generated.cmake)

# dpkg wants a maintainer with an address. This one is in a domain that cannot exist.
set(TAKT_MAINTAINER "Unnamed builder <nobody@takt.invalid>" CACHE STRING "The Debian package's Maintainer field")

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT ${TAKT_MAINTAINER})
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "soft PLC for process control")
set(CPACK_PACKAGE_DESCRIPTION "Takt runs IEC 61131-3 function blocks, wired in a YAML loop file, in virtual
or in real time. It drives Modbus, IIO, comedi and GPIO devices, and serves a
SCADA over Modbus TCP. It is not a safety controller.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "systemd | systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "mbpoll")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
include(CPack)
