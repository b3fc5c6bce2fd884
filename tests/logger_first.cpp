#include <spdlog/spdlog.h>

namespace {

/// spdlog makes its logger at the first use, behind a guard that ThreadSanitizer cannot see in the library. The program
/// logs before it has threads, and a test need not.
[[gnu::constructor]] void make_logger_before_any_thread() { spdlog::default_logger_raw(); }

}  // namespace
