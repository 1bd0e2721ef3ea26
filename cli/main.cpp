#include "cli/commands.hpp"
#include "cli/launch.hpp"
#include "cli/printable_stream.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <iostream>
#include <map>
#include <new>
#include <vector>

namespace fastalign::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kBadInput = 2;

struct Subcommand {
  const char* name;
  const char* summary;
  Action (*declare)(CLI::App&);
};

std::vector<Subcommand> commands() {
  return {
      // clang-format off
      {"align", "Align two graphs", declare_align},
      {"datasets", "List and download the public datasets", declare_datasets},
      {"tune", "Find the fastest block width b_c for this machine, and store it", declare_tune},
      {"info", "Describe this machine, the build and the stored tuning", declare_info},
      {"compare", "Compare two result files, and fail on a regression", declare_compare},
      {"gate", "Run two builds in turn, and fail if the second has regressed", declare_gate},
      {"history", "Keep results by commit and machine, and find the commits that changed them", declare_history},
      {"merge", "Join several result files, or several tuning files, into one", declare_merge},
      {"bench", "Run benchmark suites, and save their results", declare_bench},
      {"report", "Draw results as figures, tables and one HTML page", declare_report},
      {"manual", "Print the man page, which lists every command and flag", declare_manual},
      {"completion", "Print a script for bash that completes commands, flags and their values", declare_completion},
      // clang-format on
  };
}

/// Reports an error and returns `status`. In an MPI job, the first rank reports for all.
int fail(mpi::Job* job, const char* message, int status) {
  if (job != nullptr && this_rank(job_network) > 0) job->hand_over(message, status == kBadInput);
  std::cerr << std::string("fastalign: ") + message + '\n';
  if (job != nullptr) job->abort(status);
  return status;
}

int run(int argc, char** argv) {
  CLI::App app("Optimal-transport network alignment, and its benchmarks", "fastalign");
  app.set_version_flag("--version", FASTALIGN_VERSION);
  app.require_subcommand(1);
  std::map<const CLI::App*, Action> actions;
  for (const Subcommand& command : commands()) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    actions[subcommand] = command.declare(*subcommand);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (this_rank(job_network) > 0) return 0;
    return app.exit(error) == 0 ? 0 : kBadInput;
  }
  return actions.at(app.get_subcommands().front())();
}

}  // namespace
}  // namespace fastalign::cli

int main(int argc, char** argv) {
  using namespace fastalign::cli;
  const PrintableStream output(std::cout);
  const PrintableStream errors(std::cerr);
  fastalign::spell_arguments_with(fastalign::as_flag);
  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  const std::unique_ptr<fastalign::mpi::Job> job = job_for(words);
  if (job) fastalign::job_network = &job->network();
  try {
    if (!job) return run(argc, argv);
    agree_on_message_length(fastalign::job_network);
    require_one_command(words);
    const int status = run(argc, argv);
    job->finish();
    return status;
  } catch (const fastalign::InputError& error) {
    return fail(job.get(), error.what(), kBadInput);
  } catch (const fastalign::mpi::Failure& failure) {
    return fail(job.get(), failure.what(), failure.is_bad_input ? kBadInput : kFailure);
  } catch (const std::bad_alloc&) {
    return fail(job.get(), "out of memory", kBadInput);
  } catch (const std::exception& error) {
    return fail(job.get(), error.what(), kFailure);
  }
}
