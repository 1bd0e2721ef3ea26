#pragma once

#include "pipeline/schedule/runner.hpp"

#include <functional>

namespace fastalign {

/// Tries directed edges on two plain edge lists that have been aligned as undirected. The order of
/// a list's two columns often follows the nodes' numbers and means nothing. So follow() is called
/// again with directed edges only if the undirected run could not tell the nodes apart, and its
/// plan is kept only if it conserves far more of the directions.
void try_directions(Runner& runner, const std::function<void()>& follow);

}  // namespace fastalign
