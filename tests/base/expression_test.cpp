#include "modeler/base/expression.hpp"
#include "tests/expect.hpp"

namespace maquette {
namespace {

double value_of(std::string_view expression) {
  return evaluate(expression, [](const Name& name) {
    return name.owner == "end cap" ? 7 : name.name == "샤프트" ? 20 : -2;
  });
}

TEST(Expressions, HaveUnitsNamesAndFunctionsInDegrees) {
  const std::vector<std::pair<std::string, double>> cases{{"샤프트 + 0.1mm", 20.1},
                                                          {"3/8in", 9.525},
                                                          {"1 in + 2 cm", 45.4},
                                                          {"2\"", 50.8},
                                                          {"\"end cap\".a * 2", 14},
                                                          {"a^2", 4},
                                                          {"1 - a", 3},
                                                          {"2 * sin(30)", 1},
                                                          {"atan(1) + 1rad * pi", 225},
                                                          {"max(1, 2, 3) + floor(1.7)", 4},
                                                          {"1e2", 100}};
  for (const auto& [expression, value] : cases) {
    EXPECT_NEAR(value_of(expression), value, 1e-12) << expression;
  }
}

TEST(Expressions, ThatAreWrongSayWhy) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"2 +", "missing"},
      {"(2", "bracket"},
      {"2 3", "cannot be read"},
      {"1 1/2in", "cannot be read"},
      {"foo(2)", "no function 'foo'"},
      {"2 furlong", "furlong"},
      {"sqrt(a)", "no finite value"},
      {"a < 3", "does not belong"},
      {"1e999", "cannot be read"},
      {std::string(5000, '('), "longer than"}};
  for (const auto& [expression, why] : cases) {
    EXPECT_THAT(error_of([&] { value_of(expression); }), HasSubstr(why));
  }
}

}  // namespace
}  // namespace maquette
