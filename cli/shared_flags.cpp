#include "shared_flags.hpp"

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/io/text/numbers.hpp>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <climits>
#include <type_traits>

namespace fastalign::cli {

std::int64_t parse_count(const std::string& flag, const std::string& text, std::int64_t least,
                         std::int64_t most) {
  const std::optional<std::int64_t> value = parse_integer(text);
  if (value && *value >= least && *value <= most) return *value;
  throw InputError(fmt::format("{} is {}, but must be a whole number from {} to {}", flag,
                               shown(text), least, most));
}

std::optional<int> parse_block_width(const std::string& text) {
  if (text == "auto") return std::nullopt;
  if (!parse_integer(text)) {
    throw InputError(fmt::format("--block-width is {}, but must be auto or a number", shown(text)));
  }
  return static_cast<int>(parse_count("--block-width", text, 1, INT_MAX));
}

void add_threads_flag(CLI::App& app, int& threads) {
  threads = default_thread_count();
  const auto store = [&threads](const std::string& text) {
    threads = static_cast<int>(parse_count("--threads", text, 1, 4096));
  };
  app.add_option_function<std::string>("--threads", store, "By default, the cores available")
      ->type_name("N");
}

void ModelFlags::add_to(CLI::App& app) {
  const auto add = [&](const char* flag, auto field, const char* meaning) {
    using Value = std::decay_t<decltype(Parameters().*field)>;
    const auto store = [this, field](const Value& value) {
      overrides_.emplace_back([=](Parameters& parameters) { parameters.*field = value; });
    };
    app.add_option_function<Value>(flag, store, meaning)
        ->default_str(fmt::format("{}", Parameters().*field))
        ->group("Model");
  };
  app.add_option("--preset", preset_, "default or parrot; the flags below override it")
      ->type_name("NAME")
      ->group("Model");
  add("--alpha", &Parameters::alpha, "Weight of positions beside attributes");
  add("--beta", &Parameters::beta, "Restart probability of the walk");
  add("--gamma", &Parameters::gamma, "How far the node cost diffuses over neighbours");
  add("--lambda-p", &Parameters::lambda_p, "Weight of the previous plan");
  add("--lambda-n", &Parameters::lambda_n, "Weight of neighbourhood consistency");
  add("--lambda-a", &Parameters::lambda_a, "Weight of the anchors");
  add("--lambda-e", &Parameters::lambda_e, "Weight of edge consistency");
  add("--damping", &Parameters::damping, "Share of the previous plan that is kept");
  add("--outer", &Parameters::outer, "Outer iterations");
  add("--inner", &Parameters::inner, "Sinkhorn iterations in each");
  add("--tolerance", &Parameters::tolerance, "Stop once the plan's L1 change is below this");
  add("--position-tolerance", &Parameters::position_tolerance, "Relative error of the positions");
}

Parameters ModelFlags::parameters(Index nodes1, Index nodes2) const {
  Parameters result = preset(preset_, nodes1, nodes2);
  for (const auto& apply : overrides_) apply(result);
  validate(result);
  return result;
}

}  // namespace fastalign::cli
