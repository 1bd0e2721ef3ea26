#pragma once

// These functions communicate between the MPI ranks that share an alignment. Each takes a Network.
// If that is null, this process runs alone, and nothing is sent.
//
// With several ranks, each holds its rank_share() of the rows of every n1 × n2 matrix, and a copy
// of all smaller data. align(), and whatever reads its plan, must then be called collectively.

#include "kernels/runtime/configuration.hpp"
#include "kernels/runtime/runtime.hpp"

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace fastalign {

struct Message {
  int rank = 0;  ///< the destination or the source
  void* data = nullptr;
  std::size_t bytes = 0;
};

struct Traffic {
  double seconds = 0;  ///< time spent communicating, including waits for slower ranks
  double bytes = 0;    ///< bytes sent: a reduction counts once, and a broadcast once per receiver
};

/// The communication between ranks; mpi/ implements it with MPI. Every count fits an int.
class Network {
 public:
  enum class Reduction { sum, largest };

  /// A set of non-blocking messages in flight.
  class Transfer {
   public:
    virtual ~Transfer() = default;
    virtual void poll() = 0;
    virtual void wait() = 0;
  };

  virtual ~Network() = default;

  virtual int rank() const = 0;
  virtual int count() const = 0;
  /// Returns how many ranks share this one's memory, itself included.
  virtual int count_on_node() const = 0;

  virtual void reduce(double* values, int count, Reduction reduction) = 0;
  virtual void broadcast(void* data, int bytes, int root) = 0;
  virtual std::unique_ptr<Transfer> start(const std::vector<Message>& sends,
                                          const std::vector<Message>& receives) = 0;
  /// Waits for all ranks. This barrier sleeps, so it suits long waits.
  virtual void meet() = 0;
  /// Returns a communicator of the first `count` ranks, or null on the others. It is collective.
  virtual std::unique_ptr<Network> first(int count) = 0;

  /// Longer messages are split, because MPI's counts are ints and some networks fail below that
  /// limit.
  static constexpr std::size_t kLongestMessage = 1 << 30;
  std::size_t longest_message = kLongestMessage;
  Traffic traffic;  ///< this rank's totals so far
};

int rank_count(Network* network);
int this_rank(Network* network);
int ranks_on_this_node(Network* network);

/// Returns a rank's part of [0, count), which may be empty.
Range rank_share(Network* network, Index count, int rank);
Range rank_share(Network* network, Index count);

/// Lowers the length at which messages are split, 2³⁰ bytes by default, to the smallest
/// FASTALIGN_MESSAGE_BYTES that any rank has set.
void agree_on_message_length(Network* network);

// These are all-reduce operations, so every rank gets the same result.
void sum_over_ranks(Network* network, double* values, std::size_t count);
void max_over_ranks(Network* network, double* values, std::size_t count);
double sum_over_ranks(Network* network, double value);
double max_over_ranks(Network* network, double value);
void broadcast_bytes(Network* network, void* data, std::size_t bytes, int root = 0);

template <class T>
void broadcast_value(Network* network, T& value, int root = 0) {
  static_assert(std::is_trivially_copyable_v<T>);
  broadcast_bytes(network, &value, sizeof value, root);
}

/// Broadcasts a string, or a vector of trivially copyable values.
template <class Container>
void broadcast(Network* network, Container& values, int root = 0) {
  static_assert(std::is_trivially_copyable_v<typename Container::value_type>);
  std::size_t size = values.size();
  broadcast_value(network, size, root);
  values.resize(size);
  broadcast_bytes(network, values.data(), size * sizeof(typename Container::value_type), root);
}

/// Waits at a barrier for all ranks, sleeping instead of spinning.
void meet_ranks(Network* network);

/// Runs the body, which must not communicate, on every rank. If it throws an InputError on any
/// rank, all ranks throw the error of the lowest such rank.
void together(Network* network, const std::function<void()>& body);

/// Non-blocking messages of any length, which move while the rank computes. Those between two ranks
/// arrive in the order in which they were started. Empty messages are skipped.
class Exchange {
 public:
  Exchange() = default;
  Exchange(Network* network, const std::vector<Message>& sends,
           const std::vector<Message>& receives);

  /// Lets MPI make progress on the messages, without waiting for them. Only one thread may call it
  /// at a time.
  void poll() const;
  void wait();

 private:
  Network* network_ = nullptr;
  std::unique_ptr<Network::Transfer> transfer_;
};

/// Returns this rank's traffic since the network was made.
Traffic traffic_so_far(Network* network);

/// Returns the traffic since `start`: the seconds of the slowest rank, and the bytes of all ranks.
Traffic traffic_since(Network* network, Traffic start);

}  // namespace fastalign
