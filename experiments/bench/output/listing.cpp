#include "experiments/bench/output/listing.hpp"

#include "experiments/bench/output/text.hpp"
#include "experiments/data/catalogue.hpp"
#include "kernels/operations/availability.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign::bench {

Listing list_cases(const std::vector<Case>& cases, const Kernels& kernels, Predictor& predictor) {
  size_t width = 0;
  for (const Case& benchmark : cases) width = std::max(width, name_of(benchmark).size());
  Listing listing;
  std::string& text = listing.lines;
  for (const Case& benchmark : cases) {
    std::string reason = why_skipped(benchmark, kernels);
    std::string memory = "-";
    try {
      const Configuration configuration = configuration_of(benchmark);
      if (!benchmark.is_peer() && why_unsupported(configuration).empty()) {
        const double bytes = benchmark.is_alignment()
                                 ? expected_memory(benchmark)
                                 : predictor.kernel_work(benchmark).memory_bytes;
        memory = format_bytes(bytes);
        require_memory(bytes, "the kernel", memory_to_plan_for(configuration.device));
      }
    } catch (const InputError& error) {
      if (reason.empty()) reason = error.what();
    }
    text += fmt::format("{:<{}}  {:>7}", name_of(benchmark), width, memory);
    if (reason.empty()) {
      const Prediction prediction = predictor.predict(benchmark);
      listing.seconds += prediction.whole;
      text += fmt::format("  {:>8} in all, {:>8} each", format_duration(prediction.whole),
                          format_duration(prediction.repetition));
    }
    if (const std::string& dataset = benchmark.problem.dataset; !dataset.empty()) {
      const std::string& stand_in = find_dataset(dataset).stand_in;
      if (!stand_in.empty()) text += "  " + stand_in;
    }
    text += reason.empty() ? "\n" : fmt::format("  skipped: {}\n", reason);
  }
  return listing;
}

}  // namespace fastalign::bench
