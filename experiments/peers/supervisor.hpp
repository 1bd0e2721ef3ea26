#pragma once

#include "experiments/peers/methods.hpp"
#include "support/process/process.hpp"

#include <string>

namespace fastalign::bench {

struct Supervised {
  std::string output;
  std::string errors;   ///< the last part of its standard error
  std::string failure;  ///< how it failed, as in Completion::failure
  bool out_of_time = false;
  bool out_of_memory = false;
  double peak_bytes = 0;  ///< the peak resident memory of all its processes together
  double cpu_seconds = 0;
};

/// Runs a third-party program, and kills every process that it started when it ends, when it
/// exceeds a cap, or when our parent dies. The time cap restarts at the program's first output, so
/// that its imports do not count. Call it only in a worker, which must have no other children.
Supervised supervise(const Command& command, Caps caps);

}  // namespace fastalign::bench
