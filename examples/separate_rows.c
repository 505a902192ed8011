/* Four rows of a sketch, or four probes of a Bloom filter, each with two seed words of its own. The value is the four
 * columns side by side, and they are independent of each other:
 *
 *   kwise check examples/separate_rows.c --key-bits 32 --out-bits 32 --claim 2-independent */
#include <stdint.h>

enum { rows = 4, column_bits = 8 };

static uint64_t column(const uint64_t* seed, uint64_t key, uint64_t row) {
  return (seed[2 * row] * key + seed[2 * row + 1]) >> (64 - column_bits);
}

uint64_t kwise_hash(const uint64_t* seed, uint64_t key) {
  uint64_t columns = 0;
  for (uint64_t row = 0; row < rows; ++row) columns |= column(seed, key, row) << row * column_bits;
  return columns;
}
