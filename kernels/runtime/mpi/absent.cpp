#include "kernels/runtime/mpi/job.hpp"

namespace fastalign::mpi {

std::unique_ptr<Job> join_job() { return nullptr; }

}  // namespace fastalign::mpi
