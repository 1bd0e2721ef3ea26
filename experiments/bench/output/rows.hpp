#pragma once

// The rows of docs/formats.md.

#include "experiments/bench/cases/case.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign::bench {

/// The rows for a worker's reply, which has `rows`, `skipped` or `error`. A bandwidth of zero
/// leaves the passes out.
nlohmann::json rows_of(const Case& benchmark, const nlohmann::json& reply, double bytes_per_second,
                       const std::string& time_unit);

/// The keys of a row that say how accurate a matrix is, whichever method made it.
nlohmann::json scores_of(const Metrics& metrics);

/// Without anchors, methods are compared by their matchings. A peer's own is taken as it is.
nlohmann::json matching_scores_of(const Problem& problem, const Plan& plan, bool is_ours);

/// The replies for a case that met a cap.
nlohmann::json out_of_time(double cap_seconds);
nlohmann::json out_of_memory(double cap_bytes);

/// Sets the keys of a row that say which case it is of, and for which suites.
void label_row(nlohmann::json& row, const Case& benchmark);

/// Neither skipped nor failed.
bool is_measured(const nlohmann::json& row);

/// `real_time`, whatever its unit.
double seconds_of(const nlohmann::json& row);

bool is_in_study(const nlohmann::json& row, const std::string& study);

/// What the FastAlign paper reports for a dataset, or for the one that it stands in for, as the
/// `paper` of a row. Null if it reports nothing. None of it is measured here.
nlohmann::json paper_figures(std::string_view dataset);

/// The `fits` of a result file, from its `benchmarks`: how time and memory grow with size.
nlohmann::json fit_scaling(const nlohmann::json& rows);

}  // namespace fastalign::bench
