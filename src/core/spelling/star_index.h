// An index of the trie's patterns that answers "which of these have this character at this
// position?" for 64 patterns at a time. It serves disguises such as "f*****g".
//
// A star stands for any letter, so following stars in the trie would visit most of a subtree, which
// in a long list is tens of thousands of states for one short word. Here the patterns are numbered
// in sorted order, so those below a state are a range, and are stored as bit slices: a block of 64
// patterns has, for each position, one 64-bit word for each bit of the characters there.
//
// It is derived from the tables when an automaton with the option disguises is loaded.
#pragma once

#include "core/automaton/entry_traits.h"
#include "core/spelling/endings.h"
#include "core/text/char_table.h"

namespace ac {

class StarIndex {
 public:
  static constexpr uint32_t kBlockSize = 64;
  // No disguise spells more characters, so later ones are not stored.
  static constexpr uint32_t kMostChars = 256;

  // The patterns whose ranks, in sorted order, are in [first, end).
  struct Range {
    uint32_t first;
    uint32_t end;
  };
  struct Pattern {
    KeywordId leader;
    uint16_t endings;  // the Endings::Kinds that may follow it
    uint16_t flags;    // the EntryFlags that some entry with this pattern has
  };

  // One position of one block. In each result, bit i is about the block's pattern i.
  class Slice {
   public:
    // The words of a slice: three about the kinds of character, then one for each bit of the codes.
    enum Word : uint8_t { kLetters, kLastChars, kAscii, kFirstBit };
    static constexpr uint32_t kAsciiBits = 7;

    Slice(const uint64_t* words, uint32_t bits) : words_(words), bits_(bits) {}

    uint64_t letters() const { return words_[kLetters]; }
    uint64_t last_chars() const { return words_[kLastChars]; }
    uint64_t equal_to(char32_t code) const {
      if (code < 0x80) return words_[kAscii] & agreeing(code, kAsciiBits);
      return code >> bits_ == 0 ? agreeing(code, bits_) : 0;
    }
    char32_t char_of(uint32_t pattern) const;

   private:
    uint64_t agreeing(char32_t code, uint32_t bits) const {
      uint64_t differing = 0;
#pragma GCC unroll 7
      for (uint32_t bit = 0; bit < bits; ++bit)
        differing |= words_[kFirstBit + bit] ^ -uint64_t{code >> bit & 1};
      return ~differing;
    }

    const uint64_t* words_;
    uint32_t bits_;
  };

  // It is empty unless the options have disguises. Ids above `entry_count` are plural stems.
  StarIndex(Host& host, const Options& options, const Tables& tables, const EntryTraits& traits,
            uint32_t entry_count);
  // Views a copy of another's bytes(), aligned to 8 bytes.
  StarIndex(Host& host, std::string_view bytes) : own_words_(host) { view(bytes); }

  std::string_view bytes() const { return bytes_; }

  // The patterns that start with the state's text.
  Range below(State state) const { return load<Range>(ranges_ + state); }
  Pattern pattern(uint32_t rank) const { return load<Pattern>(patterns_ + rank); }
  // `position` counts characters from 0.
  Slice slice(uint32_t block_number, uint32_t position) const {
    static constexpr std::array<uint64_t, Slice::kFirstBit + Slice::kAsciiBits> kPastTheEnd{};
    const auto block = load<Block>(blocks_ + block_number);
    if (position >= block.positions) return {kPastTheEnd.data(), 0};
    return {slices_ + block.start + size_t{position} * (Slice::kFirstBit + block.bits), block.bits};
  }
  // Returns the block's patterns that have letters at all the positions in [first, end).
  uint64_t letters(uint32_t block_number, uint32_t first, uint32_t end) const {
    uint64_t patterns = ~uint64_t{0};
    for (; first < end; ++first) patterns &= slice(block_number, first).letters();
    return patterns;
  }
  // Returns the signature_of() every character in the block's patterns, combined.
  uint64_t signature(uint32_t block_number) const { return signatures_[block_number]; }
  // Returns one bit, which tells letters from signs and one script from another.
  static uint64_t signature_of(char32_t code) {
    return uint64_t{1} << (code >= 0x80 ? 32 + code / 0x80 % 32 : code >= 'a' ? 0 : 1 + code % 31);
  }

 private:
  class Builder;
  struct Counts {
    uint32_t states;
    uint32_t patterns;
  };
  struct Block {
    uint32_t start;      // in words from the first slice
    uint16_t positions;  // the length of its longest pattern
    uint16_t bits;       // the width of its highest code, and at least kAsciiBits
  };

  void view(std::string_view bytes);

  // The words are the Counts, then the five arrays below. Each element takes one word.
  Buffer<uint64_t> own_words_;
  std::string_view bytes_;
  const uint64_t* ranges_ = nullptr;    // by state
  const uint64_t* patterns_ = nullptr;  // by rank
  const uint64_t* blocks_ = nullptr;
  const uint64_t* signatures_ = nullptr;  // by block
  const uint64_t* slices_ = nullptr;
};

}  // namespace ac
