/* A cubic mod 2^61 - 1, cut to 32 bits. It is 4-independent on keys below the prime, and no more:
 *
 *   kwise check examples/polynomial.c --key-bits 60 --out-bits 32 --modulus 2^61-1 --claim 4-independent
 *
 * The same file serves as a shared library: cc -O2 -shared -fPIC -o polynomial.so examples/polynomial.c */
#include <stdint.h>

uint64_t kwise_hash(const uint64_t* seed, uint64_t key) {
  const uint64_t prime = (UINT64_C(1) << 61) - 1;
  uint64_t value = 0;
  for (int i = 0; i < 4; ++i) value = (uint64_t)(((unsigned __int128)value * key + (seed[i] >> 3)) % prime);
  return value & 0xffffffff;
}
