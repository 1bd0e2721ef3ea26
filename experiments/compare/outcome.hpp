#pragma once

#include <string_view>

namespace fastalign::compare {

/// Says what `compare`, `gate` and `history check` conclude about a whole run.
enum class Outcome {
  pass,        ///< every benchmark case was shown to be no worse
  undecided,   ///< nothing was shown to be worse, but noise could hide a slowdown
  fail,        ///< something is worse, broken or unfinished
  no_verdict,  ///< no benchmark case has both a baseline time and a current time
};

/// Returns the first word of a regression report, such as PASS.
constexpr std::string_view heading_of(Outcome outcome) {
  if (outcome == Outcome::pass) return "PASS";
  if (outcome == Outcome::undecided) return "UNDECIDED";
  return outcome == Outcome::fail ? "FAIL" : "NO VERDICT";
}

constexpr int exit_status_of(Outcome outcome) {
  if (outcome == Outcome::no_verdict) return 2;
  return outcome == Outcome::fail ? 1 : 0;
}

}  // namespace fastalign::compare
