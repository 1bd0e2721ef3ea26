#pragma once

// Orders the runs of a history by commit, separately for each machine and configuration.

#include "experiments/history/store.hpp"

namespace fastalign::compare {

struct Commit {
  std::string id;
  std::string date;
  std::string subject;
  std::string first_measured;
};

/// Holds the runs of one commit on one machine and build configuration, in the order in which they
/// were added.
struct CommitRuns {
  size_t commit = 0;  ///< the index into Timeline::commits
  std::vector<const Run*> runs;
};

/// An environment is one machine with one configuration, which is a compiler family and a build
/// type unless the user names it. Each benchmark case has its own series in each environment.
struct Environment {
  std::string machine;
  std::string machine_description;
  std::string configuration;  ///< the build configuration, or empty if the machine has only one
  std::vector<CommitRuns> commits;

  std::string label() const {
    return configuration.empty() ? machine : machine + " with " + configuration;
  }
};

/// A timeline points into its History, which must outlive it.
struct Timeline {
  const Names* names = nullptr;
  std::vector<Commit> commits;  ///< the commits, oldest first
  std::vector<Environment> environments;
};

/// Takes the subjects and the ancestry of the history's commits from the repository around the
/// working directory, as far as it knows them.
void update_from_git(History& history);

/// Orders the history's runs by commit. Keeps only the build configurations whose names contain
/// `configuration`, and the commits up to `newest`, if those are given. Throws an InputError if
/// either matches nothing.
Timeline timeline_of(const History& history, const std::string& configuration = {},
                     const std::string& newest = {});

}  // namespace fastalign::compare
