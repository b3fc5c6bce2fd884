find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC takt_config)
target_compile_definitions(test_support PRIVATE TAKT_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

file(GLOB batch_sources CONFIGURE_DEPENDS support/tuning/*.cpp)
add_library(process_batch STATIC ${batch_sources})
target_link_libraries(process_batch PRIVATE fmt::fmt)

# One test program for each layer, from every .cpp under the folder of that name.
function(add_layer_tests layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_precompile_headers(${layer}_tests PRIVATE <gmock/gmock.h> <gtest/gtest.h>)
  add_test(NAME ${layer} COMMAND ${layer}_tests --gtest_brief=1)
endfunction()

add_layer_tests(runtime test_support)
add_layer_tests(io test_support rapidcheck nlohmann_json::nlohmann_json)
# These layers have no threads.
if(NOT TAKT_SANITIZE STREQUAL "thread")
  add_layer_tests(blocks test_support process_batch rapidcheck)
  add_layer_tests(config test_support rapidcheck)
endif()

add_subdirectory(fuzz)

# The program itself, against other people's Modbus clients. Debian's pymodbus is only for Debian's Python.
set(TAKT_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest and pymodbus")
set(tool_tests .)
if(TAKT_SANITIZE STREQUAL "thread")
  set(tool_tests service/test_boiler.py service/test_closed_loops.py operate/test_control.py service/test_devices.py service/test_reload_devices.py service/test_run.py service/test_server.py service/test_supervision.py)
  list(APPEND tool_tests service/test_web.py)
  list(APPEND tool_tests service/test_retain.py::test_a_warm_start_goes_on_without_a_bump
       service/test_retain.py::test_an_online_change_is_saved_and_so_are_the_writes_after_it)
endif()
function(add_pytest name)
  add_test(NAME ${name} COMMAND ${TAKT_PYTHON} -B -m pytest -q -p no:cacheprovider ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/tools)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "TAKT=$<TARGET_FILE:takt>;TAKT_SANITIZE=${TAKT_SANITIZE}")
endfunction()
add_pytest(tools ${tool_tests} --ignore=panel/test_panel.py --ignore=panel/test_panel_maths.py)
# The page is the same in every build, so one is enough.
if(TAKT_PANEL AND CMAKE_BUILD_TYPE STREQUAL "Release")
  add_pytest(panel panel/test_panel.py panel/test_panel_maths.py)
endif()

if(NOT TAKT_SANITIZE)
  file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
  add_executable(takt_bench ${bench_sources})
  target_link_libraries(takt_bench PRIVATE test_support benchmark::benchmark spdlog::spdlog yaml-cpp)
  # Some measure the program itself, beside other people's.
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)
  target_link_libraries(takt_bench PRIVATE PkgConfig::libmodbus nlohmann_json::nlohmann_json)
  target_compile_definitions(takt_bench PRIVATE TAKT_PROGRAM="$<TARGET_FILE:takt>"
                             TAKT_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
  add_dependencies(takt_bench takt)
endif()
