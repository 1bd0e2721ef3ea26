#pragma once

#include "experiments/compare/comparison.hpp"

namespace fastalign::compare {

std::string as_text(const Comparison& comparison, bool with_warnings = true);

/// Formats the comparison as GitHub Markdown. Names and messages from the result files are quoted,
/// so that they cannot act as markup.
std::string as_markdown(const Comparison& comparison);

std::string as_json(const Comparison& comparison);

nlohmann::json as_json(const std::vector<Difference>& differences);

/// Replaces control characters with spaces, so that a name cannot forge a line of a report.
std::string on_one_line(std::string text);

/// Wraps the text in a Markdown code span, which disables markup, links and mentions.
std::string code_span(const std::string& text);

}  // namespace fastalign::compare
