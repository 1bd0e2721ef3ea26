#include "experiments/bench/running/progress.hpp"

#include "experiments/bench/output/text.hpp"
#include "support/files/base_names.hpp"
#include "support/system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace fastalign::bench {

void RunProgress::expect(const Case& benchmark, bool will_run) {
  ++cases_;
  if (will_run) time_left_.expect(benchmark);
}

void RunProgress::forget(const Case& benchmark) {
  --cases_;
  time_left_.forget(benchmark);
}

void RunProgress::start(const Case& benchmark) {
  ++started_;
  start_ = steady_seconds();
  if (quiet_) return;
  const double left = std::max(time_left_.seconds(), 1.0);
  const double rounded = left < 100 ? std::round(left) : 60 * std::round(left / 60);
  std::cerr << fmt::format("[{}/{}, about {} left] {}\n", started_, cases_,
                           format_duration(rounded), name_of(benchmark));
}

void RunProgress::finish(const Case& benchmark, bool did_run, const std::string& outcome) {
  if (did_run) time_left_.finish(benchmark, steady_seconds() - start_);
  if (!quiet_) std::cerr << "    " + outcome + '\n';
}

void RunProgress::note(const std::string& text) {
  if (!quiet_ && said_.insert(text).second) std::cerr << text + '\n';
}

void RunProgress::warn(const std::string& text) {
  if (!said_.insert(text).second) return;
  warnings_.push_back(without_folders(text));
  std::cerr << "warning: " + text + '\n';
}

}  // namespace fastalign::bench
