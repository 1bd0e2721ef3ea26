#pragma once

#include "experiments/peers/methods.hpp"
#include "support/process/process.hpp"

#include <string>

namespace fastalign::bench {

struct Supervised {
  std::string output;
  std::string errors;   ///< the end of standard error
  std::string failure;  ///< as in Completion
  bool out_of_time = false;
  bool out_of_memory = false;
  double peak_bytes = 0;  ///< resident, of all its processes together
  double cpu_seconds = 0;
};

/// Runs a program that we did not write, and ends every process that it started: when it ends, at
/// a cap, and when our parent dies. The time cap starts again at the program's first output, so
/// that its imports do not count. Only for a worker: it must have no other children.
Supervised supervise(const Command& command, Caps caps);

}  // namespace fastalign::bench
