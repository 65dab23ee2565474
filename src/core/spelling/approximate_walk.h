// Finds the forms with other punctuation or with typos that start at an offset, by walking
// ApproximateTrie along the text. The walk follows the text as it stands, and branches wherever a
// rule of docs/spelling.md allows another reading: at a break in the text, at a break in a keyword,
// and at the start of a word. No walk is cut short for its cost, so what an entry matches does not
// depend on the rest of the list.
#pragma once

#include "core/spelling/form.h"
#include "core/spelling/typo_search.h"

namespace ac {

class ApproximateWalk {
 public:
  ApproximateWalk(Host& host, Window& window)
      : host_(host), window_(window), typos_(host), corrections_(host), stem_(host) {}

  // Forgets the last automaton. This one must last until the next open().
  void open(const Automaton& automaton);

  // Appends the forms to `forms`. One may come several times, and plain ones may come too.
  void find(uint32_t start, Buffer<Form>& forms, TypoHints hints = kAnyTypos);

 private:
  using Node = ApproximateTrie::Node;
  using Char = CharKinds::Char;

  // One reading of the text so far.
  struct Path {
    const Node* node;
    uint32_t at;           // the next byte of the window
    CharKind last;         // of the character before that
    CharKind before_last;  // is kLetter after a typo, since no misspelt word is a single letter
    uint8_t typos = 0;
    uint8_t spent = 0;  // of the keyword's allowance
    EntryFlags barred = 0;
    bool has_joined = false;     // it has left out a break of the keyword
    bool is_after_typo = false;  // it has just read a misspelt word
  };

  void follow(Path path);
  void enter(Path path, Char next);
  bool step(Path& path, Char next) const;
  void cross_break(const Path& path, Char first);
  bool may_correct(const Path& path, Char next) const;
  void correct_word(const Path& path, Char first);
  template <class Visit>
  void for_each_correction(const Node& from, uint8_t spent, std::string_view word, Visit&& visit);
  template <class Visit>
  void for_each_stem(std::string_view word, Visit&& visit);

  void accept(const Path& path);
  void accept_ies(const Path& path);
  void accept_endings(const Path& path, Endings::Kinds wanted, uint32_t least_end);
  void add_forms(const Path& path, uint32_t end, Endings::Kinds ending);

  const Options& options() const { return automaton_->options(); }
  Char read(uint32_t offset) const { return trie_->kinds().read(text_, offset); }

  Host& host_;
  Window& window_;
  const Automaton* automaton_ = nullptr;
  const ApproximateTrie* trie_ = nullptr;
  TypoSearch typos_;
  Buffer<TypoSearch::Correction> corrections_;  // a stack, with a list for each word being tried
  Bytes stem_;

  // The walk in progress.
  std::string_view text_;
  uint32_t start_ = 0;
  uint32_t limit_ = 0;  // no form ends after this
  Needs needs_at_start_ = 0;
  TypoHints hints_ = 0;
  Buffer<Form>* forms_ = nullptr;
};

}  // namespace ac
