#pragma once

// The sparse plan's kernels share these helpers for looping over rows.

#include "kernels/data/dense_matrix.hpp"
#include "kernels/runtime/runtime.hpp"

#include <algorithm>
#include <atomic>
#include <vector>

namespace fastalign::sparse {

/// Runs a dynamically scheduled parallel loop over rows, since a high-degree node's row can take as
/// long as thousands of others. Each worker calls make_body() once, and calls the function that it
/// returns for each row. A row's result must not depend on the rows that its worker had before.
template <class MakeBody>
void for_each_uneven_row(const std::string& label, Index rows, const MakeBody& make_body) {
  constexpr Offset kBatch = 64;
  std::atomic<Offset> next = 0;
  on_each_worker(label, [&](int /*worker*/) {
    auto body = make_body();
    for (Offset first = 0; (first = next.fetch_add(kBatch)) < rows;) {
      const auto end = static_cast<Index>(std::min<Offset>(first + kBatch, rows));
      for (auto row = static_cast<Index>(first); row < end; ++row) body(row);
    }
  });
}

template <class T>
void prefetch(const T* first, Offset count = 1) {
  const auto* bytes = reinterpret_cast<const char*>(first);
  const Offset size = count * static_cast<Offset>(sizeof(T));
  for (Offset at = 0; at < size; at += kCacheLine) __builtin_prefetch(bytes + at);
}

/// Grows `scratch` to hold `count` entries and the last vector of a SIMD loop, and returns its
/// data.
template <class T>
T* room_in(std::vector<T>& scratch, Offset count) {
  if (static_cast<Offset>(scratch.size()) < count + kLanes) scratch.resize(count + kLanes);
  return scratch.data();
}

}  // namespace fastalign::sparse
