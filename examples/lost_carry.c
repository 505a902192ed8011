/* A polynomial of degree 4 mod 2^61 - 1, with a bug that random inputs almost never meet:
 *
 *   kwise check examples/lost_carry.c --max-key 2^61-2 --range 2^61-1 --claim 5-independent
 *
 * Without the last "& p" of line 16, the claim is proved. */
#include <stdint.h>

uint64_t kwise_hash(const uint64_t* seed, uint64_t key) {
  const uint64_t p = (UINT64_C(1) << 61) - 1;
  uint64_t h = seed[0] >> 3;
  for (int i = 1; i < 5; ++i) {
    const unsigned __int128 product = (unsigned __int128)h * key;
    /* 2^61 is 1 mod p, so the high bits of a number can be added to its low ones. */
    h = ((uint64_t)product & p) + (uint64_t)(product >> 61);
    h += seed[i] >> 3;
    h = ((h & p) + (h >> 61)) & p;
  }
  return h >= p ? h - p : h;
}
