#include "experiments/compare/slowest_step.hpp"

#include "experiments/bench/output/text.hpp"

#include <fmt/format.h>

namespace fastalign::compare {

std::optional<StepLoss> largest_step_loss(const NamedSamples& before, const NamedSamples& after,
                                          bool paired) {
  if (before.empty()) return std::nullopt;
  std::optional<StepLoss> worst;
  double largest = 0;
  for (const auto& [name, seconds] : after) {
    const auto found = before.find(name);
    const std::vector<double> earlier = found == before.end() ? std::vector{0.0} : found->second;
    const StepLoss step{name, median(earlier), median(seconds)};
    double loss = step.after - step.before;
    if (paired && earlier.size() == seconds.size()) {
      std::vector<double> losses(seconds.size());
      for (size_t i = 0; i < losses.size(); ++i) losses[i] = seconds[i] - earlier[i];
      loss = median(losses);
    }
    if (loss > largest) {
      largest = loss;
      worst = step;
    }
  }
  return worst;
}

std::string text_of(const StepLoss& loss) {
  return fmt::format("the step {} lost the most time: {} to {}", loss.name,
                     bench::format_seconds(loss.before), bench::format_seconds(loss.after));
}

}  // namespace fastalign::compare
