#pragma once

#include <string>
#include <vector>

namespace fastalign::compare {

/// Returns the regression gate's default benchmark cases for fastalign, each as arguments of
/// `bench`: the hot kernels and small alignments in cache on one thread, and large alignments on
/// `threads`.
std::vector<std::string> default_selections(int threads);

}  // namespace fastalign::compare
