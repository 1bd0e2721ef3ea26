#pragma once

// Puts the runs of a history in order: by commit, and apart for each machine and configuration.

#include "experiments/history/store.hpp"

namespace fastalign::compare {

struct Commit {
  std::string id;
  std::string date;
  std::string subject;
  std::string first_measured;
};

/// The runs of one commit in one environment, in the order in which they were added.
struct CommitRuns {
  size_t commit = 0;  ///< its place in the timeline
  std::vector<const Run*> runs;
};

/// One machine and one configuration, which is a compiler family and a build type unless the user
/// names it. Each case has a series of its own in each environment.
struct Environment {
  std::string machine;
  std::string machine_description;
  std::string configuration;  ///< empty if it is the machine's only one
  std::vector<CommitRuns> commits;

  std::string label() const {
    return configuration.empty() ? machine : machine + " with " + configuration;
  }
};

/// It points into its history, which must outlive it.
struct Timeline {
  const Names* names = nullptr;
  std::vector<Commit> commits;  ///< oldest first
  std::vector<Environment> environments;
};

/// Takes the subjects and the ancestry of the history's commits from the repository around the
/// working directory, as far as it knows them.
void update_from_git(History& history);

/// Keeps the configurations whose names hold `configuration`, and the commits up to `newest`, where
/// those are given. Throws an InputError if either matches nothing.
Timeline timeline_of(const History& history, const std::string& configuration = {},
                     const std::string& newest = {});

}  // namespace fastalign::compare
