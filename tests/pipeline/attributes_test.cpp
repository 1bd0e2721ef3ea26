#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "pipeline/align.hpp"
#include "pipeline/features/model_attributes.hpp"
#include "pipeline/features/structure.hpp"
#include "pipeline/problem/categories.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace fastalign::testing {
namespace {

using Encodings = std::vector<ColumnEncoding>;
constexpr auto kAsGiven = ColumnEncoding::as_given;
constexpr auto kLeftOut = ColumnEncoding::left_out;
constexpr auto kOneHot = ColumnEncoding::one_hot;
constexpr auto kStandardized = ColumnEncoding::standardized;

/// Returns a problem of two paths, in both of which node i has the attributes row_of(i).
template <class RowOf>
Problem with_rows(Index nodes, const RowOf& row_of) {
  Problem problem = problem_of(grid(1, nodes), grid(1, nodes), {});
  Attributes& x = problem.graph1.attributes;
  for (Index node = 0; node < nodes; ++node) {
    const std::vector<double> row = row_of(node);
    x.width = static_cast<Index>(row.size());
    x.values.insert(x.values.end(), row.begin(), row.end());
  }
  problem.graph2.attributes = x;
  return problem;
}

TEST(Attributes, ALoneColumnIsClassesOnlyIfItHasAFewWholeNumbers) {
  const auto width_of = [](const std::vector<double>& cycle) {
    return size_of(
               with_rows(12, [&](Index node) { return std::vector{cycle[node % cycle.size()]}; }))
        .attribute_width;
  };
  EXPECT_EQ(width_of({1, 2, 7}), 3);
  EXPECT_EQ(width_of({0, 1, 2}), 3);
  EXPECT_EQ(width_of({0, 1}), 2);
  EXPECT_EQ(width_of({0.5, 2}), kWaveCount);
  EXPECT_EQ(width_of({1, 2, 3, 4, 5, 6, 7, 8}), kWaveCount);
  EXPECT_EQ(width_of({3}), kStructureWidth);
}

TEST(Attributes, CategoriesEqualTheirOneHotEncoding) {
  for (const double scale : {1.0, 1e4}) {
    Problem compact = with_rows(60, [&](Index node) {
      return std::vector{node % 8 - 1.0, scale * std::sin(node), node % 3 * 1.0};
    });
    compact.graph1.attributes.categories = compact.graph2.attributes.categories = {7, 0, 3};
    validate(compact);
    Problem dense = compact;
    dense.graph1.attributes = dense.graph2.attributes = one_hot_attributes(compact.graph1);
    ASSERT_EQ(dense.graph1.attributes.width, 11);
    EXPECT_EQ(model_attributes(compact)[0].columns, model_attributes(dense)[0].columns);
    EXPECT_EQ(model_attributes(compact)[0].values, model_attributes(dense)[0].values);
    compact.graph2.attributes.values[0] = 7;
    EXPECT_THROW(validate(compact), InputError);
  }
}

TEST(Attributes, AreStandardizedWhereTheirUnitsWouldDecide) {
  Random random(1);
  const auto centred = [&](double scale) { return scale * (random.fraction() - 0.5); };
  const auto encodings = [](const auto& row_of, Standardize choice = Standardize::automatic) {
    return column_encodings(with_rows(200, row_of), choice);
  };
  const auto far = [&](Index) { return std::vector{100 + centred(1), 100 + centred(1), 7.0}; };
  const auto alike = [&](Index) { return std::vector{centred(1), centred(2), centred(1)}; };
  const auto two_large = [&](Index) { return std::vector{centred(1e4), centred(1e4), centred(1)}; };
  const auto categories = [&](Index node) {
    return std::vector{node % 2 * 1.0, 1.0 - node % 2, 50 + centred(40)};
  };
  EXPECT_EQ(encodings(far), (Encodings{kStandardized, kStandardized, kLeftOut}));
  EXPECT_EQ(encodings(far, Standardize::off), Encodings(3, kAsGiven));
  EXPECT_EQ(encodings(alike), Encodings(3, kAsGiven));
  EXPECT_EQ(encodings(alike, Standardize::on), Encodings(3, kStandardized));
  EXPECT_EQ(encodings(two_large), Encodings(3, kStandardized));
  EXPECT_EQ(encodings(categories), (Encodings{kAsGiven, kAsGiven, kStandardized}));
  EXPECT_EQ(encodings([&](Index node) {
              return std::vector{node % 2 * 1.0, 50 + centred(40)};
            }),
            (Encodings{kOneHot, kStandardized}));
}

TEST(Attributes, AStandardizedColumnIsWavesOfItsZScoresInAnyUnit) {
  for (const double unit : {1.0, 1e-300, 1e300}) {
    // The attribute's two values standardise to the z-scores −1 and 1, whatever the unit.
    const Problem problem =
        with_rows(6, [&](Index node) { return std::vector{unit * (node % 2 == 0 ? 2.5 : 3.5)}; });
    const SparseMatrix x = given_attributes(problem, Standardize::on)[1];
    const std::vector<double> first{std::cos(0.7), -std::sin(0.7), std::cos(1.4), -std::sin(1.4)};
    ASSERT_EQ(x.cols, 4);
    for (size_t k = 0; k < 4; ++k) EXPECT_NEAR(x.values[k], first[k] / std::sqrt(2), 1e-12) << unit;
  }
}

TEST(Attributes, ThatAreConstantGiveThePlanOfNone) {
  Problem problem = copies_of(awkward_graph(50, 4));
  const Matrix without = entries_of(align(problem).plan);
  problem.graph1.attributes = problem.graph2.attributes = {2, std::vector<double>(100, 3)};
  EXPECT_EQ(entries_of(align(problem).plan), without);
}

}  // namespace
}  // namespace fastalign::testing
