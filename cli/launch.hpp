#pragma once

#include "kernels/runtime/mpi/job.hpp"

#include <memory>
#include <string>
#include <vector>

namespace fastalign::cli {

/// Returns the MPI job if a launcher started several ranks of a command that can use them, and
/// otherwise null. `words` are the arguments after the program's name.
std::unique_ptr<mpi::Job> job_for(const std::vector<std::string>& words);

/// Throws an InputError unless every rank has these arguments.
void require_one_command(const std::vector<std::string>& words);

}  // namespace fastalign::cli
