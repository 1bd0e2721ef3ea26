#include "io/output/matches.hpp"

#include "io/output/spreadsheet.hpp"
#include "support/text/input.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

constexpr Index kMatchesAtOnce = 1 << 16;

bool has_ascii_labels(const Graph& graph) {
  return std::all_of(graph.labels.begin(), graph.labels.end(), is_ascii);
}

class MatchWriter {
 public:
  MatchWriter(AtomicFile& file, const Problem& problem, MatchFormat format)
      : file_(file), problem_(problem), csv_(format == MatchFormat::csv) {
    // Without a byte-order mark, Excel reads UTF-8 as the system's code page.
    if (csv_ && !(has_ascii_labels(problem.graph1) && has_ascii_labels(problem.graph2))) {
      file_.write("\xEF\xBB\xBF");
    }
    file_.write(fmt::format("node1{0}node2{0}rank{0}score\n", delimiter()));
  }

  void write(const std::vector<Match>& matches) {
    for (const Match& match : matches) {
      const std::string node1 = cell(problem_.graph1.label(match.node1));
      const std::string node2 = cell(problem_.graph2.label(match.node2));
      file_.write(fmt::format("{1}{0}{2}{0}{3}{0}{4:.8g}\n", delimiter(), node1, node2, match.rank,
                              match.score));
    }
  }

  const std::string& first_guarded() const { return first_guarded_; }

 private:
  char delimiter() const { return csv_ ? ',' : '\t'; }

  /// Quotes a label only if a reader would otherwise split or change it. CSV readers may also split
  /// at a semicolon, or take # and % for comments.
  std::string cell(const std::string& label) {
    std::string text = csv_ ? guarded_for_spreadsheet(label) : label;
    if (first_guarded_.empty() && text != label) first_guarded_ = label;
    if (text.find_first_of(csv_ ? "\t\n\r,;\"#%" : "\t\n\r") == std::string::npos &&
        !starts_with(text, "\"") && trimmed(text) == text) {
      return text;
    }
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
  }

  AtomicFile& file_;
  const Problem& problem_;
  bool csv_;
  std::string first_guarded_;
};

}  // namespace

MatchFormat match_format_of(const std::string& path) {
  for (const char* workbook : {".xlsx", ".xlsm", ".xls", ".ods"}) {
    if (ends_with(lower_case(path), workbook))
      fail_at(path, 0,
              "matches are not written as a workbook: name a .csv file, which spreadsheets open");
  }
  return ends_with(lower_case(path), ".csv") ? MatchFormat::csv : MatchFormat::tsv;
}

std::string write_matches(AtomicFile& file, const Problem& problem,
                          const std::vector<Match>& matches, MatchFormat format) {
  MatchWriter writer(file, problem, format);
  writer.write(matches);
  return writer.first_guarded();
}

std::string write_matches(AtomicFile& file, const Problem& problem, const MatchTable& table,
                          Index count, MatchFormat format, double min_score) {
  MatchWriter writer(file, problem, format);
  const Plan& plan = table.plan();
  const Index rows = std::max(kMatchesAtOnce / std::max(std::min(count, plan.cols()), 1), 1);
  for (Index begin = 0; begin < plan.rows(); begin += rows) {
    const Index end = std::min(begin + rows, plan.rows());
    writer.write(scoring_at_least(min_score, table.rows(count, begin, end)));
  }
  return writer.first_guarded();
}

}  // namespace fastalign
