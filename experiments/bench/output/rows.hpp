#pragma once

// Builds and reads the rows of a result file, which docs/formats.md describes.

#include "experiments/bench/cases/case.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign::bench {

/// Converts the JSON reply of the process that ran a benchmark into rows of the result file. Given
/// a non-zero `bytes_per_second`, the rows also state their time as `passes`, the number of passes
/// over a dense matrix that would take as long.
nlohmann::json rows_of(const Case& benchmark, const nlohmann::json& reply, double bytes_per_second,
                       const std::string& time_unit);

/// Returns the accuracy scores as a result row stores them, which is the same for every aligner.
nlohmann::json scores_of(const Metrics& metrics);

/// Returns the accuracy of the one-to-one matching that is extracted from the plan, by which
/// methods are compared on problems without anchors. Ties are broken by the matches of a node's
/// neighbours only if `is_ours` says that the plan is FastAlign's.
nlohmann::json matching_scores_of(const Problem& problem, const Plan& plan, bool is_ours);

/// Builds the JSON that stands in for the result of a benchmark that exceeded its time limit.
nlohmann::json out_of_time(double cap_seconds);
/// Builds the JSON that stands in for the result of a benchmark that exceeded its memory limit.
nlohmann::json out_of_memory(double cap_bytes);

/// Sets the keys of a row that identify its case and suites.
void label_row(nlohmann::json& row, const Case& benchmark);

/// True if this row of a result file is a measurement, and not the record of a skip or a failure.
bool is_measured(const nlohmann::json& row);

/// Returns the row's `real_time` in seconds, whatever its unit.
double seconds_of(const nlohmann::json& row);

bool is_in_study(const nlohmann::json& row, const std::string& study);

/// Returns the numbers that the FastAlign paper reports for a dataset, or for the paper's dataset
/// that it substitutes for. Returns null if the paper reports none. They are quoted, not measured.
nlohmann::json paper_figures(std::string_view dataset);

/// Fits how time and memory grow with size. Takes a result file's `benchmarks`, and returns its
/// `fits`.
nlohmann::json fit_scaling(const nlohmann::json& rows);

}  // namespace fastalign::bench
