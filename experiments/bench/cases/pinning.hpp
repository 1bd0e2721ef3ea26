#pragma once

#include <map>
#include <string>

namespace fastalign::bench {

/// Returns the OpenMP placement and wait-policy variables that cases run with. The user's settings
/// take precedence over our defaults.
std::map<std::string, std::string> pinning();

}  // namespace fastalign::bench
