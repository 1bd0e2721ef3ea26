#pragma once

// This driver runs an alignment with the user's settings and measures its accuracy. The
// command-line program and the Python module both use it.

#include "io/files.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/assessment.hpp"
#include "pipeline/matches/match_table.hpp"
#include "pipeline/settings/tables.hpp"
#include "support/text/strings.hpp"
#include "tuning/stored_choice.hpp"

#include <nlohmann/json_fwd.hpp>

#include <array>
#include <map>

namespace fastalign {

struct AlignSettings {
  std::optional<std::string> preset;
  std::map<std::string, double> parameters;  ///< values that override the preset's, by name
  Variant variant;
  int threads = 0;
  std::optional<double> anchor_ratio;  ///< the share of the true pairs drawn to replace the anchors
  std::optional<double> holdout;
  std::uint64_t seed = 0;
  Index top_k = 1;
  bool one_to_one = false;
  bool wants_table = true;  ///< whether the caller will write out matches
  double min_score = 0;     ///< the lowest score of a match that is reported
};

/// Throws an InputError for settings that are invalid for any problem. It starts no threads.
void validate(const AlignSettings& settings);

struct AlignRun {
  AlignSettings settings;
  Problem problem{};
  std::string name{};
  Notes notes{};
  bool drew_anchors = false;

  Parameters parameters{};
  TuningChoice tuning{};
  std::optional<Alignment> alignment{};
  /// The one-to-one matching, which includes all of the caller's anchors, even those held out for
  /// testing. It also decides which of a node's equally good matches is listed first in the output.
  std::vector<Match> matching{};
  Assessment quality{};
  ScoreBand kept{};  ///< the accuracy of the one-to-one matches that reach min_score
  /// The number of nodes in each graph that are indistinguishable from another.
  std::array<Index, 2> twins{};
  /// Warnings about the result. Those about the input are in `notes`.
  std::vector<std::string> warnings{};
  Traffic traffic{};
  double peak_rss_bytes = 0;           ///< the peak resident memory of the rank that used most
  std::vector<std::string> caveats{};  ///< what a reader must know before quoting the accuracy
};

/// Draws anchors from the true pairs, if that was asked for or the input has none, and notes what
/// the caller should be warned of. Call it once the problem is loaded.
void prepare(AlignRun& run, bool has_anchors);

/// Aligns the first rank's problem and scores the result. Every rank must call it.
void solve(AlignRun& run, const Observer& observer);

/// Copies the transport plan from the GPU to the host, for a caller that will read all of it. The
/// copy is timed as a step named copy_plan, which the alignment's total time leaves out.
void copy_plan_to_host(Alignment& alignment);

/// Returns the table of each node's best matches. Call it after solve().
MatchTable table_of(const AlignRun& run);

/// Describes how the input's attributes were encoded. The text is empty if they were used as given.
std::string attributes_in_words(const AlignRun& run);

enum class NodeNames { labels, numbers };

/// Returns the JSON record of the run, in the format of docs/align.md.
std::string record_of(const AlignRun& run, NodeNames names);

// The problem's sizes and the steps' times appear both in a run's JSON and in a benchmark's
// results.
nlohmann::ordered_json sizes_json(const Problem& problem);
nlohmann::ordered_json steps_json(const Alignment& alignment);

}  // namespace fastalign
