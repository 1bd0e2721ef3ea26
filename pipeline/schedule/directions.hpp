#pragma once

#include "pipeline/schedule/runner.hpp"

#include <functional>

namespace fastalign {

/// Tries reading two edge lists as directed, after they have been aligned as undirected. The order
/// of an edge's two ends often means nothing, so this happens only if the undirected run could not
/// tell the nodes apart. follow() then repeats the alignment with directed edges, and its plan is
/// kept only if it conserves far more of those edges.
void try_directions(Runner& runner, const std::function<void()>& follow);

}  // namespace fastalign
