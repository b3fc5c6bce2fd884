#pragma once

#include "config/yaml/reader.hpp"
#include "io/web/settings.hpp"

namespace takt {

web::Settings read_web_section(const yaml::Reader& section);

}  // namespace takt
