/* No hash, but one use of each thing that the lifter models. */
#include "common.h"

#if defined(all)
#include <stdlib.h>

struct pair {
  u64 low, high;
};
struct large {
  u64 words[3];
  signed char small;
  unsigned field : 5;
};

static u32 squares[16];
__attribute__((constructor)) static void fill(void) {
  for (u32 i = 0; i < 16; ++i) squares[i] = i * i;
}

static struct pair swapped(struct pair it) { return (struct pair){it.high, it.low}; }
static u64 total(struct large it) { return (it.words[0] += it.words[2]) + it.small + it.field; }
static u64 factorial(int n) { return n == 0 ? 1 : n * factorial(n - 1); }

static u64 branches(u64 x, u64 y) {
  switch (x & 7) {
    case 0: y += 3; /* falls through */
    case 1: y *= 5; break;
    case 4: return y ^ 9;
    default: y = y > x || (x & 16) != 0 ? y - x : ~y;
  }
  for (int i = 0; i < 3; ++i) {
    if (x >> i & 8) continue;
    if (y >> i & 1) break;
    y = rotate64(y, 9) + i;
  }
  return y;
}

static u64 signs(u64 x, u64 y) {
  const int64_t a = (int64_t)x, b = (int64_t)(y % 1000) + 1;
  return (u64)(a / b) + (u64)(a % -7) + (u64)(a >> (y & 63)) + (a < (int64_t)y) + (u64)(int16_t)x + ((int32_t)x >= -5);
}

static u64 built_in(u64 x, u64 y) {
  u64 sum, product;
  int64_t difference;
  const int flags = __builtin_add_overflow(x, y, &sum) + 2 * __builtin_mul_overflow(x, y >> 60, &product) +
                    4 * __builtin_sub_overflow((int64_t)x, (int64_t)y, &difference);
  return (sum ^ product ^ (u64)difference) + flags + __builtin_bswap64(x) + __builtin_popcountll(y) + (x << (y & 31));
}

static u64 in_memory(const u64* s, u64 x) {
  u8* const bytes = malloc(24);
  memset(bytes, 7, 24);
  memcpy(bytes + 3, s, 16);
  if (x & 1) bytes[5] = (u8)(x >> 8);
  memmove(bytes + 1, bytes, 20);
  const u64 value = word_at(bytes, 2) + bytes[x >> 4 & 15] + squares[x & 15] + ((const u32*)s)[x >> 60];
  free(bytes);
  return value;
}

ON_INTEGERS {
  u64 (*const steps[])(u64, u64) = {branches, signs, built_in};
  u64 h = in_memory(s, x) + factorial(6);
  for (int i = 0; i < 3; ++i) h = stirred(h) + steps[i](x, s[i]);
  h = stirred(h) + swapped((struct pair){x, s[3]}).low;
  return stirred(h) + total((struct large){{x, 0, s[4]}, (signed char)x, s[5] & 31});
}
#endif
