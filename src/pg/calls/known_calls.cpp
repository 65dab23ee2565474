#include "pg/calls/known_calls.h"

#include "core/base/buffer.h"
#include "pg/bridge.h"
#include "pg/cache/compare_bytes.h"
#include "pg/settings.h"

extern "C" {
#include "lib/rbtree.h"
}

namespace ac::pg {
namespace {

struct TreeNode {
  RBTNode links;
  Call call;
};

// The tree lives in its own memory context, under the transaction's.
struct Tree {
  MemoryContext context;
  RBTree* nodes;
  size_t bytes;
  size_t largest_call;
  MemoryContextCallback on_end;
};

Tree* tree = nullptr;
// This rises whenever a tree is freed, which invalidates every KnownCall.
uint64 generation = 1;

template <class T>
int order_of(T left, T right) {
  return std::less<T>()(left, right) ? -1 : static_cast<int>(left != right);
}

// Sizes come first: they tell most lists apart.
int compare_calls(const RBTNode* left_node, const RBTNode* right_node, void* /*argument*/) {
  const Call& left = reinterpret_cast<const TreeNode*>(left_node)->call;
  const Call& right = reinterpret_cast<const TreeNode*>(right_node)->call;
  int order = order_of(left.function, right.function);
  // The functions of release 0.2.0 have the same code, and fewer arguments.
  if (order == 0) order = order_of(left.arguments.size(), right.arguments.size());
  if (order == 0) order = order_of(left.epoch, right.epoch);
  for (size_t i = 0; order == 0 && i < left.arguments.size(); ++i)
    order = order_of(left.arguments[i].size(), right.arguments[i].size());
  for (size_t i = 0; order == 0 && i < left.arguments.size(); ++i)
    order = compare_bytes(left.arguments[i], right.arguments[i]);
  return order;
}

void plant_tree() {
  MemoryContext context = AllocSetContextCreate(
      TopTransactionContext, "aho_corasick compile arguments", ALLOCSET_START_SMALL_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(context);
  auto* const planted = static_cast<Tree*>(palloc0(sizeof(Tree)));
  const auto allocate = [](void* in) {
    return static_cast<RBTNode*>(
        MemoryContextAlloc(static_cast<MemoryContext>(in), sizeof(TreeNode)));
  };
  planted->context = context;
  planted->nodes = rbt_create(sizeof(TreeNode), compare_calls, nullptr, allocate, nullptr, context);
  MemoryContextSwitchTo(caller);
  planted->on_end.func = [](void* /*argument*/) {
    tree = nullptr;
    ++generation;
  };
  MemoryContextRegisterResetCallback(context, &planted->on_end);
  tree = planted;
}

// There is always room for a few lists, however long: a query may use them in turn on every row.
bool has_room_for(size_t size) {
  const size_t budget = std::max(cache_size() / 8, size_t{256} << 10);
  return tree->bytes + size <= budget + 4 * std::max(tree->largest_call, size);
}

size_t size_of(const Call& call) {
  size_t size = call.arguments.size_bytes();
  for (const std::string_view argument : call.arguments) size += argument.size();
  return size;
}

// Call this inside call_core().
std::span<const std::string_view> copy_arguments(const Call& call, Host& host) {
  Bytes memory(host);
  memory.reserve(size_of(call));
  memory.resize(call.arguments.size_bytes());
  auto* view = reinterpret_cast<std::string_view*>(memory.data());
  for (const std::string_view argument : call.arguments) {
    *view++ = view_of(memory.data() + memory.size(), argument.size());
    append(memory, argument);
  }
  return {reinterpret_cast<std::string_view*>(memory.disown()), call.arguments.size()};
}

RBTNode* add(const Call& call) {
  const size_t size = sizeof(TreeNode) + size_of(call);
  if (tree != nullptr && !has_room_for(size)) MemoryContextDelete(tree->context);
  if (tree == nullptr) plant_tree();
  TreeNode node{{}, call};
  node.call.arguments = call_core([&] {
    ContextHost host(tree->context);
    return copy_arguments(call, host);
  });
  tree->bytes += size;
  tree->largest_call = std::max(tree->largest_call, size);
  bool is_new = false;
  return rbt_insert(tree->nodes, &node.links, &is_new);
}

}  // namespace

KnownCall KnownCall::find_or_add(const Call& call, bool& is_new) {
  const TreeNode wanted{{}, call};
  RBTNode* const found = tree == nullptr ? nullptr : rbt_find(tree->nodes, &wanted.links);
  is_new = found == nullptr;
  KnownCall known;
  known.call_ = &reinterpret_cast<TreeNode*>(is_new ? add(call) : found)->call;
  known.generation_ = generation;
  return known;
}

Call* KnownCall::get() const { return generation_ == generation ? call_ : nullptr; }

}  // namespace ac::pg
