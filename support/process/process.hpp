#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign {

/// Changes to the environment. A variable without a value is removed.
using EnvironmentChanges = std::map<std::string, std::optional<std::string>>;

struct Command {
  std::vector<std::string> arguments;  ///< the program first, which is looked for on the PATH
  EnvironmentChanges environment;
  std::string input;
  double timeout_seconds = 0;           ///< none if zero
  bool capture_errors = false;          ///< standard error joins the output, in place of ours
  std::vector<int> cpus{};              ///< on which it may run; if empty, ours
  std::string folder{};                 ///< in which it starts; if empty, ours
  size_t most_output_bytes = SIZE_MAX;  ///< beyond which the start of its output may be dropped
};

struct Completion {
  std::string output;
  bool timed_out = false;
  std::string failure;  ///< how it ended, such as "exited with status 3"; empty for status 0
};

/// Runs a child to its end. It is killed at the time-out, and if this process dies.
Completion run_child(const Command& command);

/// Starts a child on these descriptors, and returns its id. It is killed if this process dies.
/// With a negative `errors`, it shares our standard error.
int start_child(const Command& command, int input, int output, int errors);

/// Completion::failure for a status of waitpid().
std::string failure_of(int status);

/// Has this process killed when its parent dies.
void die_with_parent();

/// The hardware threads that this process may use.
std::vector<int> allowed_cpus();

/// As exec takes them.
std::vector<char*> pointers_to(std::vector<std::string>& words);

}  // namespace fastalign
