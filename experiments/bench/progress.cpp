#include <fastalign/experiments/bench/progress.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace fastalign::bench {

void RunProgress::expect(const Case& benchmark, bool will_run) {
  ++cases_;
  if (will_run) time_left_.expect(benchmark);
}

void RunProgress::start(const Case& benchmark) {
  ++started_;
  start_ = std::chrono::steady_clock::now();
  if (quiet_) return;
  const double left = std::max(time_left_.seconds(), 1.0);
  const double rounded = left < 100 ? std::round(left) : 60 * std::round(left / 60);
  std::cerr << fmt::format("[{}/{}, about {} left] {}\n", started_, cases_,
                           format_duration(rounded), name_of(benchmark));
}

void RunProgress::finish(const Case& benchmark, bool did_run, const std::string& outcome) {
  if (did_run) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    time_left_.finish(benchmark, spent.count());
  }
  if (!quiet_) std::cerr << "    " + outcome + '\n';
}

void RunProgress::note(const std::string& text) {
  if (!quiet_ && said_.insert(text).second) std::cerr << text + '\n';
}

void RunProgress::warn(const std::string& text) {
  if (said_.insert(text).second) std::cerr << "fastalign: " + text + '\n';
}

std::string format_duration(double seconds) {
  if (seconds >= 7200) return fmt::format("{:.1f} h", seconds / 3600);
  if (seconds >= 120) return fmt::format("{:.3g} min", seconds / 60);
  if (seconds >= 0.9995) return fmt::format("{:.3g} s", seconds);
  if (seconds >= 0.9995e-3) return fmt::format("{:.3g} ms", seconds * 1e3);
  return fmt::format("{:.3g} us", seconds * 1e6);
}

}  // namespace fastalign::bench
