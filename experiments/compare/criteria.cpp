#include "experiments/compare/criteria.hpp"

#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"
#include "support/text/text.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <sstream>

namespace fastalign::compare {
namespace {

std::string without_blanks(const std::string& text) {
  constexpr const char* kSpaces = " \t\r";
  const size_t begin = text.find_first_not_of(kSpaces);
  if (begin == std::string::npos) return {};
  return text.substr(begin, text.find_last_not_of(kSpaces) + 1 - begin);
}

}  // namespace

bool AcceptedChange::names(const std::string& name) const {
  std::string pattern;
  for (const char letter : cases) {
    if (letter == '?' || letter == '[' || letter == '\\') pattern += '\\';
    pattern += letter;
  }
  return fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
}

std::vector<AcceptedChange> read_accepted_changes(const std::string& path) {
  std::istringstream lines(read_text(path).content);
  std::vector<AcceptedChange> changes;
  size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::replace(line.begin(), line.end(), '\t', ' ');
    const size_t hash = (' ' + line).find(" #");
    AcceptedChange change{without_blanks(line.substr(0, hash)), std::nullopt,
                          hash == std::string::npos ? "" : without_blanks(line.substr(hash + 1))};
    if (ends_with(change.cases, "%")) {
      const size_t word = change.cases.rfind(' ') + 1;
      const auto percent = parse_number(change.cases.substr(word, change.cases.size() - word - 1));
      if (word == 0 || !percent || !(*percent > 0)) {
        fail_at(path, number, "a line is a case's name, and then perhaps a slowdown such as 15%");
      }
      change.slowdown = *percent / 100;
      change.cases = without_blanks(change.cases.substr(0, word));
    }
    if (!change.cases.empty()) changes.push_back(change);
  }
  return changes;
}

std::vector<std::string> Criteria::counter_names() const {
  std::vector<std::string> names;
  names.reserve(counters.size());
  for (const JudgedCounter& counter : counters) names.push_back(counter.name);
  return names;
}

double Criteria::threshold_for(const std::string& name) const {
  const auto own = std::find_if(case_thresholds.rbegin(), case_thresholds.rend(),
                                [&](const CaseThreshold& one) { return one.cases.takes(name); });
  return own == case_thresholds.rend() ? threshold : own->threshold;
}

const AcceptedChange* Criteria::acceptance(const std::string& name,
                                           std::optional<double> slowdown) const {
  const auto found = std::find_if(accepted.begin(), accepted.end(), [&](const AcceptedChange& one) {
    return one.names(name) && (!one.slowdown || (slowdown && *slowdown <= *one.slowdown));
  });
  return found == accepted.end() ? nullptr : &*found;
}

}  // namespace fastalign::compare
