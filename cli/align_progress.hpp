#pragma once

#include "pipeline/align.hpp"
#include "support/system.hpp"

namespace fastalign::cli {

/// Shows progress on standard error: as a bar that is redrawn on a terminal, and otherwise as a
/// line for each tenth of the work. The destructor erases the bar.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ~ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ProgressDisplay(ProgressDisplay&&) = delete;
  ProgressDisplay& operator=(ProgressDisplay&&) = delete;

  void show(const Progress& progress);

 private:
  bool on_terminal_;
  double start_ = steady_seconds();
  /// The progress last shown: in percent on a terminal, and otherwise in tenths.
  int shown_ = -1;
};

}  // namespace fastalign::cli
