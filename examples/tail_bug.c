/* A string hash that should make two keys of up to n bytes collide with probability at most (n/7 + 2)/2^61. It has a
 * bug, which tail_fixed.c mends:
 *
 *   kwise check examples/tail_bug.c --range 2^61-1 --claim almost-universal --epsilon '(n/7+2)/2^61' */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static const uint64_t prime = (UINT64_C(1) << 61) - 1;

/* One to seven bytes as a number, without a loop. */
static uint64_t digit(const unsigned char* bytes, size_t size) {
  if (size <= 4) return bytes[0] | (uint64_t)bytes[size / 2] << 8 | (uint64_t)bytes[size - 1] << 16;
  uint32_t first, last;
  memcpy(&first, bytes, 4);
  memcpy(&last, bytes + size - 4, 4);
  return first | (uint64_t)last << 8 * (size - 4);
}

uint64_t kwise_hash_bytes(const uint64_t* seed, const void* data, size_t size) {
  uint64_t value = 0;
  for (size_t at = 0; at < size; at += 7) {
    const uint64_t next = digit((const unsigned char*)data + at, size - at < 7 ? size - at : 7);
    const unsigned __int128 product = (unsigned __int128)(value + next) * (seed[0] >> 3);
    value = ((uint64_t)product & prime) + (uint64_t)(product >> 61);
    value = (value & prime) + (value >> 61);
  }
  return (value + size) % prime;
}
