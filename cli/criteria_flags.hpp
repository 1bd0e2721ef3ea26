#pragma once

#include <fastalign/experiments/compare/comparison.hpp>
#include <fastalign/kernels/base/errors.hpp>

#include <CLI/CLI.hpp>

namespace fastalign::cli {

/// The sizes of change that count, for `compare`, `gate` and `history show`.
struct CriteriaFlags {
  double threshold = 100 * compare::Criteria{}.threshold;
  double memory_threshold = 100 * compare::Criteria{}.memory_threshold;
  double mrr_tolerance = compare::Criteria{}.mrr_tolerance;
  double alpha = compare::Criteria{}.alpha;

  void declare(CLI::App& app) {
    const auto without_sign = [](std::string text) {
      if (text.size() > 1 && text.back() == '%') text.pop_back();
      return text;
    };
    app.add_option("--threshold", threshold, "The least change of time that counts")
        ->transform(without_sign)
        ->type_name("PERCENT")
        ->capture_default_str();
    app.add_option("--memory-threshold", memory_threshold, "The same for peak memory")
        ->transform(without_sign)
        ->type_name("PERCENT")
        ->capture_default_str();
    app.add_option("--mrr-tolerance", mrr_tolerance, "The largest fall of MRR that passes")
        ->capture_default_str();
  }

  /// Each test is one that NaN fails, since a NaN would switch its gate off.
  compare::Criteria checked() const {
    if (!(threshold > 0)) throw InputError("--threshold must be a percentage above 0");
    if (!(memory_threshold > 0))
      throw InputError("--memory-threshold must be a percentage above 0");
    if (!(mrr_tolerance >= 0)) throw InputError("--mrr-tolerance must be 0 or more");
    if (!(alpha >= 1e-9 && alpha <= 0.5)) throw InputError("--alpha must be from 1e-9 to 0.5");
    return {threshold / 100, alpha, memory_threshold / 100, mrr_tolerance};
  }
};

}  // namespace fastalign::cli
