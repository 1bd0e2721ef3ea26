#include "kernels/runtime/parts.hpp"

#include "kernels/runtime/flush_denormals.hpp"

#include <algorithm>
#include <future>
#include <limits>

namespace fastalign {
namespace {

void run_in_callers_mode(const std::string& label, int count,
                         const std::function<void(int)>& body) {
  const volatile double least_normal = std::numeric_limits<double>::min();
  const bool caller_flushes = least_normal / 2 == 0;
  on_each_worker(label, [&](int worker) {
    const FlushDenormals mode(caller_flushes);
    const Range share = share_of(count, worker);
    for (int part = share.begin; part < share.end; ++part) body(part);
  });
}

int count_of_parts(Offset steps) {
  constexpr Offset kLeastSteps = 16384;
  if (steps < 2 * kLeastSteps || !workers_are_free()) return 1;
  return static_cast<int>(std::min<Offset>(thread_count(), steps / kLeastSteps));
}

}  // namespace

Parts::Parts(Offset steps) : count_(count_of_parts(steps)) {}

void Parts::run(const std::string& label, const std::function<void(int)>& body) const {
  if (count_ == 1) return body(0);
  run_in_callers_mode(label, count_, body);
}

void do_all(const std::vector<std::function<void()>>& tasks) {
  if (workers_are_free()) {
    return run_in_callers_mode("tasks", static_cast<int>(tasks.size()), [&](int k) { tasks[k](); });
  }
  for (const std::function<void()>& task : tasks) task();
}

void do_both(const std::function<void()>& first, const std::function<void()>& second) {
  // The existing worker threads are preferred to a new thread, which would inherit the affinity of
  // a pinned caller and so compete for its CPU.
  if (workers_are_free()) return do_all({first, second});
  const std::launch policy =
      has_several_threads() ? std::launch::async | std::launch::deferred : std::launch::deferred;
  std::future<void> other = std::async(policy, second);
  first();
  other.get();
}

}  // namespace fastalign
