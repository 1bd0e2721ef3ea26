#include "gpu_threads/thread_teams.hpp"

#include <pthread.h>

#include <array>
#include <cmath>
#include <system_error>
#include <thread>
#include <unordered_set>

namespace fastalign::testing {

/// Implements a reusable barrier by alternating between two pthread barriers. With only one,
/// ThreadSanitizer would assume that a thread that is slow to leave it runs after the threads that
/// have already reached it again, and would miss races between them.
class Meeting {
 public:
  struct Barriers {
    explicit Barriers(int threads) {
      for (pthread_barrier_t& barrier : both) pthread_barrier_init(&barrier, nullptr, threads);
    }
    std::array<pthread_barrier_t, 2> both{};
  };

  explicit Meeting(Barriers& barriers) : barriers_(barriers) {}

  void wait() { pthread_barrier_wait(&barriers_.both.at(++count_ % 2)); }

 private:
  Barriers& barriers_;
  unsigned count_ = 0;
};

namespace {

constexpr int kCrews = 2;

struct Launch {
  std::string label;
  std::vector<ThreadTeam::Shared> teams;
  const std::function<void(const ThreadTeam&)>* body = nullptr;
  std::unordered_set<const void*> touched;
  std::unordered_set<const void*> written;
};

Launch* launch = nullptr;

/// Holds a pool of threads that runs one team at a time, and lasts as long as the process.
struct Crew {
  void work(int crew, int rank) {
    Meeting with_host(launches);
    Meeting with_team(team);
    for (;;) {
      with_host.wait();
      for (int index = crew; index < static_cast<int>(launch->teams.size()); index += kCrews) {
        (*launch->body)(ThreadTeam(index, rank, launch->teams[index], &with_team));
      }
      with_host.wait();
    }
  }

  Meeting::Barriers team{kTeamThreads};
  Meeting::Barriers launches{kTeamThreads + 1};
  Meeting host{launches};
};

std::array<Crew, kCrews>* const crews = new std::array<Crew, kCrews>;

}  // namespace

std::string barrier_site(const std::string& path, int line) {
  return path.substr(path.rfind('/') + 1) + ":" + std::to_string(line);
}

Rig& rig() {
  static Rig instance;
  return instance;
}

bool start_threads() {
  static const bool started = [] {
    try {
      for (int k = 0; k < kCrews * kTeamThreads; ++k) {
        std::thread(&Crew::work, &crews->at(k % kCrews), k % kCrews, k / kCrews).detach();
      }
    } catch (const std::system_error&) {
      return false;
    }
    return true;
  }();
  return started;
}

void ThreadTeam::team_barrier(const char* path, int line) const {
  if (meeting_ == nullptr) {
    rig().launches_at_barrier[barrier_site(path, line)].insert(launch->label);
  } else if (rig().removed_barrier.empty() || rig().removed_barrier != barrier_site(path, line)) {
    meet();
  }
}

void ThreadTeam::meet() const {
  if (meeting_ != nullptr) meeting_->wait();
}

void run_teams(const std::string& label, int teams, int scratch_bytes,
               const std::function<void(const ThreadTeam&)>& body) {
  const bool in_threads = rig().in_threads(label);
  // Scratch memory starts as NaN, so that a kernel fails if it reads what it did not write.
  const ThreadTeam::Shared fresh{
      std::vector<double>(scratch_bytes / sizeof(double) + 1, -std::nan("0x7FFFFFFFFFFFF")),
      std::vector<double>(in_threads ? kTeamThreads : 1)};
  Launch current{label, std::vector(teams, fresh), &body, {}, {}};
  launch = &current;
  ++rig().launches[label];
  if (in_threads) {
    const int needed = std::min(teams, kCrews);
    for (int k = 0; k < needed; ++k) crews->at(k).host.wait();
    for (int k = 0; k < needed; ++k) crews->at(k).host.wait();
  } else {
    for (int index = 0; index < teams; ++index) body({index, 0, current.teams[index], nullptr});
  }
  launch = nullptr;
}

void note_access(const void* address, std::size_t bytes, bool writing) {
  if (!rig().counts_bytes) return;
  const bool is_new = launch->touched.insert(address).second;
  if (writing ? launch->written.insert(address).second : is_new) {
    rig().least_bytes += static_cast<double>(bytes);
  }
  rig().all_bytes += static_cast<double>(bytes);
}

}  // namespace fastalign::testing
