#pragma once

// A process's part in an MPI job. This is the target fastalign::mpi, so that only programs link
// MPI.

#include "kernels/runtime/ranks.hpp"

#include <memory>
#include <stdexcept>
#include <string>

namespace fastalign::mpi {

/// What a launcher's variables say of this process.
struct Launch {
  bool offers_mpi = false;
  int rank = 0;
  int ranks = 1;  ///< zero where it does not say, and only MPI can

  bool may_have_others() const { return ranks != 1 || rank > 0; }
};

/// Starts nothing.
Launch this_launch();

/// Another rank's. It is no InputError, so that nothing takes it for one that all ranks have.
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

  /// For a rank other than the first, which then waits to be ended. The first throws it as a
  /// Failure where it next communicates.
  [[noreturn]] virtual void hand_over(const std::string& failure, bool is_bad_input) = 0;

  /// Ends every rank.
  [[noreturn]] virtual void abort(int status) = 0;
};

/// Starts MPI, or returns null in a build without it. Call it before anything asks for the default
/// thread count, which it lowers where ranks share their processors.
std::unique_ptr<Job> join_job();

}  // namespace fastalign::mpi
