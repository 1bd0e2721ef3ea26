#pragma once

// This header starts and ends MPI. It belongs to a separate CMake target, fastalign::mpi, so that
// only executables link MPI.

#include "kernels/runtime/ranks.hpp"

#include <memory>
#include <stdexcept>
#include <string>

namespace fastalign::mpi {

/// Describes this process according to the environment variables of its launcher.
struct Launch {
  bool offers_mpi = false;
  int rank = 0;
  int ranks = 1;  ///< the count of ranks, or zero if the launcher does not give it

  bool may_have_others() const { return ranks != 1 || rank > 0; }
};

/// Reads the launcher's variables, without starting MPI.
Launch this_launch();

/// A failure on another rank. It is not an InputError, so that no code mistakes it for an error
/// that all ranks have thrown.
class Failure : public std::runtime_error {
 public:
  Failure(const std::string& message, bool bad_input)
      : std::runtime_error(message), is_bad_input(bad_input) {}

  bool is_bad_input;
};

class Job {
 public:
  virtual ~Job() = default;

  virtual Network& network() = 0;

  /// Waits for all ranks to succeed, and ends MPI.
  virtual void finish() = 0;

  /// Sends this rank's error message to rank 0, and then waits to be terminated. Rank 0 throws the
  /// message as a Failure when it next communicates. Rank 0 itself must not call this.
  [[noreturn]] virtual void hand_over(const std::string& failure, bool is_bad_input) = 0;

  /// Ends every rank.
  [[noreturn]] virtual void abort(int status) = 0;
};

/// Starts MPI, or returns null in a build without it. Call it before anything asks for the default
/// thread count, which it lowers where ranks share their processors.
std::unique_ptr<Job> join_job();

}  // namespace fastalign::mpi
