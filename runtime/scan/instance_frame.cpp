#include "runtime/scan/instance_frame.hpp"

#include <new>

#include "blocks/core/block_type_builder.hpp"
#include "blocks/core/catalogue.hpp"

namespace takt {

namespace {

InstanceFrame& frame_at(std::byte* bytes) noexcept { return *std::launder(reinterpret_cast<InstanceFrame*>(bytes)); }

}  // namespace

Outcome run_instance(std::byte* instance) noexcept {
    auto& [header, inner_errors] = frame_at(instance);
    if (header.is_disabled()) {
        header.eno = false;
        return Outcome::disabled;
    }
    const Status status(inner_errors | header.expression_errors());
    header.status = status.word();
    header.eno = !status.is_error();
    return header.expression_errors() == Byte{} ? Outcome::done : Outcome::held;
}

void run_instances(Calls& calls) noexcept {
    for (const std::uint32_t& offset : calls.instances) {
        const Word was = frame_at(calls.image + offset).header.status;
        calls.note(offset, run_instance(calls.image + offset), was);
    }
}

const BlockType& instance_type() {
    static const Catalogue only = [] {
        const InstanceFrame frame;
        Catalogue catalogue;
        BlockTypeBuilder("function block", {}, run_instances,
                         {reinterpret_cast<const std::byte*>(&frame), sizeof frame})
            .finish(catalogue);
        return catalogue;
    }();
    return only.types().front();
}

}  // namespace takt
