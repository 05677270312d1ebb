#include <gmock/gmock.h>

#include "text/decoding.hpp"
#include "text/spelling.hpp"

namespace takt::text {
namespace {

using namespace std::string_view_literals;

template <typename Job>
Diagnostic error_of(Job job) {
  try {
    job();
  } catch (const InputError& error) {
    return error.diagnostic();
  }
  ADD_FAILURE() << "no error";
  return {Code::syntax};
}

TEST(Decoding, EveryWayOfSavingGivesTheSameText) {
  for (const std::string_view bytes : {"a\xC3\xA4\nb"sv,
                                       "\xEF\xBB\xBF"
                                       "a\xC3\xA4\r\nb"sv,
                                       "a\xE4\rb\x1A"sv, "a\xE4\r\r\nb\x1A\r\n"sv,
                                       "\xFF\xFE"
                                       "a\0\xE4\0\n\0b\0"sv,
                                       "\xFE\xFF\0a\0\xE4\0\n\0b"sv, "a\0\xE4\0\n\0b\0"sv, "\0a\0\xE4\0\n\0b"sv}) {
    EXPECT_EQ(decode("f", bytes).content(), "aä\nb");
  }
}

TEST(Decoding, UsesTheChosenCodePage) {
  EXPECT_EQ(decode("f", "a\x80").content(), "a€");
  EXPECT_EQ(decode("f", "\x81 \x80\x9D").content(), "\u0081 €\u009D");
  EXPECT_EQ(decode("f", "a\xB3", "windows-1250").content(), "ał");
  EXPECT_TRUE(is_known_code_page("cp1251"));
  EXPECT_FALSE(is_known_code_page("klingon"));
}

TEST(Decoding, AFewBytesOfTheCodePageDoNotGarbleTheRestOfAUtf8File) {
  EXPECT_EQ(decode("f",
                   "Kühler # 20 \xB0"
                   "C")
                .content(),
            "Kühler # 20 °C");
  EXPECT_EQ(decode("f", "\x96 насос \xE4").content(), "– насос ä");
  EXPECT_EQ(decode("f", "\x84Ma\xDF\x93").content(), "„Maß“");
}

TEST(Decoding, NamesThePlaceOfBytesThatContradictTheMark) {
  const Diagnostic error = error_of([] { decode("f", "\xEF\xBB\xBFok\nxy\xE4z"); });
  EXPECT_EQ(error.code, Code::file_encoding);
  EXPECT_EQ(error.place.line, 2U);
  EXPECT_EQ(error.place.column, 3U);
}

TEST(Decoding, RefusesBinaryMissingAndEndlessFiles) {
  EXPECT_EQ(error_of([] { decode("f", "\177ELF\0\0x"sv); }).code, Code::file_encoding);
  EXPECT_EQ(error_of([] { read_text("no/such/file"); }).code, Code::file_unreadable);
  EXPECT_EQ(error_of([] { read_text("."); }).code, Code::file_unreadable);
  EXPECT_EQ(error_of([] { read_text("/dev/zero"); }).code, Code::limit_exceeded);
}

TEST(Diagnostic, CountsColumnsInCharactersAndMarksTheText) {
  const SourceFile file("a.st", "one\nä\t:= bad;\n");
  EXPECT_EQ(render({Code::unknown_name, file.place(10, 3), "unknown", "fix it"}),
            "a.st:2:6: error[E201]: unknown\n"
            "    2 | ä := bad;\n"
            "      |      ^~~\n"
            "      = help: fix it\n");
  EXPECT_EQ(file.place_at(2, 6).mark_start, 5U);
}

TEST(Diagnostic, KeepsEscapeSequencesOffTheTerminal) {
  EXPECT_EQ(render({Code::uncovered_address, {"f"}, "\x1b[2J"}), "f: warning[W901]: ?[2J\n");
}

TEST(Spelling, SuggestsOnlyCloseNames) {
  Suggestion suggestion("adress");
  suggestion.consider("port");
  EXPECT_EQ(suggestion.hint(), "");
  suggestion.consider("Address");
  EXPECT_EQ(suggestion.hint(), "did you mean 'Address'?");
}

}  // namespace
}  // namespace takt::text
