#pragma once

// These helpers parallelise set-up work, and any thread may call them, even before the runtime has
// started. The work runs on the worker threads if they are available, and otherwise serially, so
// its result must not depend on how it is divided.

#include "kernels/runtime/runtime.hpp"

#include <cstddef>
#include <vector>

namespace fastalign {

/// Returns true if the calling thread may start a parallel loop on the worker threads: it has done
/// so before, or started them, and is not inside a parallel region.
bool workers_are_free();

/// Returns true if the runtime has started with more than one thread. Any thread may call it.
bool has_several_threads();

class Parts {
 public:
  /// Chooses how many parallel parts to split a loop into, given its total count of simple
  /// operations. A short loop gets one part.
  explicit Parts(Offset steps);

  int count() const { return count_; }

  /// Returns the index in [0, total) at which `part` begins and the previous part ends.
  template <class Integer>
  Integer begin(Integer total, int part) const {
    return static_cast<Integer>(static_cast<Offset>(total) * part / count_);
  }

  /// Calls body(part) for each part. Denormals are flushed only if the caller flushes them.
  void run(const std::string& label, const std::function<void(int)>& body) const;

  /// Calls body(begin, end, part) for each part of [0, total).
  template <class Integer, class Body>
  void split(const std::string& label, Integer total, const Body& body) const {
    run(label, [&](int part) { body(begin(total, part), begin(total, part + 1), part); });
  }

 private:
  int count_;
};

/// Runs the tasks in parallel if the worker threads are available, and otherwise in order. No task
/// may use the worker threads itself. If several throw, the first one's exception is rethrown.
void do_all(const std::vector<std::function<void()>>& tasks);

/// Faults in the pages of a new allocation in parallel, since page faults take longer than writing
/// the data.
void map_pages(void* memory, std::size_t bytes);

template <class T>
void resize_spread(std::vector<T>& items, std::size_t count) {
  items.reserve(count);
  map_pages(items.data(), count * sizeof(T));
  items.resize(count);
}

}  // namespace fastalign
