// Running out of memory, or being cancelled, at every point there is.
#include "support/checks.h"

namespace ac::test {
namespace {

class Interruption : public testing::TestWithParam<unsigned> {
 protected:
  Interruption() {
    Random random(8);
    const Alphabet alphabet = alphabet_of(U"abcÉß\u0323\u0301 ");
    keywords_ = random.keywords(1500, alphabet, 6, 12);
    keywords_.emplace_back(repeat("a", 40) + "b");
    text_ = random.text_with(keywords_, alphabet, 200, 20) + repeat("a", 2000);
  }

  Outcome run_everything(Host& host) {
    std::string value = compile(keywords_, options_from_bits(GetParam()), {}, host);
    // Unknown tables, so that loading builds them again.
    value[offsetof(Header, tables_version)] = 0;
    reseal(value);
    return Observer({}, host).observe(Automaton(host, value, kNoBudget), text_, Charset::utf8(),
                                      500);
  }

  Strings keywords_;
  std::string text_;
};
INSTANTIATE_TEST_SUITE_P(Options, Interruption, testing::Values(0U, 31U));

TEST_P(Interruption, EachFailedAllocationLeaksNothing) {
  WatchedHost whole;
  run_everything(whole);
  ASSERT_GT(whole.allocations, 50U);
  for (size_t failing = 1; failing <= whole.allocations; ++failing) {
    WatchedHost host;
    host.failing_allocation = failing;
    ASSERT_THROW(run_everything(host), std::bad_alloc);
    ASSERT_EQ(host.held, 0U) << failing;
  }
}

TEST_P(Interruption, EachCancelLeaksNothing) {
  WatchedHost whole;
  run_everything(whole);
  ASSERT_GT(whole.polls, 10U);
  for (size_t cancelling = 1; cancelling <= whole.polls; ++cancelling) {
    WatchedHost host;
    host.cancelling_poll = cancelling;
    ASSERT_THROW(run_everything(host), WatchedHost::Cancelled);
    ASSERT_EQ(host.held, 0U) << cancelling;
  }
}

// In PL/pgSQL a call's scratch outlives an error that is caught.
TEST_P(Interruption, SearchIsUsableAfterAFailure) {
  const Compiled compiled(compile(keywords_, options_from_bits(GetParam())));
  WatchedHost whole;
  const Outcome expected = Observer({}, whole).observe(*compiled, text_, Charset::utf8(), 500);
  for (size_t failing = 1; failing <= whole.allocations; ++failing) {
    WatchedHost host;
    host.failing_allocation = failing;
    Observer observer({}, host);
    ASSERT_THROW(observer.observe(*compiled, text_, Charset::utf8(), 500), std::bad_alloc);
    ASSERT_EQ(observer.observe(*compiled, text_, Charset::utf8(), 500), expected);
  }
}

}  // namespace
}  // namespace ac::test
