#include "cli/launch.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "support/errors.hpp"
#include "support/optional_parts.hpp"
#include "support/text/strings.hpp"

#include <algorithm>
#include <iostream>

namespace fastalign::cli {
namespace {

bool spreads(const std::vector<std::string>& words) {
  if (words.empty()) return false;
  // `bench` does not start MPI if it has either of these flags. With --shard a process runs its own
  // share of the benchmarks, and with --worker it is a child process of an MPI rank.
  const auto stands_alone = [](const std::string& word) {
    return word == "--worker" || starts_with(word, "--shard");
  };
  return words[0] == "align" ||
         (words[0] == "bench" && std::none_of(words.begin(), words.end(), stands_alone));
}

}  // namespace

std::unique_ptr<mpi::Job> job_for(const std::vector<std::string>& words) {
  const mpi::Launch launch = mpi::this_launch();
  if (!spreads(words) || !launch.may_have_others()) return nullptr;
  std::unique_ptr<mpi::Job> job = launch.offers_mpi ? mpi::join_job() : nullptr;
  // If the launcher did not give the number of ranks, rank 0 may be the only process, so it skips
  // the warning below about running without MPI.
  if (job || (launch.ranks == 0 && launch.rank == 0)) return job;
  const std::string each = launch.ranks > 1
                               ? "each of the " + std::to_string(launch.ranks) + " processes"
                               : "each process";
  std::cerr << (launch.offers_mpi
                    ? "warning: this build has no MPI, so " + each +
                          " does all the work: " + why_left_out("mpi")
                    : "warning: srun started its tasks without MPI, so " + each +
                          " does all the work, and writes the same files. Pass srun --mpi=pmix or "
                          "--mpi=pmi2, or set FASTALIGN_MPI=off if that is meant") +
                   '\n';
  return nullptr;
}

void require_one_command(const std::vector<std::string>& words) {
  const mpi::Launch launch = mpi::this_launch();
  if (rank_count(job_network) == 1 && (launch.ranks > 1 || launch.rank > 0)) {
    throw InputError(
        "the launcher started several ranks, but MPI sees one: use the launcher of the MPI that "
        "FastAlign was built with");
  }
  std::string own;
  for (const std::string& word : words) own += word + '\0';
  std::string first = own;
  broadcast(job_network, first);
  together(job_network, [&] {
    if (own == first) return;
    throw InputError(
        "its arguments differ from those of rank 0. Ranks share one command; for each to run its "
        "own, set FASTALIGN_MPI=off");
  });
}

}  // namespace fastalign::cli
