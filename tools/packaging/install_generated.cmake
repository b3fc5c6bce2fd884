# Runs at installation, when the prefix is known, and writes the files that depend on it or on the built program.
# It is given built_takt, unit_template, copyright_head, panel_licenses, bindir, datadir, docdir and mandir.

# Sets `path` to the place of a file under the prefix, and enters it in the manifest.
macro(place file)
  set(path ${file})
  cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY "${prefix}")
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${path}")
  set(path "$ENV{DESTDIR}${path}")
  message(STATUS "Installing: ${path}")
  cmake_path(GET path PARENT_PATH folder)
  file(MAKE_DIRECTORY "${folder}")
endmacro()

macro(generate file)
  place(${file})
  execute_process(COMMAND "${built_takt}" generate ${ARGN} OUTPUT_FILE "${path}" COMMAND_ERROR_IS_FATAL ANY)
  file(CHMOD "${path}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
endmacro()

get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)

generate(${mandir}/man1/takt.1.gz man COMMAND gzip -9n)
generate(${datadir}/bash-completion/completions/takt bash)
if(prefix STREQUAL "/usr")
  generate(${datadir}/zsh/vendor-completions/_takt zsh)
else()
  generate(${datadir}/zsh/site-functions/_takt zsh)
endif()

set(program ${bindir}/takt)
cmake_path(ABSOLUTE_PATH program BASE_DIRECTORY "${prefix}")
place(lib/systemd/system/takt.service)
configure_file("${unit_template}" "${path}" @ONLY NO_SOURCE_PERMISSIONS)

# The manual's links lead here. The examples themselves lie elsewhere, since small systems leave out the docs.
set(examples ${datadir}/takt/examples)
cmake_path(RELATIVE_PATH examples BASE_DIRECTORY ${docdir})
place(${docdir}/examples)
file(CREATE_LINK ${examples} "${path}" SYMBOLIC)

# The notices are those of the very libraries that the program was built with.
file(READ "${copyright_head}" copyright)
string(REPEAT = 80 rule)
foreach(package libboost1.81-dev libcli11-dev libfmt-dev nlohmann-json3-dev libspdlog-dev libyaml-cpp-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(READ /usr/share/doc/${package}/copyright notice)
  else()
    set(notice "Its notice was not on the machine that built this program. It comes with the library's source.\n")
    message(WARNING "The copyright file lacks the notice of ${package}, since /usr/share/doc does not have it.")
  endif()
  # Boost's has megabytes on files that Takt does not use.
  if(notice MATCHES "\nLicense: BSL-1.0\n( Boost Software License[^\n]*\n( [^\n]*\n)+)")
    set(notice "Copyright: Boost project contributors\nLicense: BSL-1.0\n${CMAKE_MATCH_1}")
  endif()
  string(APPEND copyright "\n${rule}\n\n${package}\n\n${notice}")
endforeach()
if(panel_licenses)
  file(READ "${panel_licenses}" notice)
  string(APPEND copyright "\n${rule}\n\n${notice}")
endif()
place(${docdir}/copyright)
file(WRITE "${path}" "${copyright}")
file(CHMOD "${path}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
