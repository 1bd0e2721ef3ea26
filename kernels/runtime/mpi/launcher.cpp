#include "kernels/runtime/mpi/job.hpp"

#include "support/system.hpp"

#include <cstdlib>
#include <initializer_list>
#include <optional>

namespace fastalign::mpi {
namespace {

std::optional<int> first_of(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const std::string text = environment_variable(name);
    if (!text.empty()) return static_cast<int>(std::strtol(text.c_str(), nullptr, 10));
  }
  return std::nullopt;
}

Launch read_launch() {
  if (environment_variable("FASTALIGN_MPI") == "off") return {};
  // These variables come from Open MPI; MVAPICH; MPICH, Intel MPI, Flux and srun --mpi=pmi2; PMIx;
  // and Cray's PALS and ALPS.
  const auto rank = first_of({"OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK", "PMI_RANK", "PMI_ID",
                              "PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE"});
  const auto ranks = first_of({"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE"});
  if (ranks) return {true, rank.value_or(0), *ranks};
  // Another launcher may be running inside one of srun's tasks, so Slurm's task count is trusted
  // only if Slurm's rank agrees with the launcher's.
  const std::optional<int> task = first_of({"SLURM_PROCID"});
  const std::optional<int> tasks = first_of({"SLURM_STEP_NUM_TASKS"});
  if (rank) return {true, *rank, task.value_or(*rank) == *rank ? tasks.value_or(0) : 0};
  return tasks ? Launch{false, task.value_or(0), *tasks} : Launch{};
}

}  // namespace

Launch this_launch() {
  // The variables are read only once, since starting MPI sets some of them.
  static const Launch launch = read_launch();
  return launch;
}

}  // namespace fastalign::mpi
