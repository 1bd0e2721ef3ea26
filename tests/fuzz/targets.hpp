#pragma once

#include <string>
#include <string_view>

namespace fastalign {

/// Runs the parser `target` on `input`, whose first byte selects the reading options and whose
/// other bytes are the file. Returns the error message if the file is refused, and otherwise "".
/// Any other exception, or a result that breaks its type's invariants, is a bug.
std::string run_fuzz_target(std::string_view target, std::string_view input);

}  // namespace fastalign
