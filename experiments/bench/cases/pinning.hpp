#pragma once

#include <map>
#include <string>

namespace fastalign::bench {

/// The OpenMP placement and waiting variables that cases run with: the user's, else ours.
std::map<std::string, std::string> pinning();

}  // namespace fastalign::bench
