#pragma once

#include "align_request.hpp"

#include <fastalign/kernels/ranks/ranks.hpp>
#include <fastalign/pipeline/align.hpp>
#include <fastalign/pipeline/metrics/assessment.hpp>
#include <fastalign/tuning/choice.hpp>

#include <string>
#include <vector>

namespace fastalign::cli {

/// All that is said about a finished alignment.
struct AlignReport {
  const AlignRequest& request;
  const AlignInput& input;
  const Parameters& parameters;
  const TuningChoice& tuning;
  const Alignment& alignment;
  std::vector<Match> matching{};  ///< with --one-to-one
  Assessment quality{};
  std::string guarded_label{};  ///< one that the CSV has an apostrophe before
  double peak_rss_bytes = 0;    ///< of the largest rank
  Traffic traffic{};
};

/// What a reader must know before quoting the accuracy.
std::vector<std::string> caveats_of(const AlignReport& report);

std::string summary_of(const AlignReport& report);

/// The format of docs/align.md.
std::string json_of(const AlignReport& report);

}  // namespace fastalign::cli
