#include "experiments/bench/running/checks.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <stdexcept>

namespace fastalign::bench {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Marginals, CatchLostMassAndEntriesThatAreNotFinite) {
  EXPECT_NO_THROW(check_marginals(Plan(2, 2, {0.5, 0, 0.125, 0.375}), Precision::f64));
  for (const double last : {0.3, std::nan(""), HUGE_VAL}) {
    EXPECT_THROW(check_marginals(Plan(2, 2, {0.5, 0, 0.125, last}), Precision::mixed),
                 std::runtime_error);
  }
}

TEST(Mrr, IsHeldToTheKnownValueFromBothSides) {
  const ProblemSource fixed{"acm-dblp", "", 0, 0, 0};
  EXPECT_NO_THROW(check_mrr(0.798, fixed, Precision::f32));
  EXPECT_THROW(check_mrr(0.792, fixed, Precision::f32), std::runtime_error);
  EXPECT_THROW(check_mrr(0.800, fixed, Precision::f32), std::runtime_error);
  const ProblemSource random{"arxiv", "", 0, 0, 3};
  EXPECT_NO_THROW(check_mrr(0.830, random, Precision::f32));
  EXPECT_THROW(check_mrr(0.828, random, Precision::f32), std::runtime_error);
}

TEST(Mrr, OfAGeneratedPairHasAFloorOnlyWhereOneHolds) {
  EXPECT_THROW(check_mrr(0.5, {"", "er", 5000, 10, 0}, Precision::f32), std::runtime_error);
  EXPECT_THROW(check_mrr(std::nan(""), {"", "er", 50, 1, 0}, Precision::f32), std::runtime_error);
  EXPECT_EQ(check_mrr(0.1, {"", "er", 5000, 1, 0}, Precision::f32), "");
}

/// Returns an aligner that multiplies one model parameter by `factor`. Its plan is slightly wrong,
/// in a way that checks of the marginals and the MRR alone would miss.
Aligner scaling(double Parameters::*term, double factor) {
  return [=](const Problem& problem, Parameters parameters, const Configuration& configuration) {
    parameters.*term *= factor;
    return align(problem, parameters, configuration).plan;
  };
}

TEST(Reference, CatchesAnErrorInAnyTermOfTheModel) {
  for (const bool attributes : {false, true}) {
    EXPECT_NO_THROW(check_against_reference(scaling(&Parameters::alpha, 1), {},
                                            small_pair_like({}, attributes)));
    for (const auto term : {&Parameters::alpha, &Parameters::gamma, &Parameters::lambda_e,
                            &Parameters::lambda_n, &Parameters::lambda_p}) {
      EXPECT_THAT(
          [&] { check_against_reference(scaling(term, 0.5), {}, small_pair_like({}, attributes)); },
          ThrowsMessage<std::runtime_error>(HasSubstr("L1 distance")));
    }
  }
}

}  // namespace
}  // namespace fastalign::bench
