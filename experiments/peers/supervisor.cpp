#include "experiments/peers/supervisor.hpp"

#include "experiments/peers/memory_file.hpp"
#include "support/system.hpp"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cctype>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <thread>

namespace fastalign::bench {
namespace {

constexpr std::chrono::milliseconds kTick{20};
// The list of descendant processes is refreshed only once in this many polls, since reading all of
// /proc would take CPU time from the aligner being timed.
constexpr int kTicksPerCensus = 25;
constexpr std::size_t kLongestReply = 1 << 20;
constexpr std::size_t kLongestErrors = 4096;

std::atomic<bool> told_to_stop{false};

std::string proc_file(pid_t process, const char* name) {
  return "/proc/" + std::to_string(process) + '/' + name;
}

std::vector<pid_t> descendants() {
  std::multimap<pid_t, pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const std::string name = entry.path().filename();
    if (std::isdigit(static_cast<unsigned char>(name[0])) == 0) continue;
    std::string status;
    std::getline(std::ifstream(entry.path() / "stat"), status, '\0');
    // Parsing starts after the last ')', since the program's name in parentheses may hold any
    // character.
    std::istringstream fields(status.substr(status.rfind(')') + 1));
    char state = 0;
    if (pid_t parent = 0; fields >> state >> parent) children.emplace(parent, std::stoi(name));
  }
  std::vector<pid_t> found{getpid()};
  for (std::size_t next = 0; next < found.size(); ++next) {
    const auto [first, last] = children.equal_range(found[next]);
    for (auto child = first; child != last; ++child) found.push_back(child->second);
    children.erase(first, last);
  }
  found.erase(found.begin());
  return found;
}

double resident_bytes(const std::vector<pid_t>& processes) {
  double pages = 0;
  for (const pid_t process : processes) {
    double mapped = 0;
    double resident = 0;
    if (std::ifstream(proc_file(process, "statm")) >> mapped >> resident) pages += resident;
  }
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

/// While this object lives, orphaned descendants become our children, and signals that would kill
/// us only set `told_to_stop`.
class Guardianship {
 public:
  Guardianship() {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    handle_signals([](int /*number*/) { told_to_stop = true; });
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    // This process must survive to kill the other aligner's processes. A new session and name keep
    // it safe from a SIGKILL that is sent to `fastalign bench` by process group or by name.
    setsid();
    prctl(PR_SET_NAME, "peer-supervisor");
  }
  Guardianship(const Guardianship&) = delete;
  Guardianship& operator=(const Guardianship&) = delete;

  ~Guardianship() {
    while (waitpid(-1, nullptr, WNOHANG) >= 0) {
      for (const pid_t process : descendants()) kill(process, SIGKILL);
      std::this_thread::sleep_for(kTick);
      while (waitpid(-1, nullptr, WNOHANG) > 0) continue;
    }
    die_with_parent();
    handle_signals(SIG_DFL);
    if (told_to_stop) static_cast<void>(std::raise(SIGTERM));
  }

 private:
  static void handle_signals(void (*handler)(int)) {
    for (const int number : {SIGTERM, SIGINT, SIGHUP}) {
      static_cast<void>(std::signal(number, handler));
    }
  }
};

double seconds_in(timeval time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

void watch(pid_t child, Caps caps, const MemoryFile& output, const MemoryFile& errors,
           Supervised& result) {
  double started = steady_seconds();
  bool has_spoken = false;
  std::vector<pid_t> processes;
  for (int tick = 0; !told_to_stop; tick = (tick + 1) % kTicksPerCensus) {
    if (tick == 0) processes = descendants();
    result.peak_bytes = std::max(result.peak_bytes, resident_bytes(processes));
    int status = 0;
    rusage usage{};
    const bool ended = wait4(child, &status, WNOHANG, &usage) == child;
    if (ended) {
      result.failure = failure_of(status);
      result.peak_bytes =
          std::max(result.peak_bytes, 1024.0 * static_cast<double>(usage.ru_maxrss));
      result.cpu_seconds = seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime);
    }
    const auto printed = static_cast<double>(output.size() + errors.size());
    result.out_of_memory = caps.bytes > 0 && result.peak_bytes + printed > caps.bytes;
    if (ended || result.out_of_memory) return;
    if (!has_spoken && output.size() > 0) {
      has_spoken = true;
      started = steady_seconds();
    }
    const double spent = steady_seconds() - started;
    result.out_of_time = caps.seconds > 0 && spent > caps.seconds;
    if (result.out_of_time) return;
    std::this_thread::sleep_for(kTick);
  }
}

}  // namespace

Supervised supervise(const Command& command, Caps caps) {
  const MemoryFile input;
  const MemoryFile output;
  const MemoryFile errors;
  input.write(command.input.data(), command.input.size());
  Supervised result;
  {
    const Guardianship guardianship;
    const pid_t child =
        start_child(command, input.descriptor(), output.descriptor(), errors.descriptor());
    // If memory runs out between two polls, this makes the OOM killer pick the child.
    std::ofstream(proc_file(child, "oom_score_adj")) << 1000;
    watch(child, caps, output, errors, result);
  }
  result.output = output.tail(kLongestReply);
  result.errors = errors.tail(kLongestErrors);
  return result;
}

}  // namespace fastalign::bench
