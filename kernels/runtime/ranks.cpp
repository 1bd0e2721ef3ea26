#include "kernels/runtime/ranks.hpp"

#include "support/errors.hpp"
#include "support/system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

namespace fastalign {
namespace {

bool is_alone(const Network* network) { return network == nullptr || network->count() == 1; }

/// Calls body(first, count) for pieces of [0, count) that each fit a message.
template <class Body>
void for_each_piece(Network* network, std::size_t count, std::size_t element_bytes,
                    const Body& body) {
  const std::size_t longest = network->longest_message / element_bytes;
  for (std::size_t first = 0; first < count; first += longest) {
    body(first, static_cast<int>(std::min(longest, count - first)));
  }
}

template <class Body>
void metered(Network* network, std::size_t bytes, const Body& body) {
  const auto start = steady_seconds();
  body();
  network->traffic.seconds += steady_seconds() - start;
  network->traffic.bytes += static_cast<double>(bytes);
}

void reduce(Network* network, double* values, std::size_t count, Network::Reduction reduction) {
  if (is_alone(network)) return;
  metered(network, sizeof(double) * count, [&] {
    for_each_piece(network, count, sizeof(double), [&](std::size_t first, int length) {
      network->reduce(values + first, length, reduction);
    });
  });
}

std::vector<Message> in_pieces(Network* network, const std::vector<Message>& messages) {
  std::vector<Message> pieces;
  for (const Message& message : messages) {
    for_each_piece(network, message.bytes, 1, [&](std::size_t first, std::size_t length) {
      pieces.push_back({message.rank, static_cast<std::byte*>(message.data) + first, length});
    });
  }
  return pieces;
}

}  // namespace

int rank_count(Network* network) { return !is_alone(network) ? network->count() : 1; }
int this_rank(Network* network) { return !is_alone(network) ? network->rank() : 0; }
int ranks_on_this_node(Network* network) {
  return !is_alone(network) ? network->count_on_node() : 1;
}

Range rank_share(Network* network, Index count, int rank) {
  const auto bound = [&](int part) {
    return static_cast<Index>(Offset{count} * part / rank_count(network));
  };
  return {bound(rank), bound(rank + 1)};
}

Range rank_share(Network* network, Index count) {
  return rank_share(network, count, this_rank(network));
}

void agree_on_message_length(Network* network) {
  constexpr auto kLongest = static_cast<long long>(Network::kLongestMessage);
  long long bytes = kLongest;
  if (const char* text = std::getenv("FASTALIGN_MESSAGE_BYTES")) {
    char* end = nullptr;
    bytes = std::strtoll(text, &end, 10);
    if (*end != '\0' || bytes < 8 || bytes > kLongest) {
      throw InputError(
          fmt::format("FASTALIGN_MESSAGE_BYTES is '{}', but must be from 8 to {}", text, kLongest));
    }
  }
  network->longest_message =
      static_cast<std::size_t>(-max_over_ranks(network, -static_cast<double>(bytes)));
}

void sum_over_ranks(Network* network, double* values, std::size_t count) {
  reduce(network, values, count, Network::Reduction::sum);
}

void max_over_ranks(Network* network, double* values, std::size_t count) {
  reduce(network, values, count, Network::Reduction::largest);
}

double sum_over_ranks(Network* network, double value) {
  sum_over_ranks(network, &value, 1);
  return value;
}

double max_over_ranks(Network* network, double value) {
  max_over_ranks(network, &value, 1);
  return value;
}

void broadcast_bytes(Network* network, void* data, std::size_t bytes, int root) {
  if (is_alone(network)) return;
  metered(network, this_rank(network) == root ? 0 : bytes, [&] {
    for_each_piece(network, bytes, 1, [&](std::size_t first, int length) {
      network->broadcast(static_cast<std::byte*>(data) + first, length, root);
    });
  });
}

void meet_ranks(Network* network) {
  if (!is_alone(network)) metered(network, 0, [&] { network->meet(); });
}

void together(Network* network, const std::function<void()>& body) {
  if (is_alone(network)) return body();
  std::string message;
  int first = rank_count(network);
  try {
    body();
  } catch (const InputError& error) {
    message = error.what();
    first = this_rank(network);
  }
  first = static_cast<int>(-max_over_ranks(network, -first));
  if (first == rank_count(network)) return;
  broadcast(network, message, first);
  throw InputError(first == 0 ? message : fmt::format("rank {}: {}", first, message));
}

Exchange::Exchange(Network* network, const std::vector<Message>& sends,
                   const std::vector<Message>& receives)
    : network_(network) {
  std::size_t bytes = 0;
  for (const Message& message : sends) bytes += message.bytes;
  if (is_alone(network)) return;
  metered(network, bytes, [&] {
    transfer_ = network->start(in_pieces(network, sends), in_pieces(network, receives));
  });
}

void Exchange::poll() const {
  if (transfer_) metered(network_, 0, [&] { transfer_->poll(); });
}

void Exchange::wait() {
  if (transfer_) metered(network_, 0, [&] { transfer_->wait(); });
  transfer_.reset();
}

Traffic traffic_so_far(Network* network) {
  return network != nullptr ? network->traffic : Traffic{};
}

Traffic traffic_since(Network* network, Traffic start) {
  const Traffic now = traffic_so_far(network);
  const Traffic own{now.seconds - start.seconds, now.bytes - start.bytes};
  return {max_over_ranks(network, own.seconds), sum_over_ranks(network, own.bytes)};
}

}  // namespace fastalign
