#pragma once

#include <fastalign/experiments/compare/comparison.hpp>

#include <string>

namespace fastalign::compare {

std::string as_text(const Comparison& comparison);

/// GitHub's dialect. Names and messages from the files stay plain text.
std::string as_markdown(const Comparison& comparison);

std::string as_json(const Comparison& comparison);

}  // namespace fastalign::compare
