# The program itself, against other people's Modbus clients. Debian's pymodbus is only for Debian's Python.
set(TAKT_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest and pymodbus")

find_sources(files test_*.py)
# The page is the same in every build, so one is enough.
if(NOT TAKT_PANEL OR NOT CMAKE_BUILD_TYPE STREQUAL "Release")
  list(FILTER files EXCLUDE REGEX "^panel/")
endif()
if(TAKT_SANITIZE STREQUAL "thread")
  list(FILTER files INCLUDE REGEX "/test_(boiler|closed_loops|control|devices|reload_devices|run|server|supervision|watch|web)\\.py")
  list(APPEND files service/test_retain.py::test_a_warm_start_goes_on_without_a_bump
       service/test_retain.py::test_an_online_change_is_saved_and_so_are_the_writes_after_it)
endif()

# Each file is a test of its own, so that they run side by side.
foreach(file IN LISTS files)
  add_test(NAME tools/${file} COMMAND ${TAKT_PYTHON} -B -m pytest -q -p no:cacheprovider ${file}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(tools/${file} PROPERTIES ENVIRONMENT "TAKT=$<TARGET_FILE:takt>;TAKT_SANITIZE=${TAKT_SANITIZE}")
  # The long ones go first.
  if(file MATCHES "^(panel|service)/")
    set_tests_properties(tools/${file} PROPERTIES COST 1)
  endif()
endforeach()

# One of its tests holds a plant in real time to its course in virtual time, and so can bear no late scan.
if(NOT TAKT_SANITIZE)
  set_tests_properties(tools/service/test_reload.py PROPERTIES RUN_SERIAL ON)
endif()
