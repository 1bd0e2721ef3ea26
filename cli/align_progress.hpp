#pragma once

#include "pipeline/align.hpp"
#include "support/system.hpp"

namespace fastalign::cli {

/// Progress on standard error: a bar that is redrawn on a terminal, and otherwise a line for each
/// tenth of the work. The bar goes with this object.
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
  int shown_ = -1;  ///< the last percent on a terminal, else the last tenth
};

}  // namespace fastalign::cli
