#pragma once

#include <mpi.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace fastalign::mpi {

/// Ends this rank if nothing arrives from another for a while, as when the link between them is
/// down. A thread of its own sends an empty message to every rank at intervals, so a rank that is
/// merely slow is still heard. It needs MPI_THREAD_MULTIPLE, and all ranks must make one.
class Heartbeat {
 public:
  explicit Heartbeat(double timeout_seconds);
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;
  /// Waits for the last message of every rank, so that none is left for MPI_Finalize().
  ~Heartbeat();

 private:
  void run();
  void send_to_all(int tag) const;

  double timeout_seconds_;
  MPI_Comm channel_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 1;
  std::mutex mutex_;
  std::condition_variable wakes_;
  bool is_ending_ = false;
  std::thread thread_;
};

}  // namespace fastalign::mpi
