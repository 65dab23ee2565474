#pragma once

#include "pg/api.h"

extern "C" {
#include "utils/hsearch.h"
}

namespace ac::pg {

// Wraps a dynahash table that lasts as long as the backend. Use it outside call_core().
template <class Key, class Value>
class HashMap {
 public:
  static_assert(std::has_unique_object_representations_v<Key>);

  Value* find(const Key& key) { return table_ == nullptr ? nullptr : search(key, HASH_FIND); }
  void remove(const Key& key) { search(key, HASH_REMOVE); }
  int64 size() const { return table_ == nullptr ? 0 : hash_get_num_entries(table_); }

  void put(const Key& key, const Value& value) {
    if (table_ == nullptr) create();
    *search(key, HASH_ENTER) = value;
  }

  void clear() {
    table_ = nullptr;
    if (context_ != nullptr) MemoryContextReset(context_);
  }

 private:
  struct Pair {
    Key key;
    Value value;
  };

  void create() {
    // An earlier try may have run out of memory half way.
    clear();
    if (context_ == nullptr)
      context_ = AllocSetContextCreate(TopMemoryContext, "aho_corasick map", ALLOCSET_SMALL_SIZES);
    HASHCTL control{};
    control.keysize = sizeof(Key);
    control.entrysize = sizeof(Pair);
    control.hcxt = context_;
    table_ = hash_create("aho_corasick map", 16, &control, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
  }

  Value* search(const Key& key, HASHACTION action) {
    auto* const pair = static_cast<Pair*>(hash_search(table_, &key, action, nullptr));
    return pair == nullptr ? nullptr : &pair->value;
  }

  MemoryContext context_ = nullptr;
  HTAB* table_ = nullptr;
};

}  // namespace ac::pg
