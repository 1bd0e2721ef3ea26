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
  std::vector<std::string> arguments;  ///< the program, looked up on the PATH, then its arguments
  EnvironmentChanges environment;
  std::string input;
  double timeout_seconds = 0;           ///< the time limit; zero for none
  bool capture_errors = false;          ///< true to capture standard error with the output
  std::vector<int> cpus{};              ///< the CPU affinity; inherited if empty
  std::string folder{};                 ///< the working directory; inherited if empty
  size_t most_output_bytes = SIZE_MAX;  ///< beyond this size, the oldest output may be dropped
};

struct Completion {
  std::string output;
  bool timed_out = false;
  std::string failure;  ///< how the child failed, as in "exited with status 3"; empty on success
};

/// Runs a child process and waits for it. The child is killed at the time-out, or if this process
/// dies.
Completion run_child(const Command& command);

/// Starts a child on these descriptors, and returns its id. It is killed if this process dies.
/// With a negative `errors`, it shares our standard error.
int start_child(const Command& command, int input, int output, int errors);

/// Describes a status from waitpid(), as in "exited with status 3". Success gives an empty string.
std::string failure_of(int status);

/// Asks the kernel to kill this process when its parent dies.
void die_with_parent();

/// Returns the hardware threads that this process may use.
std::vector<int> allowed_cpus();

/// Returns a null-terminated array of pointers to the words, as exec takes it.
std::vector<char*> pointers_to(std::vector<std::string>& words);

}  // namespace fastalign
