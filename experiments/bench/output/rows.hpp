#pragma once

// Builds and reads the rows of a result file, which docs/formats.md describes.

#include "experiments/bench/cases/case.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign::bench {

/// Converts the reply of the process that ran a case, which has `rows`, `skipped` or `error`, to
/// result rows. If `bytes_per_second` is zero, the rows have no `passes` (the time in units of
/// passes over a dense matrix).
nlohmann::json rows_of(const Case& benchmark, const nlohmann::json& reply, double bytes_per_second,
                       const std::string& time_unit);

/// Returns the accuracy scores as a result row stores them, which is the same for every aligner.
nlohmann::json scores_of(const Metrics& metrics);

/// Returns the accuracy of the one-to-one matching, by which methods are compared on problems
/// without anchors. Another aligner's matching is read from its scores without our neighbour-based
/// tie-breaking.
nlohmann::json matching_scores_of(const Problem& problem, const Plan& plan, bool is_ours);

/// Builds the reply for a case that exceeded its time limit.
nlohmann::json out_of_time(double cap_seconds);
/// Builds the reply for a case that exceeded its memory limit.
nlohmann::json out_of_memory(double cap_bytes);

/// Sets the keys of a row that identify its case and suites.
void label_row(nlohmann::json& row, const Case& benchmark);

/// True if the row's case was not skipped and did not fail.
bool is_measured(const nlohmann::json& row);

/// Returns the row's `real_time` in seconds, whatever its unit.
double seconds_of(const nlohmann::json& row);

bool is_in_study(const nlohmann::json& row, const std::string& study);

/// Returns what the FastAlign paper reports for a dataset, or for the one that it stands in for, as
/// a row's `paper`. Returns null if the paper reports nothing. None of it is measured here.
nlohmann::json paper_figures(std::string_view dataset);

/// Fits how time and memory grow with size. Takes a result file's `benchmarks`, and returns its
/// `fits`.
nlohmann::json fit_scaling(const nlohmann::json& rows);

}  // namespace fastalign::bench
