// Whenever rank 0 waits, it also listens for another rank's failure. So only rank 0 prints the
// error, removes its unfinished files, and ends the job. MPI's own errors end the job by
// themselves.

#include "kernels/runtime/mpi/job.hpp"

#include "kernels/runtime/mpi/heartbeat.hpp"
#include "kernels/runtime/thread_limits.hpp"
#include "support/system.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <omp.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <cstdio>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <thread>

namespace fastalign::mpi {
namespace {

constexpr int kFailedTag = 1;
constexpr int kBadInputTag = 2;
constexpr int kLongestFailure = 4096;
constexpr std::chrono::microseconds kLongestNap{20'000};

/// Receives other ranks' failures on rank 0. On the other ranks it receives nothing.
class Listener {
 public:
  Listener() {
    MPI_Comm_dup(MPI_COMM_WORLD, &channel_);
    int rank = 0;
    MPI_Comm_rank(channel_, &rank);
    if (rank > 0) return;
    MPI_Irecv(text_.data(), kLongestFailure, MPI_CHAR, MPI_ANY_SOURCE, MPI_ANY_TAG, channel_,
              &request_);
  }

  MPI_Comm channel() const { return channel_; }

  void check() {
    if (request_ == MPI_REQUEST_NULL) return;
    int heard = 0;
    MPI_Status status;
    MPI_Test(&request_, &heard, &status);
    if (heard == 0) return;
    throw Failure(fmt::format("rank {}: {}", status.MPI_SOURCE, text_.data()),
                  status.MPI_TAG == kBadInputTag);
  }

  void stop() {
    if (request_ == MPI_REQUEST_NULL) return;
    MPI_Cancel(&request_);
    MPI_Wait(&request_, MPI_STATUS_IGNORE);
  }

 private:
  MPI_Comm channel_ = MPI_COMM_NULL;
  MPI_Request request_ = MPI_REQUEST_NULL;
  std::array<char, kLongestFailure + 1> text_{};
};

class Requests final : public Network::Transfer {
 public:
  explicit Requests(Listener& listener) : listener_(listener) {}

  MPI_Request* add() { return &requests_.emplace_back(); }

  bool are_done() {
    int done = 0;
    MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &done, MPI_STATUSES_IGNORE);
    return done != 0;
  }

  void poll() override { are_done(); }

  void wait() override {
    while (!are_done()) {
      listener_.check();
      // MPICH busy-waits without yielding, and the rank that we wait for may be sharing this CPU.
      sched_yield();
    }
  }

 private:
  Listener& listener_;
  std::vector<MPI_Request> requests_;
};

MPI_Comm node_of(MPI_Comm ranks) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  return node;
}

class Communicator final : public Network {
 public:
  Communicator(MPI_Comm ranks, Listener& listener) : ranks_(ranks), listener_(listener) {
    MPI_Comm_rank(ranks, &rank_);
    MPI_Comm_size(ranks, &count_);
    MPI_Comm node = node_of(ranks);
    MPI_Comm_size(node, &count_on_node_);
    MPI_Comm_free(&node);
  }
  ~Communicator() override {
    // Freeing is collective, and after a failure the other ranks will not take part.
    if (ranks_ != MPI_COMM_WORLD && std::uncaught_exceptions() == 0) MPI_Comm_free(&ranks_);
  }

  int rank() const override { return rank_; }
  int count() const override { return count_; }
  int count_on_node() const override { return count_on_node_; }

  void reduce(double* values, int count, Reduction reduction) override {
    Requests request(listener_);
    MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE,
                   reduction == Reduction::sum ? MPI_SUM : MPI_MAX, ranks_, request.add());
    request.wait();
  }

  void broadcast(void* data, int bytes, int root) override {
    Requests request(listener_);
    MPI_Ibcast(data, bytes, MPI_BYTE, root, ranks_, request.add());
    request.wait();
  }

  std::unique_ptr<Transfer> start(const std::vector<Message>& sends,
                                  const std::vector<Message>& receives) override {
    auto requests = std::make_unique<Requests>(listener_);
    for (const auto& [from, data, bytes] : receives) {
      MPI_Irecv(data, static_cast<int>(bytes), MPI_BYTE, from, 0, ranks_, requests->add());
    }
    for (const auto& [to, data, bytes] : sends) {
      MPI_Isend(data, static_cast<int>(bytes), MPI_BYTE, to, 0, ranks_, requests->add());
    }
    return requests;
  }

  void meet() override {
    Requests request(listener_);
    MPI_Ibarrier(ranks_, request.add());
    for (std::chrono::microseconds nap{10}; !request.are_done();
         nap = std::min(2 * nap, kLongestNap)) {
      listener_.check();
      std::this_thread::sleep_for(nap);
    }
  }

  std::unique_ptr<Network> first(int count) override {
    // MPI_Comm_split() blocks without listening for failures, so a barrier that does listen comes
    // first.
    meet();
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(ranks_, rank_ < count ? 0 : MPI_UNDEFINED, rank_, &part);
    return part == MPI_COMM_NULL ? nullptr : std::make_unique<Communicator>(part, listener_);
  }

 private:
  MPI_Comm ranks_;
  Listener& listener_;
  int rank_ = 0;
  int count_ = 1;
  int count_on_node_ = 1;
};

/// Returns how many ranks may run on one of this rank's processors, itself included.
int ranks_on_these_processors() {
  MPI_Comm node = node_of(MPI_COMM_WORLD);
  int count = 0;
  MPI_Comm_size(node, &count);
  cpu_set_t own;
  CPU_ZERO(&own);
  sched_getaffinity(0, sizeof own, &own);
  std::vector<cpu_set_t> all(count);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, node);
  MPI_Comm_free(&node);
  int sharing = 0;
  for (cpu_set_t& other : all) {
    CPU_AND(&other, &other, &own);
    sharing += CPU_COUNT(&other) > 0 ? 1 : 0;
  }
  return std::max(sharing, 1);
}

/// Waits briefly for the launcher to read this rank's stderr. Open MPI 5 drops any unread output
/// when a rank aborts the job.
void wait_until_the_launcher_has_read() {
  constexpr int kMostNaps = 100;
  for (int naps = 0, unread = 1; unread > 0 && naps < kMostNaps; ++naps) {
    if (isatty(STDERR_FILENO) != 0 || ioctl(STDERR_FILENO, FIONREAD, &unread) != 0) unread = 0;
    std::this_thread::sleep_for(kLongestNap);  // The last sleep lets the launcher forward the text.
  }
}

class MpiJob final : public Job {
 public:
  /// A timeout of zero means no heartbeat.
  explicit MpiJob(double timeout_seconds) {
    if (timeout_seconds > 0) heartbeat_ = new Heartbeat(timeout_seconds);
  }

  Network& network() override { return world_; }

  void finish() override {
    world_.meet();
    delete heartbeat_;
    listener_.stop();
    MPI_Finalize();
  }

  [[noreturn]] void hand_over(const std::string& failure, bool is_bad_input) override {
    const auto length = static_cast<int>(std::min<std::size_t>(failure.size(), kLongestFailure));
    MPI_Send(failure.data(), length, MPI_CHAR, 0, is_bad_input ? kBadInputTag : kFailedTag,
             listener_.channel());
    for (int arrived = 0;; std::this_thread::sleep_for(kLongestNap)) {
      // This probe expects no message. It only lets MPI make progress on sending this rank's error
      // message to rank 0.
      MPI_Iprobe(0, MPI_ANY_TAG, listener_.channel(), &arrived, MPI_STATUS_IGNORE);
    }
  }

  [[noreturn]] void abort(int status) override {
    wait_until_the_launcher_has_read();
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
  }

 private:
  Listener listener_;
  Communicator world_{MPI_COMM_WORLD, listener_};
  /// Only finish() deletes this. Its destructor waits for a message from every rank, which would
  /// never come after a failure.
  Heartbeat* heartbeat_ = nullptr;
};

/// Returns FASTALIGN_RANK_TIMEOUT in seconds, or a negative number if its value is invalid.
double rank_timeout() {
  constexpr double kUsualSeconds = 300;
  constexpr double kMostSeconds = 1e7;
  const std::string given = environment_variable("FASTALIGN_RANK_TIMEOUT");
  const double seconds = given.empty() ? kUsualSeconds : parse_plain_number(given).value_or(-1);
  return seconds == 0 || (seconds >= 1 && seconds <= kMostSeconds) ? seconds : -1;
}

[[noreturn]] void refuse_to_start(const char* cause) {
  fmt::print(stderr, "fastalign: {}\n", cause);
  MPI_Abort(MPI_COMM_WORLD, 2);
  std::_Exit(2);
}

}  // namespace

std::unique_ptr<Job> join_job() {
  // Only the heartbeat calls MPI from a second thread, so without it MPI_THREAD_FUNNELED is enough.
  double timeout = rank_timeout();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, timeout > 0 ? MPI_THREAD_MULTIPLE : MPI_THREAD_FUNNELED,
                  &provided);
  if (timeout < 0)
    refuse_to_start("FASTALIGN_RANK_TIMEOUT must be from 1 to 10000000 seconds, or 0 for no limit");
  if (provided < MPI_THREAD_MULTIPLE) timeout = 0;
  MPI_Allreduce(MPI_IN_PLACE, &timeout, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
  const int sharing = ranks_on_these_processors();
  if (!thread_count_is_given())
    omp_set_num_threads(std::max(1, threads_within_quota(omp_get_max_threads()) / sharing));
  if (provided < MPI_THREAD_FUNNELED && openmp_thread_count() > 1) {
    // An MPI without thread support may break if the process has other threads, even if they never
    // call it.
    refuse_to_start(
        "this MPI does not grant MPI_THREAD_FUNNELED, so a rank cannot have threads: set "
        "OMP_NUM_THREADS=1, or use an MPI that supports them");
  }
  return std::make_unique<MpiJob>(timeout);
}

}  // namespace fastalign::mpi
