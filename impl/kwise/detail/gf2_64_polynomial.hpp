// Evaluates a polynomial over GF(2^64) on a chosen vector path.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/gf2_64_neon.hpp>
#include <kwise/detail/gf2_64_x86.hpp>
#include <kwise/detail/polynomial_formula.hpp>
#include <kwise/fields/binary_field.hpp>
#include <kwise/vector_path.hpp>
#include <span>

namespace kwise::detail::inline KWISE_CPU {

struct gf2_64_portable {
  static constexpr std::size_t width = 1;
  gf2_64 element;

  void load(const std::uint64_t* words) { broadcast(*words); }
  void broadcast(std::uint64_t word) { element = gf2_64::from_number(word); }
  void store(std::uint64_t* words) const { *words = element.number(); }
  void operator+=(const gf2_64_portable& other) { element += other.element; }
  void operator*=(const gf2_64_portable& other) { element *= other.element; }
};

template <std::size_t K>
class gf2_64_polynomial {
 public:
  using parameters = std::array<gf2_64, K>;

  /// With `Exact` false, the value's low byte may be wrong.
  template <bool Exact>
  [[gnu::always_inline]] static std::uint64_t evaluate(const parameters& a, std::uint64_t key) {
#if defined(__x86_64__)
    const auto loaded = gf2_64_inline::in_registers(a);
    if (cpu_has_clmul) [[likely]]
      return gf2_64_inline::evaluate<Exact>(loaded, key);
#elif defined(KWISE_CLMUL_ALWAYS_AVAILABLE)
    evaluate_lanes<gf2_64_scalar>(a, {&key, 1}, &key);
    return key;
#endif
    return out_of_line(a, key);
  }

  /// The CPU must be able to run `path`.
  static void evaluate(const parameters& a, std::span<const std::uint64_t> keys, std::uint64_t* values,
                       [[maybe_unused]] vector_path path) {
#if defined(__x86_64__)
    if (keys.size() >= gf2_64_avx512::width && path == vector_path::avx512) return with_avx512(a, keys, values);
    if (keys.size() >= gf2_64_avx2::width && path == vector_path::avx2) return with_avx2(a, keys, values);
#endif
#if defined(KWISE_TARGET_CLMUL)
    if (path != vector_path::portable) return with_clmul(a, keys, values);
#endif
    with_portable(a, keys, values);
  }

 private:
  /// Evaluates as many whole vectors as `keys` holds, and returns how many keys that was.
  template <class Lanes>
  [[gnu::always_inline]] static std::size_t evaluate_lanes(const parameters& a, std::span<const std::uint64_t> keys,
                                                           std::uint64_t* values) {
    std::array<Lanes, K> broadcast_a;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < K; ++i) broadcast_a[i].broadcast(a[i].number());
    std::size_t done = 0;
    for (; done + Lanes::width <= keys.size(); done += Lanes::width) {
      Lanes x;
      Lanes value;
      x.load(keys.data() + done);
      evaluate_polynomial(broadcast_a, x, value);
      value.store(values + done);
    }
    return done;
  }

  [[gnu::noinline]] static void with_portable(const parameters& a, std::span<const std::uint64_t> keys,
                                              std::uint64_t* values) {
    evaluate_lanes<gf2_64_portable>(a, keys, values);
  }

  /// Pure, so that a caller's loop need not load anything again after it.
  [[gnu::noinline, gnu::pure]] static std::uint64_t out_of_line(const parameters& a, std::uint64_t key) {
    std::uint64_t value = 0;
    evaluate(a, {&key, 1}, &value, fastest_vector_path());
    return value;
  }

#if defined(KWISE_TARGET_CLMUL)
  [[KWISE_TARGET_CLMUL]] static void with_clmul(const parameters& a, std::span<const std::uint64_t> keys,
                                                std::uint64_t* values) {
    evaluate_lanes<gf2_64_scalar>(a, keys, values);
  }
#endif

#if defined(__x86_64__)
  [[KWISE_TARGET_AVX2]] static void with_avx2(const parameters& a, std::span<const std::uint64_t> keys,
                                              std::uint64_t* values) {
    const std::size_t done = evaluate_lanes<gf2_64_avx2>(a, keys, values);
    evaluate_lanes<gf2_64_scalar>(a, keys.subspan(done), values + done);
  }

  [[KWISE_TARGET_AVX512]] static void with_avx512(const parameters& a, std::span<const std::uint64_t> keys,
                                                  std::uint64_t* values) {
    const std::size_t done = evaluate_lanes<gf2_64_avx512>(a, keys, values);
    evaluate_lanes<gf2_64_scalar>(a, keys.subspan(done), values + done);
  }
#endif
};

}  // namespace kwise::detail::inline KWISE_CPU
