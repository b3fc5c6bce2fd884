find_package(PkgConfig REQUIRED)
pkg_check_modules(libsystemd REQUIRED IMPORTED_TARGET libsystemd)

find_sources(sources takt/*.cpp)
add_executable(takt)
add_sources(takt COLD . takt/author/ takt/command_line SOURCES ${sources})
target_link_libraries(takt PRIVATE takt_config CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog)
target_link_libraries(takt PRIVATE PkgConfig::libsystemd)
set_target_properties(takt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(panel)
target_link_libraries(takt PRIVATE takt_panel)

add_subdirectory(packaging)
