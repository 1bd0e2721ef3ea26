#pragma once

#include "kernels/runtime/configuration.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace fastalign {

/// The interface through which the tuning search times kernels, so that tests can replace it.
class Timer {
 public:
  Timer() = default;
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  virtual ~Timer() = default;

  /// Returns the time in seconds on a steady clock.
  virtual double now() = 0;

  virtual bool supports(const Tuning& tuning) = 0;

  /// Returns how many tunings can have their operands in memory at once.
  virtual size_t capacity() = 0;

  /// Starts a new comparison, whose tunings are all variations of `reference`.
  virtual void begin_race(const Tuning& reference) = 0;

  /// Sets up the kernels for timing with these tuning parameters, and checks their output. Returns
  /// an error message if the output is wrong, and otherwise an empty string.
  virtual std::string prepare(const Tuning& tuning) = 0;

  /// Times each tuning once, and returns the seconds in the same order.
  virtual std::vector<double> time_round(const std::vector<Tuning>& tunings) = 0;
};

}  // namespace fastalign
