#include "launch.hpp"

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/base/optional_parts.hpp>
#include <fastalign/pipeline/io/text/input.hpp>

#include <algorithm>
#include <iostream>

namespace fastalign::cli {
namespace {

bool spreads(const std::vector<std::string>& words) {
  if (words.empty()) return false;
  // A shard is one process's share of the cases already, and a worker is its rank's child.
  const auto stands_alone = [](const std::string& word) {
    return word == "--worker" || starts_with(word, "--shard");
  };
  return words[0] == "align" ||
         (words[0] == "bench" && std::none_of(words.begin(), words.end(), stands_alone));
}

}  // namespace

std::unique_ptr<mpi::Job> job_for(const std::vector<std::string>& words) {
  const int launched = spreads(words) ? mpi::launched_ranks() : 1;
  if (launched <= 1) return nullptr;
  std::unique_ptr<mpi::Job> job = mpi::join_job();
  if (!job) {
    std::cerr << "fastalign: warning: this build has no MPI, so each of the " +
                     std::to_string(launched) +
                     " processes does all the work: " + why_left_out("mpi") + '\n';
  }
  return job;
}

void require_one_command(const std::vector<std::string>& words) {
  if (rank_count() == 1) {
    throw InputError(
        "the launcher started several ranks, but MPI sees one: use the launcher of the MPI that "
        "FastAlign was built with");
  }
  std::string own;
  for (const std::string& word : words) own += word + '\0';
  std::string first = own;
  broadcast(first);
  together([&] {
    if (own == first) return;
    throw InputError(
        "its arguments differ from those of rank 0. Ranks share one command; for each to run its "
        "own, set FASTALIGN_MPI=off");
  });
}

}  // namespace fastalign::cli
