#pragma once

#include "blocks/core/declaration.hpp"

namespace takt {

struct ModeMh {
    Bool man, halt;

    static constexpr Declaration declaration{
        "Mode_MH",
        member("man", &ModeMh::man, "Manual: Y takes YMAN. Outranks halt"),
        member("halt", &ModeMh::halt, "Halt: Y holds"),
    };
};

}  // namespace takt
