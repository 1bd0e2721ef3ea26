#include "cli/align_progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace fastalign::cli {
namespace {

constexpr int kBarWidth = 30;
constexpr const char* kClearLine = "\r\x1b[K";

bool is_capable_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// Ignores write errors, since a failure to show progress is no reason to stop.
void put(const char* text) { static_cast<void>(std::fputs(text, stderr)); }

}  // namespace

ProgressDisplay::ProgressDisplay() : on_terminal_(is_capable_terminal()) {}

ProgressDisplay::~ProgressDisplay() {
  if (on_terminal_ && shown_ >= 0) put(kClearLine);
}

void ProgressDisplay::show(const Progress& progress) {
  const int percent = std::clamp(static_cast<int>(100 * progress.fraction), 0, 100);
  const int mark = on_terminal_ ? percent : percent / 10;
  if (mark == shown_) return;
  shown_ = mark;
  const double seconds = steady_seconds() - start_;
  std::string line = fmt::format("{:3}% {:6.1f} s  {}", percent, seconds, progress.step);
  if (!on_terminal_) {
    put((line + '\n').c_str());
    return;
  }
  if (percent >= 10) {
    line += fmt::format(", about {:.0f} s left", seconds * (100 - percent) / percent);
  }
  line = fmt::format("[{:<{}}] {}", std::string(percent * kBarWidth / 100, '#'), kBarWidth, line);
  // A line that wraps cannot be redrawn.
  put((kClearLine + line.substr(0, terminal_width() - 1)).c_str());
}

}  // namespace fastalign::cli
