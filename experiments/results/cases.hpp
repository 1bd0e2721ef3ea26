#pragma once

#include "experiments/results/results.hpp"

namespace fastalign::compare {

/// Groups the rows of a result file into cases, in the order of their first rows. If `by_family` is
/// set, Google Benchmark's indices tell apart benchmarks that share a name, and the later ones are
/// called "NAME (2)" and so on.
std::vector<CaseResult> cases_of(const nlohmann::json& rows, bool by_family,
                                 const std::vector<std::string>& counters);

/// Returns the name of the `occurrence`th benchmark that is registered as `name`, counted from 1.
std::string numbered_name(const std::string& name, size_t occurrence);

}  // namespace fastalign::compare
