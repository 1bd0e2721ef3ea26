#include <fastalign/kernels/ranks/ranks.hpp>

#include <fastalign/kernels/base/arguments.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/base/system.hpp>
#include <fastalign/kernels/runtime/backend.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace fastalign {
namespace {

Network* current = nullptr;
Traffic so_far;

/// MPI counts in ints, and some networks want less than that.
constexpr long long kLongestMessage = 1 << 30;
std::size_t longest_message = kLongestMessage;

/// Calls body(first, count) for pieces of [0, count) that each fit a message.
template <class Body>
void for_each_piece(std::size_t count, std::size_t element_bytes, const Body& body) {
  const std::size_t longest = longest_message / element_bytes;
  for (std::size_t first = 0; first < count; first += longest) {
    body(first, static_cast<int>(std::min(longest, count - first)));
  }
}

template <class Body>
void metered(std::size_t bytes, const Body& body) {
  const auto start = steady_seconds();
  body();
  so_far.seconds += steady_seconds() - start;
  so_far.bytes += static_cast<double>(bytes);
}

void reduce(double* values, std::size_t count, Network::Reduction reduction) {
  if (current == nullptr) return;
  metered(sizeof(double) * count, [&] {
    for_each_piece(count, sizeof(double), [&](std::size_t first, int length) {
      current->reduce(values + first, length, reduction);
    });
  });
}

std::vector<Message> in_pieces(const std::vector<Message>& messages) {
  std::vector<Message> pieces;
  for (const Message& message : messages) {
    for_each_piece(message.bytes, 1, [&](std::size_t first, std::size_t length) {
      pieces.push_back({message.rank, static_cast<std::byte*>(message.data) + first, length});
    });
  }
  return pieces;
}

}  // namespace

RankScope::RankScope(Network* network)
    : outer_(
          std::exchange(current, network != nullptr && network->count() > 1 ? network : nullptr)) {}

RankScope::~RankScope() { current = outer_; }

Network* current_network() { return current; }

int rank_count() { return current != nullptr ? current->count() : 1; }
int this_rank() { return current != nullptr ? current->rank() : 0; }
int ranks_on_this_node() { return current != nullptr ? current->count_on_node() : 1; }

Range rank_share(Index count, int rank) {
  const auto bound = [&](int part) {
    return static_cast<Index>(Offset{count} * part / rank_count());
  };
  return {bound(rank), bound(rank + 1)};
}

void agree_on_message_length() {
  long long bytes = kLongestMessage;
  if (const char* text = std::getenv("FASTALIGN_MESSAGE_BYTES")) {
    char* end = nullptr;
    bytes = std::strtoll(text, &end, 10);
    if (*end != '\0' || bytes < 8 || bytes > kLongestMessage) {
      throw InputError(fmt::format("FASTALIGN_MESSAGE_BYTES is '{}', but must be from 8 to {}",
                                   text, kLongestMessage));
    }
  }
  longest_message = static_cast<std::size_t>(-max_over_ranks(-static_cast<double>(bytes)));
}

std::string why_not_spread(const Configuration& configuration) {
  const auto refuse = [](const char* axis, std::string_view value) {
    return spelled(axis, value) +
           " does not spread over ranks: only the exact model does, on the cpu device with blocked "
           "products. Run it as one process";
  };
  if (configuration.candidates > 0) {
    return refuse("candidates", std::to_string(configuration.candidates));
  }
  if (!backend_of(configuration.device).has_host_loops())
    return refuse("device", name_of(configuration.device));
  if (configuration.products == Products::blocked) return {};
  return refuse("products", name_of(configuration.products));
}

void sum_over_ranks(double* values, std::size_t count) {
  reduce(values, count, Network::Reduction::sum);
}

void max_over_ranks(double* values, std::size_t count) {
  reduce(values, count, Network::Reduction::largest);
}

double sum_over_ranks(double value) {
  sum_over_ranks(&value, 1);
  return value;
}

double max_over_ranks(double value) {
  max_over_ranks(&value, 1);
  return value;
}

void broadcast_bytes(void* data, std::size_t bytes, int root) {
  if (current == nullptr) return;
  metered(this_rank() == root ? 0 : bytes, [&] {
    for_each_piece(bytes, 1, [&](std::size_t first, int length) {
      current->broadcast(static_cast<std::byte*>(data) + first, length, root);
    });
  });
}

void meet_ranks() {
  if (current != nullptr) metered(0, [] { current->meet(); });
}

void together(const std::function<void()>& body) {
  if (current == nullptr) return body();
  std::string message;
  int first = rank_count();
  try {
    body();
  } catch (const InputError& error) {
    message = error.what();
    first = this_rank();
  }
  first = static_cast<int>(-max_over_ranks(-first));
  if (first == rank_count()) return;
  broadcast(message, first);
  throw InputError(first == 0 ? message : fmt::format("rank {}: {}", first, message));
}

Exchange::Exchange(const std::vector<Message>& sends, const std::vector<Message>& receives) {
  std::size_t bytes = 0;
  for (const Message& message : sends) bytes += message.bytes;
  if (current == nullptr) return;
  metered(bytes, [&] { transfer_ = current->start(in_pieces(sends), in_pieces(receives)); });
}

void Exchange::poll() const {
  if (transfer_) metered(0, [&] { transfer_->poll(); });
}

void Exchange::wait() {
  if (transfer_) metered(0, [&] { transfer_->wait(); });
  transfer_.reset();
}

Traffic traffic_so_far() { return so_far; }

Traffic traffic_since(Traffic start) {
  const Traffic own{so_far.seconds - start.seconds, so_far.bytes - start.bytes};
  return {max_over_ranks(own.seconds), sum_over_ranks(own.bytes)};
}

}  // namespace fastalign
