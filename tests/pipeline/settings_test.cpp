#include "pipeline/settings/settings.hpp"
#include "kernels/operations/availability.hpp"
#include "pipeline/settings/tables.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

namespace fastalign {
namespace {

using ::testing::StartsWith;
using ::testing::ThrowsMessage;

TEST(Settings, EachParameterIsHeldToItsOwnRange) {
  for (const ModelParameter& row : model_parameters()) {
    for (const double value : {row.least - 1, row.most + 1}) {
      Parameters parameters;
      row.field.set(parameters, value);
      EXPECT_THAT([&] { validate(parameters); },
                  ThrowsMessage<InputError>(StartsWith(row.name + " is")));
    }
    Parameters parameters;
    row.field.set(parameters, row.least);
    EXPECT_NO_THROW(validate(parameters)) << row.name;
  }
}

TEST(Settings, EachAxisReadsWhatItWritesAndChangesNoOther) {
  for (const Axis& axis : kernel_axes()) {
    std::vector<std::string> texts(axis.words.begin(), axis.words.end());
    if (axis.most > 0) texts.insert(texts.end(), {"1", std::to_string(axis.most)});
    for (const int value : axis.values) texts.push_back(std::to_string(value));
    for (const std::string& text : texts) {
      Variant variant;
      axis.set(variant, text);
      for (const Axis& other : kernel_axes()) {
        EXPECT_EQ(other.text_of(variant), &other == &axis ? text : other.text_of({}));
      }
    }
    for (const char* text : {"", "0", "-1", "1.5", "4294967297"}) {
      if (std::count(texts.begin(), texts.end(), text) > 0) continue;
      Variant variant;
      EXPECT_THROW(axis.set(variant, text), InputError) << axis.name << ' ' << text;
    }
  }
}

TEST(Settings, TheLibraryNamesItsOwnArguments) {
  Configuration sparse;
  sparse.candidates = 2;
  EXPECT_THAT([&] { validate_settings(Variant{sparse}, 3); },
              ThrowsMessage<InputError>(StartsWith("top_k = 3 is more than the candidates = 2")));
  sparse.fusion = false;
  EXPECT_THAT(why_unsupported(sparse), StartsWith("candidates does not go with fusion off"));
  EXPECT_EQ(spelled("header", "no", "graph1"), "graph1 with options.header = false");
}

}  // namespace
}  // namespace fastalign
