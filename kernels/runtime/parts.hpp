#pragma once

// For set-up that any thread may do, even before the runtime has started: it takes the workers if
// they are free, and is otherwise done in one part. Its result must not depend on which.

#include "kernels/runtime/runtime.hpp"

#include <cstddef>
#include <vector>

namespace fastalign {

/// Whether this thread has used the workers before, and is not one of them at work.
bool workers_are_free();

/// Whether the runtime has started with more than one. Any thread may ask.
bool has_several_threads();

class Parts {
 public:
  /// As many as so many simple steps are worth.
  explicit Parts(Offset steps);

  int count() const { return count_; }

  /// Where a part of [0, total) begins, and the one before it ends.
  template <class Integer>
  Integer begin(Integer total, int part) const {
    return static_cast<Integer>(static_cast<Offset>(total) * part / count_);
  }

  /// Calls body(part) for each, with the caller's treatment of denormal numbers.
  void run(const std::string& label, const std::function<void(int)>& body) const;

  /// Calls body(begin, end, part) for each part of [0, total).
  template <class Integer, class Body>
  void split(const std::string& label, Integer total, const Body& body) const {
    run(label, [&](int part) { body(begin(total, part), begin(total, part + 1), part); });
  }

 private:
  int count_;
};

/// As do_both(), for any number of tasks.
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
