# cmake -D folder=DIR -D output=FILE.cpp -P embed.cmake: compresses the folder's files into a definition of assets.hpp.

set(type_of.html "text/html; charset=utf-8")
set(type_of.css "text/css; charset=utf-8")
set(type_of.js "text/javascript; charset=utf-8")
set(type_of.txt "text/plain; charset=utf-8")
set(type_of.svg "image/svg+xml")

file(GLOB names RELATIVE ${folder} ${folder}/*)
foreach(name IN LISTS names)
  cmake_path(GET name EXTENSION LAST_ONLY extension)
  execute_process(COMMAND gzip -9 --no-name INPUT_FILE ${folder}/${name} OUTPUT_FILE ${output}.gz
                  COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${output}.gz digits HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes ${digits})
  string(APPEND assets "        {\"/${name}\", \"${type_of${extension}}\", \"${bytes}\"sv},\n")
endforeach()
file(REMOVE ${output}.gz)

file(WRITE ${output} "#include \"tools/panel/assets.hpp\"

std::span<const takt::web::Asset> takt::panel_assets() {
    using namespace std::string_view_literals;
    static constexpr web::Asset assets[] = {
${assets}    };
    return assets;
}
")
