// A slow ac_headline, written from its definition. Where text may be cut is the core's own
// CutFinder, which the snippets' tests compare with ICU.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "core/rewrite/cut_finder.h"
#include "support/outcome.h"

namespace ac::test {

class ReferenceHeadline {
 public:
  // `matches` are those of overlapping mode, in valid UTF-8, with their keywords in `term`.
  ReferenceHeadline(std::string_view text, const Options& options, std::vector<Found> matches)
      : text_(text), extras_(heap(), options), matches_(std::move(matches)) {
    for (size_t offset = 0; offset <= text.size(); ++offset) {
      if (offset == text.size() || (text[offset] & 0xC0) != 0x80) offsets_.push_back(offset);
    }
  }

  // Gives what Observer::headline() should. It gives nothing where the definition leaves room:
  // for a part that is too long, and for a text with no match that is cut short.
  std::optional<std::string> expect(size_t context, size_t max_fragments) const {
    if (matches_.empty())
      return offsets_.size() <= 2 * context ? std::optional(std::string(text_)) : std::nullopt;
    std::vector<Part> parts = joined_parts(context);
    for (const Part& part : parts) {
      if (part.end - part.begin > 8 * context) return std::nullopt;
    }
    std::map<size_t, std::string> chosen;
    std::set<std::string> shown;
    const auto shows_less = [&](const Part& left, const Part& right) {
      const auto is_new = [&](const std::string& keyword) { return !shown.contains(keyword); };
      return std::ranges::count_if(left.keywords, is_new) <
             std::ranges::count_if(right.keywords, is_new);
    };
    while (!parts.empty() && chosen.size() < max_fragments) {
      const auto best = std::max_element(parts.begin(), parts.end(), shows_less);
      shown.insert(best->keywords.begin(), best->keywords.end());
      chosen[best->begin] = marked(*best, context);
      parts.erase(best);
    }
    std::string result;
    for (const auto& [begin, part] : chosen) result += (result.empty() ? "" : "|") + part;
    return result;
  }

 private:
  // Positions count characters, from 0.
  struct Part {
    size_t begin;
    size_t end;
    std::set<std::string> keywords;
  };

  std::vector<Part> joined_parts(size_t context) const {
    std::map<size_t, const Found*> longest;
    for (const Found& match : matches_) {
      const Found*& best = longest[match.position - 1];
      if (best == nullptr || match.length > best->length) best = &match;
    }
    std::vector<Part> parts;
    for (const auto& [begin, match] : longest) {
      if (parts.empty() || begin > parts.back().end + 2 * context) parts.push_back({begin, 0, {}});
      parts.back().end = std::max(parts.back().end, begin + match->length);
      parts.back().keywords.insert(match->term);
    }
    return parts;
  }

  std::string marked(const Part& part, size_t context) const {
    const auto cuts = [&] { return CutFinder(heap(), text_, Charset::utf8(), extras_); };
    const size_t from = cuts().first_cut_from(part.begin - std::min(part.begin, context));
    const size_t to = cuts().last_cut_up_to(part.end + context);
    // Tells whether one match covers all the characters in [begin, end).
    const auto is_covered = [&](size_t begin, size_t end) {
      return begin < end && std::ranges::any_of(matches_, [&](const Found& match) {
               return match.position - 1 <= begin && end <= match.position - 1 + match.length;
             });
    };
    std::string result = between(std::min(from, offsets_[part.begin]), offsets_[part.begin]);
    for (size_t at = part.begin; at < part.end; ++at) {
      const bool is_marked = is_covered(at, at + 1);
      result += is_marked && !is_covered(at - 1, at + 1) ? "[" : "";
      result += between(offsets_[at], offsets_[at + 1]);
      result += is_marked && !is_covered(at, at + 2) ? "]" : "";
    }
    return result + between(offsets_[part.end], std::max(to, offsets_[part.end]));
  }

  std::string between(size_t begin, size_t end) const {
    return std::string(text_.substr(begin, end - begin));
  }

  std::string_view text_;
  WordExtras extras_;
  std::vector<Found> matches_;
  std::vector<size_t> offsets_;  // of each character, and of the end
};

}  // namespace ac::test
