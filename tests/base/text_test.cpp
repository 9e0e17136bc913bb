#include "modeler/base/text.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/units.hpp"
#include "tests/expect.hpp"

namespace maquette {
namespace {

TEST(Lengths, MayCarryAUnit) {
  EXPECT_DOUBLE_EQ(parse_length("2"), 2);
  EXPECT_DOUBLE_EQ(parse_length("0.5in"), 12.7);
  EXPECT_DOUBLE_EQ(parse_length(" -3 cm"), -30);
  EXPECT_DOUBLE_EQ(parse_length("1e-3m"), 1);
  EXPECT_THAT(parse_point("-1,2in,.5"), is_near({-1, 50.8, 0.5}));
}

TEST(Lengths, AreRefusedRatherThanMisread) {
  for (const char* text : {"", "abc", "1,5", "2 furlongs", "nan", "inf", "1e999", "1.2.3"}) {
    EXPECT_THROW(parse_length(text), Error) << text;
  }
  EXPECT_THROW(parse_point("1,2"), Error);
  EXPECT_THROW(parse_point("1,2,3,4"), Error);
}

TEST(Numbers, PrintWithoutNoise) {
  EXPECT_EQ(format_number(1.5), "1.5");
  EXPECT_EQ(format_number(100), "100");
  EXPECT_EQ(format_number(-0.0001), "0");
  EXPECT_EQ(counted(1, "clash", "clashes"), "1 clash");
  EXPECT_EQ(counted(12'000, "part"), "12,000 parts");
}

TEST(Numbers, NameTheirUnit) {
  EXPECT_EQ(format_length(12.7, LengthUnit::inch), "0.5 in");
  EXPECT_EQ(format_volume(25.4 * 25.4 * 25.4, LengthUnit::inch), "1 in³");
  EXPECT_EQ(format_mass(0.0125), "12.5 g");
  EXPECT_DOUBLE_EQ(parse_length("2", LengthUnit::inch), 50.8);
  EXPECT_DOUBLE_EQ(parse_length("2mm", LengthUnit::inch), 2);
}

TEST(Patterns, MatchWholeNamesInEitherCase) {
  EXPECT_TRUE(matches("Screw M6x16", "screw*x1?"));
  EXPECT_TRUE(matches("축a", "?A*"));
  EXPECT_TRUE(matches("aab", "*ab"));
  EXPECT_FALSE(matches("set screw", "screw*"));
  EXPECT_FALSE(matches("screws", "screw"));
}

TEST(Utf8, RejectsOverlongFormsSurrogatesAndCutCharacters) {
  EXPECT_TRUE(is_utf8("Gehäuse 축 😀"));
  for (const char* bytes : {"\xC0\xAF", "\xED\xA0\x80", "\xEC\xB6", "\xFF"}) {
    EXPECT_FALSE(is_utf8(bytes));
  }
  EXPECT_TRUE(code_points("a\xFFz") == U"a\uFFFDz");
}

TEST(Encodings, GoByTheNamesThatPeopleUse) {
  EXPECT_EQ(to_utf8("\xC3\xE0", encoding_named("EUC-KR")), "축");
  EXPECT_EQ(to_utf8("\x8E\xB2", encoding_named("Shift-JIS")), "軸");
  EXPECT_EQ(to_utf8("\xE4", encoding_named("latin1")), "ä");
  EXPECT_EQ(to_utf8("\xC3", encoding_named("cp949")), std::nullopt);
  EXPECT_THAT(error_of([] { encoding_named("klingon"); }), HasSubstr("klingon"));
}

TEST(Bytes, ReadBackAndRefuseToRunPastTheEnd) {
  const std::vector<std::string> names{"a", "", std::string("b\0c", 3)};
  const std::string bytes = to_bytes(names);
  EXPECT_EQ(from_bytes<std::vector<std::string>>(bytes), names);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(from_bytes<std::vector<std::string>>(bytes.substr(0, size)), Error);
  }
}

TEST(Units, DescribeSkewDirectionsAndTurnsByAngles) {
  EXPECT_EQ(describe_direction(-Vec3::UnitY()), "-Y");
  EXPECT_EQ(describe_direction(rotation(Vec3::UnitZ(), -30) * Vec3(1, 0, 0)),
            "30° off X towards -Y");
  EXPECT_EQ(describe_direction(Vec3(2, 1, 2.5).normalized()), "41.81° off Z");
  EXPECT_EQ(describe_turn(rotation(Vec3::UnitY(), 20).linear), "20° about Y");
  EXPECT_EQ(describe_turn((rotation(Vec3::UnitZ(), 45) * rotation(Vec3::UnitX(), 90)).linear),
            "90° about X, then 45° about Z");
  EXPECT_EQ(describe_turn((rotation(Vec3::UnitY(), 90) * rotation(Vec3::UnitX(), 30)).linear),
            "30° about X, then 90° about Y");
}

}  // namespace
}  // namespace maquette
