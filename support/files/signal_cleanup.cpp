#include "support/files/signal_cleanup.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <mutex>

namespace fastalign {
namespace {

// A signal handler may neither allocate nor lock, so the paths of the files that it must remove are
// kept in a fixed table of slots.
struct Slot {
  /// The process that registered the file, or zero if the slot is free. Only that process removes
  /// the file, so a forked child leaves its parent's files alone.
  std::atomic<pid_t> owner{0};
  std::array<char, PATH_MAX> path{};
};

std::array<Slot, 16> pending_files;
std::mutex slots_mutex;

void remove_files_and_die(int number) {
  for (const Slot& slot : pending_files) {
    if (slot.owner == getpid()) unlink(slot.path.data());
  }
  static_cast<void>(std::signal(number, SIG_DFL));
  static_cast<void>(std::raise(number));
}

void handle_fatal_signals() {
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU, SIGXFSZ}) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = remove_files_and_die;
    sigaction(number, &action, nullptr);
  }
}

}  // namespace

void remove_on_signal(const std::string& path) {
  const std::lock_guard<std::mutex> lock(slots_mutex);
  for (Slot& slot : pending_files) {
    if (slot.owner == getpid()) continue;
    slot.path.at(path.copy(slot.path.data(), slot.path.size() - 1)) = '\0';
    slot.owner = getpid();
    break;
  }
  handle_fatal_signals();
}

void keep_on_signal(const std::string& path) noexcept {
  const std::lock_guard<std::mutex> lock(slots_mutex);
  for (Slot& slot : pending_files) {
    if (path == slot.path.data()) slot.owner = 0;
  }
}

}  // namespace fastalign
