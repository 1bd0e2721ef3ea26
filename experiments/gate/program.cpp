#include "experiments/gate/program.hpp"

#include "support/errors.hpp"
#include "support/files/temporary_folder.hpp"
#include "support/text/json_file.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cctype>
#include <sstream>

namespace fastalign::compare {
namespace {

using nlohmann::json;

/// True if the results agree with the program's exit status: some rows after a success, or a failed
/// case after a failure.
bool explains(const json& document, const Completion& completion) {
  const json rows = document.value("benchmarks", json::array());
  const auto is_error = [](const json& row) { return row.value("error_occurred", false); };
  return completion.failure.empty() ? !rows.empty()
                                    : std::any_of(rows.begin(), rows.end(), is_error);
}

std::string ending_of(const Completion& completion) {
  return completion.failure.empty() ? "ran no case" : completion.failure;
}

}  // namespace

Arguments split_arguments(const std::string& text) {
  Arguments words;
  bool in_word = false;
  char quote = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote == 0 && std::isspace(static_cast<unsigned char>(c)) != 0) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const char next = at + 1 < text.size() ? text[at + 1] : '\0';
    if (c == '\\' && quote != '\'' && (next == '"' || next == '\'' || next == ' ')) {
      words.back() += text[++at];
    } else if (c == quote || (quote == 0 && (c == '"' || c == '\''))) {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0)
    throw InputError(fmt::format("--cases {} has an unclosed {}", shown(text), quote));
  return words;
}

Arguments for_one_case(Arguments arguments, const std::string& name) {
  const std::string flag = "--benchmark_filter";
  for (auto word = arguments.begin(); word != arguments.end();) {
    const int words = *word == flag && word + 1 != arguments.end() ? 2 : 1;
    word = starts_with(*word, flag) ? arguments.erase(word, word + words) : word + 1;
  }
  std::string pattern;
  for (const char c : name) {
    if (std::string_view(R"(.[\()*+?{|^$)").find(c) != std::string_view::npos) pattern += '\\';
    pattern += c;
  }
  arguments.push_back(flag + "=^" + pattern + '$');
  return arguments;
}

std::string last_line_of(std::string output) {
  constexpr size_t kLongestLine = 300;
  output.erase(output.find_last_not_of('\n') + 1);
  return output.empty() ? "" : ": " + output.substr(output.rfind('\n') + 1, kLongestLine);
}

BenchmarkProgram::BenchmarkProgram(const std::string& path, const std::string& folder)
    : path_(std::filesystem::path(folder) / path), folder_(folder) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path_, ignored) || access(path_.c_str(), X_OK) != 0) {
    throw InputError(path + " is not a program");
  }
}

std::optional<Arguments> BenchmarkProgram::list(const Arguments& arguments,
                                                double deadline_seconds) const {
  // A Google Benchmark program answers this flag with its list of benchmarks. fastalign fails on it
  // for lack of a subcommand, which is how the two are told apart.
  const Completion completion = run({"--benchmark_list_tests=true"}, arguments, deadline_seconds);
  if (!completion.failure.empty()) return std::nullopt;
  Arguments names;
  std::istringstream lines(completion.output);
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty()) names.push_back(line);
  }
  return names;
}

json BenchmarkProgram::run_google_benchmark(const Arguments& arguments,
                                            double deadline_seconds) const {
  // The results go to a file, since the program's own messages would mix with them on standard
  // output.
  const TemporaryFolder folder;
  const std::string file = folder.path() + "/results.json";
  const Completion completion =
      run(arguments, {"--benchmark_out=" + file, "--benchmark_out_format=json"}, deadline_seconds);
  if (!completion.failure.empty()) {
    throw std::runtime_error("it " + completion.failure + last_line_of(completion.output));
  }
  std::error_code absent;
  if (std::filesystem::file_size(file, absent) == 0 || absent) {
    return {{"benchmarks", json::array()}};
  }
  return read_document(file);
}

json BenchmarkProgram::run_bench(const Arguments& arguments, double deadline_seconds,
                                 const EnvironmentChanges& environment) const {
  const Completion completion = run({"bench", "--no-calibration", "--quiet", "--out", "-"},
                                    arguments, deadline_seconds, environment);
  const std::string output = '\n' + completion.output;
  json document = json::object();
  if (const size_t start = output.find("\n{"); start != std::string::npos) {
    std::istringstream(output.substr(start)) >> document;
  }
  if (explains(document, completion)) return document;
  throw std::runtime_error("bench " + ending_of(completion) +
                           (document.empty() ? last_line_of(output) : ""));
}

Completion BenchmarkProgram::run(const Arguments& first, const Arguments& rest,
                                 double deadline_seconds,
                                 const EnvironmentChanges& environment) const {
  // The captured output is limited, since a program that hangs may print without end.
  constexpr size_t kMostOutputBytes = 128 << 20;
  Command command;
  command.arguments = {std::filesystem::absolute(path_)};
  command.arguments.insert(command.arguments.end(), first.begin(), first.end());
  command.arguments.insert(command.arguments.end(), rest.begin(), rest.end());
  command.environment = environment;
  // The autotuner's saved settings are disabled, since one of the two builds being compared might
  // use an entry that the other rejects.
  command.environment["FASTALIGN_TUNING"] = "/nonexistent/tuning.json";
  command.timeout_seconds = deadline_seconds;
  command.capture_errors = true;
  command.folder = folder_;
  command.most_output_bytes = kMostOutputBytes;
  Completion completion = run_child(command);
  if (completion.timed_out) {
    throw DeadlinePassed(
        fmt::format("it timed out after {:.0f} s and was stopped; --timeout gives it longer",
                    deadline_seconds));
  }
  return completion;
}

}  // namespace fastalign::compare
