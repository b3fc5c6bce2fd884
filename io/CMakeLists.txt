find_package(PkgConfig REQUIRED)
pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)

file(GLOB sources CONFIGURE_DEPENDS *.cpp control/*.cpp field/*.cpp modbus/*.cpp)
add_library(takt_io STATIC ${sources})
target_link_libraries(takt_io PUBLIC takt_runtime PRIVATE PkgConfig::libmodbus spdlog::spdlog)
target_compile_definitions(takt_io PUBLIC TAKT_VERSION="${PROJECT_VERSION}")
if(TAKT_SANITIZE STREQUAL "thread")
  # Asio's fences, which ThreadSanitizer cannot model, order nothing here: each server has one thread.
  target_compile_definitions(takt_io PRIVATE BOOST_ASIO_DISABLE_FENCED_BLOCK)
endif()

# A driver is built in if its library is there, unless TAKT_<DRIVER> is OFF.
function(optional_driver driver module)
  string(TOUPPER "TAKT_${driver}" switch)
  option(${switch} "Build the ${driver} driver, if ${module} is found" ON)
  pkg_check_modules(${driver} IMPORTED_TARGET ${module})
  if(${switch} AND ${driver}_FOUND)
    target_sources(takt_io PRIVATE analog/${driver}.cpp)
    target_link_libraries(takt_io PRIVATE PkgConfig::${driver})
    target_compile_definitions(takt_io PUBLIC ${switch})
  endif()
endfunction()

optional_driver(iio libiio<1)
optional_driver(comedi comedilib)
optional_driver(gpio libgpiod<2)
