#include "cli/criteria_flags.hpp"

#include "support/errors.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <CLI/CLI.hpp>

namespace fastalign::cli {
namespace {

std::string without_percent_sign(std::string text) {
  if (text.size() > 1 && text.back() == '%') text.pop_back();
  return text;
}

compare::CaseThreshold parse_case_threshold(const std::string& text) {
  const size_t sign = text.rfind('=');
  const auto percent = parse_number(without_percent_sign(text.substr(sign + 1)));
  if (sign == std::string::npos || !percent || !(*percent > 0)) {
    throw InputError("--case-threshold is " + shown(text) +
                     ", but must be REGEX=PERCENT, such as sinkhorn=15");
  }
  return {{"--case-threshold", text.substr(0, sign)}, *percent / 100};
}

compare::JudgedCounter parse_counter(const std::string& text) {
  for (const bool higher : {true, false}) {
    const std::string_view ending = higher ? "=higher" : "=lower";
    if (ends_with(text, ending)) return {text.substr(0, text.size() - ending.size()), higher};
  }
  if (text.empty() || text.find('=') != std::string::npos) {
    throw InputError("--counter is " + shown(text) +
                     ", but must be NAME, NAME=lower or NAME=higher");
  }
  return {text, ends_with(text, "_per_second")};
}

}  // namespace

void CriteriaFlags::declare(CLI::App& app) {
  app.add_option("--threshold", threshold, "The smallest change of time that is reported")
      ->transform(without_percent_sign)
      ->type_name("PERCENT")
      ->capture_default_str();
  app.add_option(
         "--case-threshold", case_thresholds,
         "A threshold for the cases that match REGEX; may be repeated, and the last match applies")
      ->allow_extra_args(false)
      ->type_name("REGEX=PERCENT");
  app.add_option("--memory-threshold", memory_threshold,
                 "The smallest change of peak memory that is reported")
      ->transform(without_percent_sign)
      ->type_name("PERCENT")
      ->capture_default_str();
  app.add_option("--mrr-tolerance", mrr_tolerance, "The largest fall of MRR that passes")
      ->capture_default_str();
  app.add_option("--filter", filter,
                 "Take only the cases that match, or with -REGEX those that do not")
      ->type_name("REGEX");
}

void CriteriaFlags::declare_for_verdict(CLI::App& app) {
  declare(app);
  app.add_option("--accept", accepted,
                 "A list of regressions to accept, as lines of 'CASE [PERCENT%] [# why]'")
      ->type_name("FILE");
  app.add_flag("--strict", strict, "Fail on a warning too");
}

void CriteriaFlags::declare_counters(CLI::App& app) {
  app.add_option("--counter", counters,
                 "Compare this counter too; lower is better, unless it is given as NAME=higher or "
                 "ends in _per_second; may be repeated")
      ->allow_extra_args(false)
      ->type_name("NAME");
}

// Each range check is written so that NaN fails it, since a NaN threshold would let every
// regression pass.
compare::Criteria CriteriaFlags::checked() const {
  if (!(threshold > 0)) throw InputError("--threshold must be a percentage above 0");
  if (!(memory_threshold > 0)) throw InputError("--memory-threshold must be a percentage above 0");
  if (!(mrr_tolerance >= 0)) throw InputError("--mrr-tolerance must be 0 or more");
  if (!(alpha >= 1e-9 && alpha <= 0.5)) throw InputError("--alpha must be from 1e-9 to 0.5");
  compare::Criteria criteria{threshold / 100, alpha, memory_threshold / 100, mrr_tolerance};
  criteria.filter = {"--filter", filter};
  for (const std::string& text : case_thresholds) {
    criteria.case_thresholds.push_back(parse_case_threshold(text));
  }
  for (const std::string& text : counters) criteria.counters.push_back(parse_counter(text));
  if (accepted) criteria.accepted = compare::read_accepted_changes(*accepted);
  criteria.strict = strict;
  return criteria;
}

}  // namespace fastalign::cli
