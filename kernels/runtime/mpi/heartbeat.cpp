#include "kernels/runtime/mpi/heartbeat.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

namespace fastalign::mpi {
namespace {

constexpr int kAliveTag = 1;
constexpr int kLastTag = 2;
constexpr double kBeatsPerTimeout = 20;
/// Each heartbeat polls this many times, since MPI may need several calls to set up a connection
/// and to receive from it.
constexpr int kProbesPerBeat = 20;

/// Open MPI's launcher hangs on a daemon that it cannot reach, even once every rank has ended. So
/// if the launcher is this rank's parent, this forks a process that kills it after a grace period.
void end_launcher_later() {
  constexpr unsigned kGraceSeconds = 10;
  const pid_t launcher = getppid();
  const std::string program = fmt::format("/proc/{}/exe", launcher);
  std::error_code unknown;
  const std::string name = std::filesystem::read_symlink(program, unknown).filename();
  if (name != "orterun" && name != "orted" && name != "prte" && name != "prted") return;
  // An open /proc folder keeps referring to the same process, even if its PID is reused.
  const int process = open(fmt::format("/proc/{}", launcher).c_str(), O_RDONLY | O_DIRECTORY);
  if (process < 0 || fork() != 0) return;
  setsid();
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  sleep(kGraceSeconds);
  if (faccessat(process, "exe", F_OK, 0) == 0) kill(launcher, SIGKILL);
  _exit(0);
}

/// Reports the silent rank and exits, which makes the launcher end the job. MPI_Abort() would hang
/// on the broken link.
[[noreturn]] void give_up(int rank, std::ptrdiff_t other, double seconds) {
  fmt::print(stderr,
             "fastalign: rank {} has heard nothing from rank {} for {:g} s, so that rank or the "
             "link to it is down. FASTALIGN_RANK_TIMEOUT sets this limit\n",
             rank, other, seconds);
  end_launcher_later();
  // Our SIGTERM handler removes unfinished output files.
  static_cast<void>(std::raise(SIGTERM));
  std::_Exit(1);
}

}  // namespace

Heartbeat::Heartbeat(double timeout_seconds) : timeout_seconds_(timeout_seconds) {
  MPI_Comm_dup(MPI_COMM_WORLD, &channel_);
  MPI_Comm_rank(channel_, &rank_);
  MPI_Comm_size(channel_, &ranks_);
  thread_ = std::thread([this] { run(); });
}

Heartbeat::~Heartbeat() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  wakes_.notify_one();
  thread_.join();
}

void Heartbeat::send_to_all(int tag) const {
  for (int other = 0; other < ranks_; ++other) {
    if (other == rank_) continue;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, other, tag, channel_, &request);
    MPI_Request_free(&request);
  }
}

void Heartbeat::run() {
  // This holds the seconds since each rank was last heard from. It adds up this thread's intended
  // waits instead of reading a clock, so a job that was suspended does not time out.
  std::vector<double> silence(ranks_);
  silence[rank_] = -HUGE_VAL;
  int still_sending = ranks_ - 1;
  for (bool has_ended = false; !has_ended || still_sending > 0;) {
    const std::chrono::duration<double> wait(has_ended ? 1e-3
                                                       : timeout_seconds_ / kBeatsPerTimeout);
    if (has_ended) {
      std::this_thread::sleep_for(wait);
    } else {
      std::unique_lock lock(mutex_);
      has_ended = wakes_.wait_for(lock, wait, [&] { return is_ending_; });
      send_to_all(has_ended ? kLastTag : kAliveTag);
    }
    for (double& seconds : silence) seconds += wait.count();
    for (int empty = 0; empty < kProbesPerBeat;) {
      int arrived = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, channel_, &arrived, &status);
      if (arrived == 0) {
        ++empty;
        continue;
      }
      MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, channel_,
               MPI_STATUS_IGNORE);
      silence[status.MPI_SOURCE] = status.MPI_TAG == kLastTag ? -HUGE_VAL : 0;
      still_sending -= status.MPI_TAG == kLastTag ? 1 : 0;
    }
    const auto longest = std::max_element(silence.begin(), silence.end());
    if (*longest > timeout_seconds_) give_up(rank_, longest - silence.begin(), timeout_seconds_);
  }
}

}  // namespace fastalign::mpi
