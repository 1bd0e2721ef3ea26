#pragma once

#include "experiments/history/trends.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::compare {

/// Returns the commit's abbreviated id, and its subject if that is known.
std::string text_of(const Commit& commit);
std::string text_of(const Trends& trends, const UnmeasuredCase& unmeasured);
/// Describes a change by its range of commits, the values before and after, and its causes.
std::string text_of(const Trends& trends, const Trend& trend, const ChangePoint& change);
nlohmann::json json_of(const Trends& trends, const Trend& trend, const ChangePoint& change);

std::string as_text(const Trends& trends);
std::string as_json(const Trends& trends, const Criteria& criteria);

/// Formats the timeline's newest commit for github-action-benchmark's customSmallerIsBetter tool.
/// Of several configurations it takes the one that was added last. Throws an InputError if there
/// are several machines.
std::string as_action_benchmark(const Timeline& timeline);

}  // namespace fastalign::compare
