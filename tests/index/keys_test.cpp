// Indexes store keys. If a value here changes, indexes that earlier releases built lose rows.
#include "core/index/keys.h"

#include <gtest/gtest.h>

#include <string>

#include "core/text/utf8.h"
#include "support/index_checks.h"

namespace ac::test {
namespace {

std::string keys_of(std::string_view text, Charset& charset = Charset::utf8()) {
  const index::Keys keys(heap(), text, charset);
  EXPECT_EQ(keys[0], "\x01");
  std::string listed;
  for (size_t i = 1; i < keys.size(); ++i) listed += (i > 1 ? " " : "") + std::string(keys[i]);
  return listed;
}

std::string repeated(std::string_view text, size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

const std::string kUnreadable = "\x02";

TEST(IndexKeys, Words) {
  EXPECT_EQ(keys_of(""), "");
  EXPECT_EQ(keys_of("The cat, the \"CAT\" 42."), "42 cat the");
  EXPECT_EQ(keys_of("Straße Łódź ﬁn Æon İı ЁЖ йод"), "aeon fin ii lodz strasse еж иод");
  EXPECT_EQ(keys_of("ᾳ και"), "α κα");
  EXPECT_EQ(keys_of("हिन्दी soft\u00ADware"), "software हनद");
  EXPECT_EQ(keys_of("snake_case"), "_ case snake");
}

TEST(IndexKeys, SignsAndEmoji) {
  EXPECT_EQ(keys_of("C++ $$$ ＠ ≠"), "$ + = @ c");
  EXPECT_EQ(keys_of("👍🏽 ❤️ 🇪🇸 🫠"), "❤ 🇪 🇸 🏽 👍 🫠");
  EXPECT_EQ(keys_of("caf\xE9s", Charset::loose_utf8()), "caf s \xED\xB3\xA9");
}

TEST(IndexKeys, ScriptsWithoutSpaces) {
  EXPECT_EQ(keys_of("北京大学"), "京大 北京 大学 学");
  EXPECT_EQ(keys_of("a上b"), "a b 上");
  EXPECT_EQ(keys_of("ガｶﾞが"), "か かか");
  EXPECT_EQ(keys_of("น้ำ"), "นา า");
  EXPECT_EQ(keys_of("iPhone을"), "iphone \u110B\u1173\u11AF");
}

TEST(IndexKeys, OptionalBoundaries) {
  EXPECT_EQ(keys_of("Apple™"), "apple appletm tm");
  EXPECT_EQ(keys_of("№5"), "5 no no5");
  EXPECT_EQ(keys_of("a\u200Bb\u200Bc"), "a ab abc b bc c");
  EXPECT_EQ(keys_of("a1\uFE0F\u20E3"), "1 a a1");
}

TEST(IndexKeys, Compounds) {
  EXPECT_EQ(keys_of("Borg-Warner’s"), "-borgwarners -warners borg s warner");
  EXPECT_EQ(keys_of("war-\n ranty"), "-warranty ranty war");
  EXPECT_EQ(keys_of("war\u00AD\nranty"), "-warranty ranty war");
  EXPECT_EQ(keys_of("ab\u00ADc.d"), "-abcd abc d");
  EXPECT_EQ(keys_of("I.B.M."), "-bm -ibm b i m");
  EXPECT_EQ(keys_of("example.com a - b F-16 2-x"), "16 2 a b com example f x");
}

TEST(IndexKeys, LongWordsAreClipped) {
  EXPECT_EQ(keys_of(repeated("a", 5000)), repeated("a", 80));
  EXPECT_EQ(keys_of(repeated("a", 90) + "-b"),
            "-" + repeated("a", 31) + " " + repeated("a", 80) + " b");
  EXPECT_EQ(keys_of(repeated("a", 90) + "™"), repeated("a", 80) + " tm");
}

TEST(IndexKeys, WhatHasNoSafeKeys) {
  EXPECT_EQ(keys_of("a \U0001E4D0"), kUnreadable);  // a letter from Unicode 15
  EXPECT_EQ(keys_of("a \u0378"), kUnreadable);      // unassigned
  EXPECT_EQ(keys_of("a \u1161"), kUnreadable);      // a vowel jamo with no consonant
  EXPECT_NE(keys_of(repeated("a\u200B", 6)), kUnreadable);
  EXPECT_EQ(keys_of(repeated("a\u200B", 7)), kUnreadable);
  EXPECT_NE(keys_of(repeated("a-", 40)), kUnreadable);
  EXPECT_EQ(keys_of(repeated("a-", 41)), kUnreadable);
}

TEST(IndexKeys, ALargeDocumentTakesBoundedMemory) {
  BudgetHost budget(heap(), 40 << 20);
  std::string text = repeated("to be or not ", 150000);
  EXPECT_EQ(index::Keys(budget, text, Charset::utf8()).size(), 5);
  text.clear();
  for (size_t number = 0; number < 3 * index::Keys::kMostKeys; ++number)
    text += std::to_string(number) + ' ';
  const index::Keys keys(budget, text, Charset::utf8());
  ASSERT_EQ(keys.size(), 2);
  EXPECT_EQ(keys[1], kUnreadable);
}

// This is the 64-bit FNV-1a hash of the keys of every code point, between two letters.
TEST(IndexKeys, EveryCodePointKeepsItsKeys) {
  uint64_t hash = 0xCBF29CE484222325;
  for (char32_t code = 1; code <= 0x10FFFF; ++code) {
    std::array<uint8_t, 8> text{'x', 'y'};
    size_t size = 2 + utf8::encode(code, &text[2]);
    text[size++] = 'z';
    const index::Keys keys(heap(), view_of(text.data(), size), Charset::loose_utf8());
    for (size_t i = 0; i < keys.size(); ++i) {
      for (const char byte : keys[i]) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001B3;
      hash *= 0x100000001B3;
    }
  }
  EXPECT_EQ(hash, 13391121676687989269U);
}

}  // namespace
}  // namespace ac::test
