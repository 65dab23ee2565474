// The search runs on the source's text, less its URLs if they are skipped. Each match is traced
// back from there to the pieces of the source that it stands for.
#include "core/rewrite/templating.h"

#include <charconv>

#include "core/base/keyed_list.h"
#include "core/markup/html_text.h"
#include "core/markup/urls.h"
#include "core/rewrite/clusters.h"
#include "core/rewrite/page_writer.h"
#include "core/rewrite/template.h"
#include "core/text/word_finder.h"

namespace ac {
namespace {

using Span = Extract::Span;

// Has PageWriter's functions, for plain text, where nothing needs escaping.
struct TextWriter {
  void keep(std::string_view text) { out.append(text); }
  void add_literal(std::string_view text) { out.append(text); }
  void add_value(std::string_view text) { out.append(text); }
  void add_matched(std::string_view text) { out.append(text); }
  void finish() {}

  Output& out;
};

template <class Writer>
class Rewriter {
 public:
  // `page` is null for plain text.
  Rewriter(Search& search, const Automaton& automaton, const Templating& style,
           const Document& source, const Extract* page, Writer& writer)
      : search_(search),
        host_(search.host()),
        automaton_(automaton),
        style_(style),
        template_(host_, style.text),
        source_(source.read(0)),
        text_(page != nullptr ? page->text() : source_),
        charset_(source.charset()),
        page_(page),
        writer_(writer),
        pieces_(host_),
        counts_(host_) {}

  void run() {
    Document searched(text_, charset_);
    if (style_.skip_urls) {
      without_urls_.emplace(without_urls(host_, searched, Extract::Keep::kTextAndSpans));
      searched = Document(without_urls_->text(), charset_);
    }
    std::optional<WordFinder> words;
    if (style_.widen) words.emplace(host_, automaton_.options(), searched.read(0), charset_);
    const auto widen = [&](const Match& cluster, Match& match) {
      if (!words) return;
      if (match.begin >= cluster.end) match.begin = words->begin_of_word(match.begin);
      match.end = words->end_of_word(match.end);
    };
    for_each_cluster(search_, automaton_, searched, style_.mode, widen,
                     [&](const Match& cluster) { rewrite(cluster); });
    writer_.keep(source_.substr(done_));
    writer_.finish();
  }

 private:
  struct Count {
    KeywordId key;
    size_t rewritten;
  };

  void rewrite(const Match& cluster) {
    host_.pace(16);
    find_pieces(cluster);
    if (pieces_.empty()) return;
    if (style_.max_each != Templating::kNoLimit &&
        counts_.find_or_add(cluster.entry).first.rewritten++ >= style_.max_each) {
      return;
    }
    for (const Span& piece : pieces_) {
      writer_.keep(source_.substr(done_, piece.source_begin - done_));
      if (template_.shows_match() || &piece == pieces_.begin()) fill_in(cluster, piece);
      done_ = piece.source_end;
    }
  }

  void find_pieces(const Match& cluster) {
    pieces_.clear();
    if (!without_urls_) return add_pieces(cluster.begin, cluster.end);
    without_urls_->for_each_span(cluster.begin, cluster.end, [&](const Span& span) {
      add_pieces(span.source_begin, span.source_end);
    });
  }

  // Adds the pieces of the source that bytes [begin, end) of the text come from.
  void add_pieces(uint32_t begin, uint32_t end) {
    if (page_ == nullptr) return pieces_.push_back({begin, end, begin, end, true, {}});
    const Extract::Room needed =
        template_.has_markup() ? Extract::Room::kMarkup : Extract::Room::kText;
    page_->for_each_span(begin, end, [&](const Span& span) {
      // A reference to two characters goes whole with the first match in it.
      if (span.room < needed || span.source_begin < done_) return;
      if (pieces_.empty() || pieces_.back().source_end != span.source_begin)
        return pieces_.push_back(span);
      pieces_.back().end = span.end;
      pieces_.back().source_end = span.source_end;
    });
  }

  void fill_in(const Match& cluster, const Span& piece) {
    for (const Template::Part& part : template_.parts()) {
      host_.pace(4);
      switch (part.kind) {
        case Template::Kind::kLiteral:
          writer_.add_literal(part.literal);
          break;
        case Template::Kind::kMatched:
          writer_.add_matched(
              source_.substr(piece.source_begin, piece.source_end - piece.source_begin));
          break;
        case Template::Kind::kMask:
          add_stars(text_.substr(piece.begin, piece.end - piece.begin));
          break;
        case Template::Kind::kKeyword:
          add_stored(automaton_.spelling(cluster.entry, cluster.spelling));
          break;
        case Template::Kind::kLabel:
          add_stored(automaton_.label(cluster.entry));
          break;
        case Template::Kind::kId:
          add_number(automaton_.reported_id(cluster.entry));
          break;
      }
    }
  }

  void add_stars(std::string_view text) {
    for (size_t left = charset_.count_characters(host_, text); left > 0; --left)
      writer_.add_literal("*");
  }
  void add_stored(Field stored) { writer_.add_value(charset_.encode(stored.value_or(""))); }
  void add_number(int32_t number) {
    std::array<char, 16> digits{};
    writer_.add_value({digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
  }

  Search& search_;
  Host& host_;
  const Automaton& automaton_;
  const Templating& style_;
  Template template_;
  std::string_view source_;
  std::string_view text_;
  Charset& charset_;
  const Extract* page_;
  std::optional<Extract> without_urls_;
  Writer& writer_;
  Buffer<Span> pieces_;
  KeyedList<Count> counts_;
  size_t done_ = 0;  // of the source
};

}  // namespace

void rewrite(Search& search, const Automaton& automaton, const Document& document,
             const Templating& style, Output out) {
  out.expect(document.size());
  TextWriter writer{out};
  Rewriter(search, automaton, style, document, nullptr, writer).run();
}

void rewrite_html(Search& search, const Automaton& automaton, const Document& html,
                  const Templating& style, std::span<const std::string_view> skip_elements,
                  Output out) {
  const Extract page = html_text(search.host(), html, skip_elements, Extract::Keep::kTextAndSpans);
  out.expect(html.size());
  PageWriter writer(search.host(), out);
  Rewriter(search, automaton, style, html, &page, writer).run();
}

}  // namespace ac
