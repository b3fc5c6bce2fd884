file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(takt_runtime STATIC ${sources})
target_link_libraries(takt_runtime PUBLIC takt_blocks fmt::fmt Boost::headers Threads::Threads)
target_link_libraries(takt_runtime PRIVATE SQLite::SQLite3 spdlog::spdlog)
