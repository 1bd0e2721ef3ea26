#include <fastalign/kernels/mpi/job.hpp>

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace fastalign::mpi {

int launched_ranks() {
  const auto number = [](const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? 1 : static_cast<int>(std::strtol(text, nullptr, 10));
  };
  const char* choice = std::getenv("FASTALIGN_MPI");
  if (choice != nullptr && std::string_view(choice) == "off") return 1;
  // Open MPI's mpirun; MPICH's, and srun --mpi=pmi2; srun --mpi=pmix. Without one of these, srun's
  // tasks cannot find each other.
  const bool has_pmix = std::getenv("PMIX_RANK") != nullptr;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return number("OMPI_COMM_WORLD_SIZE");
  return std::max(number("PMI_SIZE"), has_pmix ? number("SLURM_STEP_NUM_TASKS") : 1);
}

}  // namespace fastalign::mpi
