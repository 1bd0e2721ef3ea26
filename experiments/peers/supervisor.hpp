#pragma once

#include "experiments/peers/methods.hpp"
#include "support/process/process.hpp"

#include <string>

namespace fastalign::bench {

struct Supervised {
  std::string output;
  std::string errors;   ///< the last part of the program's standard error
  std::string failure;  ///< how the program failed, such as "exited with status 3", or empty
  bool out_of_time = false;
  bool out_of_memory = false;
  double peak_bytes = 0;  ///< the peak resident memory of all the program's processes together
  double cpu_seconds = 0;
};

/// Runs a third-party program, and kills every process that it started when it ends, when it
/// exceeds the time or memory limit, or when our parent dies. The clock restarts at the program's
/// first output, so that its imports do not count. Call it only in a process that has no other
/// children.
Supervised supervise(const Command& command, Caps caps);

}  // namespace fastalign::bench
