#include "support/checks.h"

namespace ac::test {
namespace {

TEST(Column, GivesBackWhatWasWrittenAtEveryWidthAndDensity) {
  Random random(10);
  size_t sparse_columns = 0;
  for (uint32_t width = 0; width <= ColumnShape::kMaxWidth; ++width) {
    for (const size_t count : {1, 31, 32, 33, 640}) {
      for (const size_t one_in : {1, 20}) {
        std::vector<uint32_t> values(count);
        for (uint32_t& value : values)
          value = random.between(1, one_in) == 1 ? random.between(0, (size_t{1} << width) - 1) : 0;
        const ColumnShape shape = ColumnShape::fitting(heap(), values);
        sparse_columns += shape.sparse_count != 0 ? 1 : 0;
        std::vector<uint8_t> stored(shape.stored_size(count));
        Column::write(heap(), values, shape, stored.data());

        const Column column(stored.data(), shape, count);
        for (size_t i = 0; i < count; ++i) ASSERT_EQ(column[i], values[i]);
        ASSERT_TRUE(column.holds_for_all(
            heap(), count, [&](size_t i, uint32_t value) { return values.at(i) == value; }));
      }
    }
  }
  EXPECT_GT(sparse_columns, 0U);
}

}  // namespace
}  // namespace ac::test
