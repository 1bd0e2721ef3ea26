#pragma once

// Runs GPU thread teams as host threads, so that ThreadSanitizer can check the kernels for races.

#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace fastalign::testing {

inline constexpr int kTeamThreads = 256;

/// Returns the location of a barrier in the source, as FILE:LINE.
std::string barrier_site(const std::string& path, int line);

/// Holds the settings for emulated kernel launches, and counts of what they did. Tests change it
/// only between launches.
struct Rig {
  /// Returns true, given a kernel launch's label, if each of its teams is to run on kTeamThreads
  /// host threads. Otherwise each team runs on one thread.
  std::function<bool(const std::string&)> in_threads = [](const std::string&) { return false; };
  std::string removed_barrier;

  // Maps each barrier's location to the launches that reached it. Only one-thread teams record
  // this.
  std::map<std::string, std::set<std::string>> launches_at_barrier;
  std::map<std::string, int> launches;
  bool counts_bytes = false;
  /// Counts the bytes of dense matrices that would move with a perfect cache. In each launch, a
  /// byte counts at most once as written, and once as read unless it was written first.
  double least_bytes = 0;
  double all_bytes = 0;
};

Rig& rig();

/// Starts the thread pools, and returns false if the machine allows too few threads.
bool start_threads();

class Meeting;

/// Implements the part of Kokkos's team handle that the kernels use.
class ThreadTeam {
 public:
  struct Shared {
    std::vector<double> scratch;
    std::vector<double> reduction;
  };

  ThreadTeam(int index, int rank, Shared& shared, Meeting* meeting)
      : index_(index), rank_(rank), shared_(shared), meeting_(meeting) {}

  int league_rank() const { return index_; }
  int team_rank() const { return rank_; }
  int team_size() const { return static_cast<int>(shared_.reduction.size()); }
  void* scratch() const { return shared_.scratch.data(); }

  void team_barrier(const char* path = __builtin_FILE(), int line = __builtin_LINE()) const;

  /// Reduces over the team. Like Kokkos 3.4 on a GPU, it has no barrier after its last read of
  /// shared memory.
  template <class Reducer>
  void team_reduce(const Reducer& reducer) const {
    using Value = typename Reducer::value_type;
    shared_.reduction[rank_] = reducer.reference();
    meet();
    Value joined;
    reducer.init(joined);
    for (const double part : shared_.reduction) reducer.join(joined, static_cast<Value>(part));
    reducer.reference() = joined;
  }

 private:
  void meet() const;

  int index_;
  int rank_;
  Shared& shared_;
  Meeting* meeting_;
};

/// Runs `body` for each team. Even and odd teams run on separate threads that never synchronise
/// with each other, so races between teams are detected too.
void run_teams(const std::string& label, int teams, int scratch_bytes,
               const std::function<void(const ThreadTeam&)>& body);

void note_access(const void* address, std::size_t bytes, bool writing);

}  // namespace fastalign::testing
