#include "cli/tune_job.hpp"

#include "experiments/bench/running/worker.hpp"
#include "support/errors.hpp"

#include <iostream>
#include <sstream>

namespace fastalign::cli {
namespace {

using Json = nlohmann::ordered_json;

}  // namespace

void run_tune_job_in_child(const TuneJob& job, std::ostream& out, TuneOutcome& outcome) {
  Json request{{"threads", job.threads},
               {"exhaustive", job.exhaustive},
               {"stores", job.stores},
               {"counters", job.counters}};
  if (job.budget_seconds) request["budget_seconds"] = *job.budget_seconds;
  for (const auto& [name, setting] : job.targets) {
    request["targets"].push_back({{"name", name}, {"setting", bench::encoded(setting)}});
  }
  const Completion completion =
      run_child({{"/proc/self/exe", "tune", "--worker"}, {}, request.dump()});
  // A Kokkos tool may have printed lines of its own, before the reply or after it.
  std::istringstream lines(completion.output);
  Json reply;
  for (std::string line; !reply.is_object() && std::getline(lines, line);) {
    reply = Json::parse(line, nullptr, false);
  }
  if (!reply.is_object()) {
    throw std::runtime_error("the search on " + std::to_string(job.threads) + " threads " +
                             completion.failure);
  }
  out << reply["text"].get<std::string>() << std::endl;
  outcome.failed = outcome.failed || reply["failed"];
  if (outcome.document.is_null()) {
    outcome.document = reply["document"];
  } else {
    for (const Json& search : reply["document"]["searches"])
      outcome.document["searches"].push_back(search);
  }
  if (reply.contains("refused")) throw InputError(reply["refused"].get<std::string>());
}

int serve_tune_job() {
  const Json request = Json::parse(std::cin, nullptr, false);
  if (!request.is_object()) throw InputError("--worker is for the use of tune itself");
  TuneJob job{{},
              request.at("threads"),
              {},
              request.at("exhaustive"),
              request.at("stores"),
              request.at("counters")};
  if (request.contains("budget_seconds"))
    job.budget_seconds = request["budget_seconds"].get<double>();
  for (const Json& target : request.at("targets")) {
    job.targets.push_back({target.at("name"), bench::decoded(target.at("setting"))});
  }
  std::ostringstream text;
  TuneOutcome outcome;
  Json reply;
  try {
    run_tune_job(job, text, outcome);
  } catch (const InputError& error) {
    reply["refused"] = error.what();
  }
  reply.update({{"text", text.str()}, {"failed", outcome.failed}, {"document", outcome.document}});
  std::cout << '\n' << reply.dump(-1, ' ', false, Json::error_handler_t::replace) << std::endl;
  return 0;
}

}  // namespace fastalign::cli
