// The instruction sets that GF(2^64) hashing can use. All give the same values.
#pragma once

#include <array>
#include <cstdint>
#include <kwise/detail/per_cpu.hpp>
#include <string_view>

#if defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

namespace kwise {

enum class vector_path : std::uint8_t { portable, pclmul, avx2, avx512, neon };

/// Slowest first.
inline constexpr std::array all_vector_paths{vector_path::portable, vector_path::pclmul, vector_path::avx2,
                                             vector_path::avx512, vector_path::neon};

KWISE_PER_CPU constexpr std::string_view to_string(vector_path path) {
  switch (path) {
    case vector_path::pclmul: return "SSE2 with PCLMUL";
    case vector_path::avx2: return "AVX2 with VPCLMULQDQ";
    case vector_path::avx512: return "AVX-512 with VPCLMULQDQ";
    case vector_path::neon: return "NEON with PMULL";
    case vector_path::portable: break;
  }
  return "portable";
}

/// Whether this CPU can run `path`, whatever flags the program was compiled with.
KWISE_PER_CPU inline bool can_run(vector_path path) {
#if defined(__x86_64__)
  __builtin_cpu_init();
  const bool pclmul = __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("ssse3");
  const bool avx2 = pclmul && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("vpclmulqdq");
  if (path == vector_path::pclmul) return pclmul;
  if (path == vector_path::avx2) return avx2;
  if (path == vector_path::avx512) {
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
  }
#elif defined(__aarch64__) && defined(__ARM_FEATURE_AES)
  if (path == vector_path::neon) return true;
#elif defined(__aarch64__) && defined(__linux__)
  if (path == vector_path::neon) return (getauxval(AT_HWCAP) & HWCAP_PMULL) != 0;
#endif
  return path == vector_path::portable;
}

KWISE_PER_CPU inline vector_path fastest_vector_path() {
  static const vector_path fastest = [] {
    vector_path found = vector_path::portable;
    for (const vector_path path : all_vector_paths) {
      if (can_run(path)) found = path;
    }
    return found;
  }();
  return fastest;
}

}  // namespace kwise
