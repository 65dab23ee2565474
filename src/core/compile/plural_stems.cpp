#include "core/compile/plural_stems.h"

namespace ac {

uint32_t table_id_count(const KeywordList& list, const Options& /*options*/) { return list.size(); }

void add_plural_stems(Host& /*host*/, const KeywordList& /*list*/, const Options& /*options*/,
                      Buffer<Pattern>& /*patterns*/, Bytes& /*folded*/) {}

}  // namespace ac
