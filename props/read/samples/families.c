/* Correct families, written in the ways that people write them. */
#include "common.h"

#if defined(multiply_shift)
ON_INTEGERS { return (s[0] | 1) * x >> 44; }

#elif defined(multiply_shift_32)
ON_INTEGERS {
  const u32 odd = 2 * (u32)s[0] + 1;
  return odd * (u32)x >> 16;
}

#elif defined(odd_multiplier_and_addend)
ON_INTEGERS { return ((s[0] | 1) * x + (s[1] >> 20)) >> 44; }

#elif defined(multiply_add_shift_32)
ON_INTEGERS { return (s[0] * x + s[1]) >> 32; }

#elif defined(multiply_add_shift_128)
ON_INTEGERS {
  const u128 a = (u128)s[1] << 64 | s[0];
  const u128 b = (u128)s[3] << 64 | s[2];
  return (a * x + b) >> 64;
}

#elif defined(multiply_add_shift_words)
ON_INTEGERS {
  const u128 product = (u128)s[0] * x;
  const u64 low = (u64)product + s[2];
  u64 high = (u64)(product >> 64) + s[1] * x + s[3];
  if (low < s[2]) high += 1;
  return high;
}

#elif defined(multiply_add_shift_halves)
ON_INTEGERS { return (s[0] * (u32)x + s[1] * (x >> 32) + s[2]) >> 32; }

#elif defined(remainder_61)
ON_INTEGERS {
  u64 h = 0;
  for (int i = 4; i >= 0; --i) h = ((u128)h * x + s[i] % P61) % P61;
  return h;
}

#elif defined(multiplier_from_one)
ON_INTEGERS {
  const u64 a = 1 + s[0] % (P61 - 1);
  return ((u128)a * x + s[1] % P61) % P61 % 1000;
}

#elif defined(multiplier_never_zero)
ON_INTEGERS {
  u64 a = (s[0] >> 3) % P61;
  if (a == 0) a = 1;
  return ((u128)a * x + (s[1] >> 3)) % P61;
}

#elif defined(powers_61)
ON_INTEGERS {
  u128 sum = 0;
  u64 power = 1;
  for (int i = 0; i < 4; ++i) {
    sum += (u128)(s[i] & P61) * power;
    power = (u128)power * x % P61;
  }
  return (u64)(sum % P61) >> 29;
}

#elif defined(folds_61)
ON_INTEGERS {
  u64 h = s[0] >> 3;
  for (int i = 1; i < 3; ++i) {
    const u128 t = (u128)h * x + (s[i] >> 3);
    h = ((u64)t & P61) + (u64)(t >> 61);
    if (h >= P61) h -= P61;
  }
  return h;
}

#elif defined(branch_free_61)
ON_INTEGERS {
  u64 h = s[0] >> 3;
  for (int i = 1; i < 4; ++i) {
    const u128 t = (u128)h * x + (s[i] >> 3);
    h = ((u64)t & P61) + (u64)(t >> 61) - P61;
    h += P61 & (u64)((int64_t)h >> 63);
  }
  return h & 0xffffffff;
}

#elif defined(loop_61)
ON_INTEGERS {
  u128 t = (u128)(s[0] >> 3) * x + (s[1] >> 3);
  while (t > P61) t = (t & P61) + (t >> 61);
  return t == P61 ? 0 : (u64)t;
}

#elif defined(lazy_61)
ON_INTEGERS {
  u64 h = s[0] >> 3;
  for (int i = 1; i < 5; ++i) {
    const u128 t = (u128)h * x;
    h = ((u64)t & P61) + (u64)(t >> 61) + (s[i] >> 3);
    h = (h & P61) + (h >> 61);
  }
  return (h + ((h + 1) >> 61)) & P61;
}

#elif defined(limbs_61)
static u64 times(u64 a, u64 b) {
  const u64 a0 = (u32)a, a1 = a >> 32;
  const u64 b0 = (u32)b, b1 = b >> 32;
  const u64 low = a0 * b0;
  const u64 middle = a0 * b1 + a1 * b0;
  return (low & P61) + (low >> 61) + (a1 * b1 << 3) + (middle >> 29) + (middle << 35 >> 3);
}
ON_INTEGERS {
  u64 h = s[0] & P61;
  for (int i = 1; i < 4; ++i) {
    h = times(h, x) + (s[i] & P61);
    h = (h & P61) + (h >> 61);
  }
  return h >= P61 ? h - P61 : h;
}

#elif defined(remainder_89)
ON_INTEGERS {
  u128 h = 0;
  for (int i = 0; i < 3; ++i) {
    h = (h * (x >> 32) % P89 << 32) % P89 + h * (u32)x % P89;
    h = (h + ((u128)s[2 * i] << 64 | s[2 * i + 1]) % P89) % P89;
  }
  return (u64)h;
}

#elif defined(folds_89)
ON_INTEGERS {
  u128 h = 0;
  for (int i = 0; i < 4; ++i) {
    const u128 low = (u128)(u64)h * x;
    const u128 high = (h >> 64) * x + (low >> 64);
    h = ((high & 0x1ffffff) << 64 | (u64)low) + (high >> 25);
    h += (u128)(s[2 * i + 1] >> 39) << 64 | s[2 * i];
    h = (h & P89) + (h >> 89);
  }
  if (h >= P89) h -= P89;
  return (u64)h;
}

#elif defined(limbs_89)
/* Three limbs of 32 bits, and a key of one. */
ON_INTEGERS {
  u64 h0 = 0, h1 = 0, h2 = 0;
  for (int i = 0; i < 3; ++i) {
    const u64 c0 = h0 * x, c1 = h1 * x, c2 = h2 * x;
    const u64 d0 = (u32)c0 + (c2 >> 25) + (u32)s[2 * i];
    const u64 d1 = (u32)c1 + (c0 >> 32) + (s[2 * i] >> 32) + (d0 >> 32);
    h0 = (u32)d0;
    h1 = (u32)d1;
    h2 = (c2 & 0x1ffffff) + (c1 >> 32) + (s[2 * i + 1] & 0x1ffffff) + (d1 >> 32);
    const u64 e0 = h0 + (h2 >> 25);
    const u64 e1 = h1 + (e0 >> 32);
    h0 = (u32)e0;
    h1 = (u32)e1;
    h2 = (h2 & 0x1ffffff) + (e1 >> 32);
  }
  const u64 over = (h2 + ((h1 + ((h0 + 1) >> 32)) >> 32)) >> 25;
  return (h1 << 32 | h0) + over;
}

#elif defined(other_prime)
ON_INTEGERS {
  const u64 p = 0xffffffffffffffc5;
  return ((u128)(s[0] % p) * x + s[1]) % p;
}

#elif defined(with_setup)
void kwise_setup(const u64* seed, void* state) {
  for (int i = 0; i < 2; ++i) ((u64*)state)[i] = seed[i] % P61;
}
ON_INTEGERS { return ((u128)s[0] * x + s[1]) % P61; }

#elif defined(binary_by_bits)
static u64 times(u64 a, u64 b) {
  u64 product = 0;
  for (int i = 0; i < 64; ++i) {
    if (b >> i & 1) product ^= a;
    a = a << 1 ^ (a >> 63 ? 0x1b : 0);
  }
  return product;
}
ON_INTEGERS {
  u64 h = s[0];
  for (int i = 1; i < 4; ++i) h = times(h, x) ^ s[i];
  return h;
}

#elif defined(binary_until_no_bit_is_left)
static u64 times(u64 a, u64 b) {
  u64 product = 0;
  for (; b != 0; b >>= 1) {
    if (b & 1) product ^= a;
    a = a << 1 ^ (a >> 63) * 0x1b;
  }
  return product;
}
ON_INTEGERS { return times(times(s[0], x) ^ s[1], x) ^ s[2]; }

#elif defined(binary_by_masks)
static u64 times(u64 a, u64 b) {
  u64 product = 0;
  for (int i = 63; i >= 0; --i) product = product << 1 ^ (-(product >> 63) & 0x1d) ^ (-(b >> i & 1) & a);
  return product;
}
ON_INTEGERS { return (times(times(s[2], x) ^ s[1], x) ^ s[0]) >> 32; }

#elif defined(binary_by_instruction)
#ifdef __PCLMUL__
#include <wmmintrin.h>
static u128 carryless(u64 a, u64 b) { return (u128)_mm_clmulepi64_si128(_mm_cvtsi64_si128(a), _mm_set_epi64x(b, 0), 0x10); }
#else
static u128 carryless(u64 a, u64 b) {
  u128 product = 0;
  for (int i = 0; i < 64; ++i) product ^= (u128)(a * (b >> i & 1)) << i;
  return product;
}
#endif
ON_INTEGERS {
  u64 h = s[4];
  for (int i = 3; i >= 0; --i) {
    const u128 product = carryless(h, x);
    const u128 once = carryless(product >> 64, 0x1b);
    h = product ^ once ^ carryless(once >> 64, 0x1b) ^ s[i];
  }
  return h;
}

#elif defined(tabulation)
ON_INTEGERS {
  u64 h = 0;
  for (int i = 0; i < 8; ++i) h ^= s[256 * i + (x >> 8 * i & 255)];
  return h;
}

#elif defined(tabulation_interleaved)
ON_INTEGERS {
  const u64(*tables)[4] = (const u64(*)[4])s;
  u64 h = 0;
  for (int i = 0; i < 4; ++i, x >>= 8) h ^= tables[(u8)x][i];
  return (u32)h;
}

/* The rest are so small that every input can be tried, and no fault is rare. */
#elif defined(toy_multiply_shift)
ON_INTEGERS { return (u8)(((u8)s[0] | 1) * x) >> 5; }

#elif defined(toy_odd_multiplier_and_addend)
ON_INTEGERS { return (((s[0] & 63) | 1) * x + (s[0] >> 6 & 15) & 63) >> 4; }

#elif defined(toy_multiply_add_shift)
ON_INTEGERS { return ((s[0] & 31) * x + (s[0] >> 5) & 31) >> 2; }

#elif defined(toy_folds)
ON_INTEGERS {
  const u32 t = (s[0] & 31) * x + (s[0] >> 5);
  u8 h = (t & 31) + (t >> 5);
  if (h >= 31) h -= 31;
  return h;
}

#elif defined(toy_lazy)
ON_INTEGERS {
  u8 h = s[0] & 7;
  for (int i = 1; i < 3; ++i) {
    const u8 t = h * x;
    h = (t & 7) + (t >> 3) + (s[0] >> 3 * i & 7);
    h = (h & 7) + (h >> 3);
  }
  return (h + ((h + 1) >> 3)) & 7;
}

#elif defined(toy_signs)
ON_INTEGERS {
  const u32 t = (s[0] & 31) * x + (s[0] >> 5);
  u32 h = (t & 31) + (t >> 5) - 31;
  h += 31u & (u32)((int32_t)h >> 31);
  return h;
}
#endif
