#pragma once

// An alignment from its settings to its scores, for the command and the Python module alike.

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
  std::map<std::string, double> parameters;  ///< by name, in place of the preset's
  Variant variant;
  int threads = 0;
  std::optional<double> anchor_ratio;  ///< of the true pairs, which replace the anchors
  std::optional<double> holdout;
  std::uint64_t seed = 0;
  Index top_k = 1;
  bool one_to_one = false;
  bool wants_table = true;  ///< whether the caller will write out matches
  double min_score = 0;     ///< of the matches that are given out
};

/// Throws an InputError for what is wrong whatever the problem. Starts nothing.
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
  /// The one-to-one matching, with every pair that the caller gave. It settles the table's ties.
  std::vector<Match> matching{};
  Assessment quality{};
  ScoreBand kept{};                     ///< with one_to_one and min_score
  std::array<Index, 2> twins{};         ///< the nodes of each graph that have one
  std::vector<std::string> warnings{};  ///< about the result; those about the input are notes
  Traffic traffic{};
  double peak_rss_bytes = 0;           ///< of the largest rank
  std::vector<std::string> caveats{};  ///< what a reader must know before quoting the accuracy
};

/// Once the problem is loaded: draws anchors from the true pairs, if that was asked for or the
/// input has none, and notes what the caller should be warned of.
void prepare(AlignRun& run, bool has_anchors);

/// Every rank calls it, and takes the first one's problem.
void solve(AlignRun& run, const Observer& observer);

/// Brings a GPU's plan to the host, for a caller that will read all of it, and records that copy as
/// the step copy_plan, which is no part of the total.
void copy_plan_to_host(Alignment& alignment);

/// The best matches of each node, once the run is solved.
MatchTable table_of(const AlignRun& run);

/// What the model made of the input's attributes. Empty if it took them as they are.
std::string attributes_in_words(const AlignRun& run);

enum class NodeNames { labels, numbers };

/// The format of docs/align.md.
std::string record_of(const AlignRun& run, NodeNames names);

// The parts that a benchmark's row has too.
nlohmann::ordered_json sizes_json(const Problem& problem);
nlohmann::ordered_json steps_json(const Alignment& alignment);

}  // namespace fastalign
