#pragma once

// These helpers parallelise set-up work that any thread may do, even before the runtime has
// started. The work runs on the workers if they are free, and otherwise serially, as one part. Its
// result must be the same either way.

#include "kernels/runtime/runtime.hpp"

#include <cstddef>
#include <vector>

namespace fastalign {

/// Returns true if this thread has used the workers before, and is not inside a parallel region.
bool workers_are_free();

/// Returns true if the runtime has started with more than one thread. Any thread may call it.
bool has_several_threads();

class Parts {
 public:
  /// Chooses as many parts as are worthwhile for work of `steps` simple operations.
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

/// Runs the tasks in parallel if the workers are free, and otherwise in order. The rules of
/// do_both() apply.
void do_all(const std::vector<std::function<void()>>& tasks);

/// Has the workers fault in the pages of a new allocation, which takes longer than filling them.
void map_pages(void* memory, std::size_t bytes);

template <class T>
void resize_spread(std::vector<T>& items, std::size_t count) {
  items.reserve(count);
  map_pages(items.data(), count * sizeof(T));
  items.resize(count);
}

}  // namespace fastalign
