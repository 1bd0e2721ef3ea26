#include "support/process/process.hpp"

#include "support/system.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <fstream>
#include <iterator>
#include <system_error>

namespace fastalign {
namespace {

constexpr int kNotStarted = 127;

[[noreturn]] void fail(const char* action) {
  throw std::system_error(errno, std::generic_category(), action);
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() { release(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }
  void release() {
    if (number_ >= 0) close(number_);
    number_ = -1;
  }

 private:
  int number_;
};

std::vector<std::string> changed_environment(const EnvironmentChanges& changes) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (changes.count(text.substr(0, text.find('='))) == 0) entries.push_back(text);
  }
  for (const auto& [name, value] : changes) {
    if (value) entries.push_back(name + '=' + *value);
  }
  return entries;
}

/// Calls dup2(), and clears close-on-exec, which dup2() does not do if `from` equals `to`. They are
/// equal when this process was started with that standard stream closed.
void redirect(int from, int to) {
  dup2(from, to);
  fcntl(to, F_SETFD, 0);
}

/// Waits for a child's output, and then for its status. Returns nothing if the time runs out first.
std::optional<int> await_child(pid_t child, int descriptor, const Command& command,
                               std::string& text) {
  constexpr int kPollMilliseconds = 50;
  const double started = steady_seconds();
  const bool has_deadline = command.timeout_seconds > 0;
  bool reading = true;
  std::optional<int> status;
  for (std::array<char, 65536> buffer{};;) {
    pollfd readable{reading ? descriptor : -1, POLLIN, 0};
    if (poll(&readable, 1, reading && !status ? kPollMilliseconds : 0) > 0) {
      const ssize_t count = read(descriptor, buffer.data(), buffer.size());
      if (count < 0 && errno != EINTR) fail("cannot read from a child process");
      reading = count != 0;
      text.append(buffer.data(), std::max<ssize_t>(count, 0));
      if (text.size() / 2 > command.most_output_bytes) {
        text.erase(0, text.size() - command.most_output_bytes);
      }
    } else if (status) {
      // The child has exited and no output is waiting. We do not wait for the end of the pipe,
      // since a process that the child started may hold it open for ever.
      return status;
    } else {
      int ending = 0;
      const pid_t ended = waitpid(child, &ending, reading || has_deadline ? WNOHANG : 0);
      if (ended < 0 && errno != EINTR) fail("cannot wait for a child process");
      if (ended == child) status = ending;
      if (ended == 0 && !reading) poll(nullptr, 0, 1);
    }
    if (has_deadline && steady_seconds() - started > command.timeout_seconds) return status;
  }
}

/// Kills the whole process tree, since the program may be a script that started the real one.
void kill_with_descendants(pid_t process) {
  kill(process, SIGSTOP);
  std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", process));
  const std::vector<pid_t> descendants(std::istream_iterator<pid_t>(children), {});
  for (const pid_t child : descendants) kill_with_descendants(child);
  kill(process, SIGKILL);
}

}  // namespace

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](std::string& word) { return word.data(); });
  return pointers;
}

int start_child(const Command& command, int input, int output, int errors) {
  std::vector<std::string> arguments = command.arguments;
  std::vector<std::string> environment = changed_environment(command.environment);
  const std::vector<char*> argv = pointers_to(arguments);
  const std::vector<char*> envp = pointers_to(environment);
  const pid_t parent = getpid();
  cpu_set_t cpus;
  sched_getaffinity(0, sizeof cpus, &cpus);
  if (!command.cpus.empty()) CPU_ZERO(&cpus);
  for (const int cpu : command.cpus) CPU_SET(cpu, &cpus);
  const pid_t child = fork();
  if (child < 0) fail("cannot start a process");
  if (child > 0) return child;

  // The affinity is always set, since LLVM's OpenMP runtime widens it in a forked child.
  sched_setaffinity(0, sizeof cpus, &cpus);
  die_with_parent();
  if (getppid() != parent) _exit(kNotStarted);
  if (!command.folder.empty() && chdir(command.folder.c_str()) != 0) _exit(kNotStarted);
  redirect(input, STDIN_FILENO);
  redirect(output, STDOUT_FILENO);
  if (errors >= 0) redirect(errors, STDERR_FILENO);
  execvpe(argv[0], argv.data(), envp.data());
  _exit(kNotStarted);
}

std::string failure_of(int status) {
  if (WIFSIGNALED(status)) {
    const int number = WTERMSIG(status);
    return fmt::format("was ended by signal {} ({}){}", number, strsignal(number),
                       number == SIGKILL ? ", perhaps for lack of memory" : "");
  }
  if (WEXITSTATUS(status) == 0) return {};
  if (WEXITSTATUS(status) == kNotStarted) return "could not be started";
  return fmt::format("exited with status {}", WEXITSTATUS(status));
}

Completion run_child(const Command& command) {
  // If whatever started this process ignored SIGCHLD, we inherit that, and waitpid() could not
  // return the child's exit status. The default handling is therefore restored.
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  // The input is a file in memory, which cannot fill up as a pipe can, and leaves nothing behind if
  // this process is killed.
  const Descriptor input(memfd_create("request", MFD_CLOEXEC));
  const auto size = static_cast<ssize_t>(command.input.size());
  if (pwrite(input.number(), command.input.data(), size, 0) != size) fail("cannot pass a request");
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe");
  const Descriptor reader(ends[0]);
  Descriptor writer(ends[1]);
  const pid_t child = start_child(command, input.number(), writer.number(),
                                  command.capture_errors ? writer.number() : -1);
  writer.release();

  Completion completion;
  std::optional<int> status = await_child(child, reader.number(), command, completion.output);
  if (!status) {
    completion.timed_out = true;
    kill_with_descendants(child);
    while (waitpid(child, &status.emplace(), 0) < 0) {
      if (errno != EINTR) fail("cannot wait for a child process");
    }
  }
  completion.failure = failure_of(*status);
  return completion;
}

void die_with_parent() { prctl(PR_SET_PDEATHSIG, SIGKILL); }

std::vector<int> allowed_cpus() {
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  sched_getaffinity(0, sizeof allowed, &allowed);
  std::vector<int> cpus;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &allowed)) cpus.push_back(cpu);
  }
  return cpus;
}

}  // namespace fastalign
