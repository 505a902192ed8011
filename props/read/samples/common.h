/* What the samples share. Each is a subject for kwise check; -DNAME in CFLAGS picks one from a file of several. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef unsigned char u8;
typedef uint32_t u32;
typedef uint64_t u64;
typedef unsigned __int128 u128;

#define ON_INTEGERS u64 kwise_hash(const u64* s, u64 x)
#define ON_BYTES u64 kwise_hash_bytes(const u64* s, const void* data, size_t n)

#define P61 ((UINT64_C(1) << 61) - 1)
#define P89 (((u128)1 << 89) - 1)

static inline u32 rotate32(u32 word, int by) { return word << by | word >> (32 - by); }
static inline u64 rotate64(u64 word, int by) { return word << by | word >> (64 - by); }

/* Up to 8 bytes, the first lowest. */
static inline u64 bytes_at(const void* data, size_t at, size_t count) {
  u64 word = 0;
  memcpy(&word, (const u8*)data + at, count < 8 ? count : 8);
  return word;
}
static inline u64 word_at(const void* data, size_t at) { return bytes_at(data, at, 8); }

static inline u64 folded(u64 a, u64 b) {
  const u128 product = (u128)a * b;
  return (u64)product ^ (u64)(product >> 64);
}

/* A fixed bijection. */
static inline u64 stirred(u64 word) {
  word = (word ^ word >> 33) * 0xff51afd7ed558ccd;
  word = (word ^ word >> 33) * 0xc4ceb9fe1a85ec53;
  return word ^ word >> 33;
}
