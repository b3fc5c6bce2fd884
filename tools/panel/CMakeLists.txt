include(GNUInstallDirs)

option(TAKT_PANEL "Build the browser panel, which takes Node.js and npm" ON)

if(TAKT_PANEL)
  find_program(TAKT_NODE node)
  find_program(TAKT_NPM npm)
  if(NOT TAKT_NODE OR NOT TAKT_NPM)
    message(FATAL_ERROR "The panel needs Node.js and npm. Run tools/setup.sh, or leave it out with -DTAKT_PANEL=OFF.")
  endif()

  # Node finds packages beside the sources, so both go to the build folder.
  set(work ${CMAKE_CURRENT_BINARY_DIR}/work)
  set(page ${CMAKE_CURRENT_BINARY_DIR}/page)
  set(here ${CMAKE_CURRENT_SOURCE_DIR})
  file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS src/*)
  add_custom_command(
    OUTPUT ${work}/installed
    COMMAND ${CMAKE_COMMAND} -E copy ${here}/package.json ${here}/package-lock.json ${here}/.npmrc ${work}
    COMMAND ${CMAKE_COMMAND} -E chdir ${work} ${TAKT_NPM} ci --omit=dev --prefer-offline --loglevel=error
    COMMAND ${CMAKE_COMMAND} -E touch ${work}/installed
    DEPENDS package.json package-lock.json .npmrc
    COMMENT "Installing the panel's libraries"
    VERBATIM)
  add_custom_command(
    OUTPUT ${page}/index.html
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${work}/src ${page}
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${here}/src ${work}/src
    COMMAND ${CMAKE_COMMAND} -E copy ${here}/bundle.js ${here}/tsconfig.json ${work}
    COMMAND ${CMAKE_COMMAND} -E chdir ${work} ${TAKT_NODE} bundle.js ${page}
    DEPENDS ${work}/installed bundle.js tsconfig.json ${page_sources}
    COMMENT "Bundling the panel"
    VERBATIM)
  install(FILES ${page}/licenses.txt TYPE DOC RENAME panel-licenses.txt)
  set(panel_licenses ${page}/licenses.txt PARENT_SCOPE)
else()
  set(page ${CMAKE_CURRENT_SOURCE_DIR}/absent)
endif()

set(embedded ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -D folder=${page} -D output=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${page}/index.html embed.cmake
  COMMENT "Embedding the panel"
  VERBATIM)
add_library(takt_panel STATIC ${embedded})
target_compile_options(takt_panel PRIVATE -Wno-overlength-strings)
