#pragma once

#include <fastalign/experiments/bench/case.hpp>

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// In a worker: runs the peer once for each repetition, and scores its matrix. Gives `peer`, which
/// describes it, and one of `rows`, `skipped` and `error`.
nlohmann::json measure_peer(const Case& benchmark, const Problem& problem);

}  // namespace fastalign::bench
