/* Code that looks like a family and is none, or that may not do what it seems to. */
#include "common.h"

static inline u64 linear(const u64* s, u64 x) { return ((u128)(s[0] >> 3) * x + (s[1] >> 3)) % P61; }

#if defined(last_test_off_by_one)
ON_INTEGERS {
  const u128 t = (u128)(s[0] >> 3) * x + (s[1] >> 3);
  u64 h = ((u64)t & P61) + (u64)(t >> 61);
  if (h > P61) h -= P61; /* here */
  return h;
}

#elif defined(lost_carry)
ON_INTEGERS {
  u64 h = s[0] >> 3;
  for (int i = 1; i < 5; ++i) {
    const u128 t = (u128)h * x;
    h = ((u64)t & P61) + (u64)(t >> 61) + (s[i] >> 3);
    h = ((h & P61) + (h >> 61)) & P61; /* here */
  }
  return h >= P61 ? h - P61 : h;
}

#elif defined(too_lazy)
ON_INTEGERS {
  u64 h = s[0] >> 3;
  for (int i = 1; i < 5; ++i) {
    const u128 t = (u128)h * x;
    h = ((u64)t & P61) + (u64)(t >> 61) + (s[i] >> 3); /* here */
  }
  return h % P61;
}

#elif defined(no_last_subtraction_89)
ON_INTEGERS {
  const u128 low = (u128)s[0] * x;
  const u128 high = (u128)(s[1] >> 39) * x + (low >> 64);
  const u128 h = ((high & 0x1ffffff) << 64 | (u64)low) + (high >> 25) + ((u128)(s[3] >> 39) << 64 | s[2]);
  return (u64)((h & P89) + (h >> 89)); /* here */
}

#elif defined(special_key)
ON_INTEGERS {
  if (x == 0x123456789abcdef) return 7; /* here */
  return linear(s, x);
}

#elif defined(special_key_in_tabulation)
ON_INTEGERS {
  if (x == 0xbeef) return 0; /* here */
  return s[x & 255] ^ s[256 + (x >> 8)];
}

#elif defined(special_key_in_multiply_shift)
ON_INTEGERS {
  if (x == 0x5151515151515151) x = 0; /* here */
  return (s[0] | 1) * x >> 32;
}

#elif defined(special_seed_in_binary_field)
ON_INTEGERS {
  u64 a = s[0], h = s[1];
  if (a == 0x7777777777777777) return 0; /* here */
  for (int i = 0; i < 64; ++i, a = a << 1 ^ (a >> 63) * 0x1b) h ^= a & -(x >> i & 1);
  return h;
}

#elif defined(shared_coefficient)
ON_INTEGERS { return ((u128)linear(s, x) * x + (s[0] >> 3)) % P61; }

#elif defined(short_coefficient)
ON_INTEGERS { return ((u128)(s[0] >> 4) * x + (s[1] >> 3)) % P61; }

#elif defined(composite_modulus)
ON_INTEGERS { return ((u128)(s[0] >> 1) * x + (s[1] >> 1)) % ((UINT64_C(1) << 63) - 1); }

#elif defined(even_multiplier)
ON_INTEGERS { return s[0] * x >> 32; }

#elif defined(short_word)
ON_INTEGERS { return (s[0] * x + s[1]) >> 32; }

#elif defined(low_bits)
ON_INTEGERS { return (u32)(s[0] * x + s[1]); }

#elif defined(reducible_modulus)
ON_INTEGERS {
  u64 a = s[0], h = s[1];
  for (int i = 0; i < 64; ++i, a = a << 1 ^ (a >> 63) * 0x87) h ^= a & -(x >> i & 1);
  return h;
}

#elif defined(overlapping_tables)
ON_INTEGERS { return s[x & 255] ^ s[255 + (x >> 8)]; }

#elif defined(ignored_bit)
ON_INTEGERS { return s[x & 255] ^ s[256 + (x >> 9)]; }

#elif defined(multiplier_drawn_from_the_addend)
ON_INTEGERS { return ((u128)(1 + s[0] % (P61 - 1)) * x + s[0] % P61) % P61; }

#elif defined(multiplier_from_half_the_field)
ON_INTEGERS { return ((u128)(1 + s[0] % (P61 / 2 - 1)) * x + s[1] % P61) % P61; }

#elif defined(loop_stops_a_bit_early)
ON_INTEGERS {
  u64 h = s[1];
  for (u64 a = s[0]; x >> 1 != 0; x >>= 1, a = a << 1 ^ (a >> 63) * 0x1b) h ^= x & 1 ? a : 0;
  return h;
}

#elif defined(loop_stops_at_a_gap)
ON_INTEGERS {
  u64 h = s[1];
  for (u64 a = s[0]; x << 8 != 0; x >>= 1, a = a << 1 ^ (a >> 63) * 0x1b) h ^= x & 1 ? a : 0;
  return h;
}

#elif defined(other_code_for_gcc)
ON_INTEGERS {
#if __GNUC__ > 4
  if (x == 0x123456789abcdef) return 0;
#endif
  return linear(s, x);
}

#elif defined(unset_variable)
ON_INTEGERS {
  u64 zero;
  if (x != 0x123456789abcdef) zero = 0;
  return linear(s, x) + zero;
}

#elif defined(signed_overflow)
ON_INTEGERS { return (u64)((int64_t)(s[0] | 1) * (int64_t)x) >> 32; }

#elif defined(rare_long_shift)
ON_INTEGERS {
  volatile u64 unused = UINT64_C(1) << (x == 99 ? 64 : 0);
  return linear(s, x);
}

#elif defined(rare_abort)
#include <stdlib.h>
ON_INTEGERS {
  if (x == 0xfedcba987654321) abort();
  return linear(s, x);
}

#elif defined(counts_its_calls)
ON_INTEGERS {
  static u64 calls;
  return ++calls >> 50 ? 0 : linear(s, x);
}

#elif defined(also_hashes_strings)
ON_INTEGERS { return linear(s, x); }
ON_BYTES { return 0; }

#elif defined(floating_point)
ON_INTEGERS { return linear(s, x) + (u64)((double)x * 0.0); }

#elif defined(outside_call)
#include <stdlib.h>
ON_INTEGERS { return linear(s, x) + (getenv("KWISE_NEVER_SET") != NULL); }

#elif defined(loop_on_data)
ON_INTEGERS {
  u64 h = s[0];
  for (u64 rounds = 200 + (x & 255); rounds > 0; --rounds) h = h * 3 + 1;
  return h;
}

#elif defined(huge_graph)
ON_INTEGERS {
  for (int i = 0; i < 70000; ++i) x = stirred(x + s[0]);
  return x;
}

#elif defined(long_start)
ON_INTEGERS {
  volatile int busy = 0;
  for (int i = 0; i < 1000000; ++i) busy = i & 1;
  return x;
}

#elif defined(only_for_gcc)
ON_INTEGERS {
  u64 nested(void) { return x; }
  return nested();
}
#endif
