/* Well-known hashes, from their published definitions or Debian's headers. */
#include "common.h"

#if defined(murmur2)
ON_BYTES {
  const u32 m = 0x5bd1e995;
  u32 h = (u32)s[0] ^ (u32)n;
  size_t at = 0;
  for (; at + 4 <= n; at += 4) {
    const u32 k = (u32)bytes_at(data, at, 4) * m;
    h = h * m ^ (k ^ k >> 24) * m;
  }
  if (at < n) h = (h ^ (u32)bytes_at(data, at, n - at)) * m;
  h = (h ^ h >> 13) * m;
  return h ^ h >> 15;
}

#elif defined(murmur64a)
ON_BYTES {
  const u64 m = 0xc6a4a7935bd1e995;
  u64 h = s[0] ^ n * m;
  size_t at = 0;
  for (; at + 8 <= n; at += 8) {
    const u64 k = word_at(data, at) * m;
    h = (h ^ (k ^ k >> 47) * m) * m;
  }
  if (at < n) h = (h ^ bytes_at(data, at, n - at)) * m;
  h = (h ^ h >> 47) * m;
  return h ^ h >> 47;
}

#elif defined(murmur3_32)
static u32 scrambled(u64 block) { return rotate32((u32)block * 0xcc9e2d51, 15) * 0x1b873593; }
ON_BYTES {
  u32 h = (u32)s[0];
  size_t at = 0;
  for (; at + 4 <= n; at += 4) h = rotate32(h ^ scrambled(bytes_at(data, at, 4)), 13) * 5 + 0xe6546b64;
  h ^= scrambled(bytes_at(data, at, n - at)) ^ (u32)n;
  h = (h ^ h >> 16) * 0x85ebca6b;
  h = (h ^ h >> 13) * 0xc2b2ae35;
  return h ^ h >> 16;
}

#elif defined(murmur3_128)
static const u64 c1 = 0x87c37b91114253d5, c2 = 0x4cf5ad432745937f;
static u64 first(u64 block) { return rotate64(block * c1, 31) * c2; }
static u64 second(u64 block) { return rotate64(block * c2, 33) * c1; }
u128 kwise_hash_bytes128(const u64* s, const void* data, size_t n) {
  u64 a = (u32)s[0], b = a;
  size_t at = 0;
  for (; at + 16 <= n; at += 16) {
    a = (rotate64(a ^ first(word_at(data, at)), 27) + b) * 5 + 0x52dce729;
    b = (rotate64(b ^ second(word_at(data, at + 8)), 31) + a) * 5 + 0x38495ab5;
  }
  a ^= first(bytes_at(data, at, n - at)) ^ n;
  b ^= (n - at > 8 ? second(bytes_at(data, at + 8, n - at - 8)) : 0) ^ n;
  a += b;
  b = stirred(b + a);
  a = stirred(a) + b;
  return (u128)(a + b) << 64 | a;
}

#elif defined(xxh32)
#define XXH_INLINE_ALL
#define XXH_VECTOR 0
#include <xxhash.h>
ON_BYTES { return XXH32(data, n, (u32)s[0]); }

#elif defined(xxh64)
#define XXH_INLINE_ALL
#define XXH_VECTOR 0
#include <xxhash.h>
ON_BYTES { return XXH64(data, n, s[0]); }

#elif defined(xxh3)
#define XXH_INLINE_ALL
#define XXH_VECTOR 0
#include <xxhash.h>
ON_BYTES { return XXH3_64bits_withSeed(data, n, s[0]); }

#elif defined(city64)
/* CityHash64WithSeed, version 1.1, for 8 to 32 bytes. */
static const u64 k1 = 0xb492b66fbe98f273, k2 = 0x9ae16a3b2f90404f;
static u64 right(u64 word, int by) { return rotate64(word, 64 - by); }
static u64 pair(u64 u, u64 v, u64 factor) {
  const u64 a = (u ^ v) * factor;
  const u64 b = (v ^ a ^ a >> 47) * factor;
  return (b ^ b >> 47) * factor;
}
static u64 unseeded(const void* data, size_t n) {
  const u64 factor = k2 + 2 * n, head = word_at(data, 0), tail = word_at(data, n - 8);
  if (n <= 16) return pair(right(tail, 37) * factor + head + k2, (right(head + k2, 25) + tail) * factor, factor);
  const u64 a = head * k1, b = word_at(data, 8), c = tail * factor, d = word_at(data, n - 16) * k2;
  return pair(right(a + b, 43) + right(c, 30) + d, a + right(b + k2, 18) + c, factor);
}
ON_BYTES { return pair(unseeded(data, n) - k2, s[0], 0x9ddfea08eb382d69); }

#elif defined(wyhash_public)
#include <wyhash/wyhash.h>
ON_BYTES { return wyhash(data, n, s[0], _wyp); }

#elif defined(wyhash_secret)
#include <wyhash/wyhash.h>
ON_BYTES { return wyhash(data, n, s[0], s + 1); }

#elif defined(length_xored_in)
/* Sound for any one length. */
ON_BYTES {
  u64 h = s[0];
  for (size_t at = 0; at < n; at += 8) h = stirred(h ^ stirred(bytes_at(data, at, n - at) ^ (at + 8 >= n ? stirred(n) : 0))) + s[1];
  return h;
}

#elif defined(two_words_together)
/* Two sums of three words. No one word can restore both. */
ON_BYTES {
  const u64 a = stirred(word_at(data, 0)), b = stirred(word_at(data, 8)), c = stirred(word_at(data, 16));
  return stirred(stirred(s[0] ^ (a + 3 * b + 4 * c)) + s[1] ^ (5 * a + 2 * b + 7 * c)) + s[2];
}

#elif defined(lossy_word)
/* Each word is multiplied out and folded without the seed, as in MUM, but at half the width. */
ON_BYTES {
  u64 h = s[0] + n;
  for (size_t at = 0; at < n; at += 4) {
    const u64 product = bytes_at(data, at, 4) * 0x9e3779b1;
    h = stirred(h ^ (u32)(product ^ product >> 32)) + s[1];
  }
  return h;
}

#elif defined(lossy_wide_word)
/* The same at full width, with the halves added as in MUM. */
ON_BYTES {
  u64 h = s[0] + n;
  for (size_t at = 0; at < n; at += 8) {
    const u128 product = (u128)bytes_at(data, at, n - at) * 0x9ebdcae10d981691;
    h = stirred(h ^ ((u64)product + (u64)(product >> 64))) + s[1];
  }
  return h;
}

#elif defined(siphash13)
static void sip_round(u64* v) {
  v[0] += v[1], v[1] = rotate64(v[1], 13) ^ v[0], v[0] = rotate64(v[0], 32);
  v[2] += v[3], v[3] = rotate64(v[3], 16) ^ v[2];
  v[0] += v[3], v[3] = rotate64(v[3], 21) ^ v[0];
  v[2] += v[1], v[1] = rotate64(v[1], 17) ^ v[2], v[2] = rotate64(v[2], 32);
}
ON_BYTES {
  u64 v[4] = {s[0] ^ 0x736f6d6570736575, s[1] ^ 0x646f72616e646f6d, s[0] ^ 0x6c7967656e657261, s[1] ^ 0x7465646279746573};
  for (size_t at = 0; at <= n; at += 8) {
    const u64 word = bytes_at(data, at, n - at) | (n - at < 8 ? (u64)n << 56 : 0);
    v[3] ^= word;
    sip_round(v);
    v[0] ^= word;
  }
  v[2] ^= 0xff;
  for (int i = 0; i < 3; ++i) sip_round(v);
  return v[0] ^ v[1] ^ v[2] ^ v[3];
}
#endif
