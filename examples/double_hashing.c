/* Four rows of a sketch, or four probes of a Bloom filter, made from one hash as h1 + row * h2. The value is the four
 * columns side by side, and they are not independent of each other:
 *
 *   kwise check examples/double_hashing.c --key-bits 32 --out-bits 32 --claim universal */
#include <stdint.h>

enum { rows = 4, column_bits = 8 };

static uint64_t column(const uint64_t* seed, uint64_t key, uint64_t row) {
  const uint64_t hash = (seed[0] * key + seed[1]) >> 32;
  const uint64_t h1 = hash & 0xffff;
  const uint64_t h2 = hash >> 16;
  return (h1 + row * h2) % (1 << column_bits);
}

uint64_t kwise_hash(const uint64_t* seed, uint64_t key) {
  uint64_t columns = 0;
  for (uint64_t row = 0; row < rows; ++row) columns |= column(seed, key, row) << row * column_bits;
  return columns;
}
