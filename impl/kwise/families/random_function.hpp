// The control: a stand-in for a truly random function, which no small value can be.
//
// h(x) is SipHash-2-4 of the key's eight little-endian bytes under a uniform 128-bit secret. No feasible experiment is
// known to tell that from a random function.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <kwise/family.hpp>

namespace kwise {

class random_function {
 public:
  KWISE_PER_CPU explicit constexpr random_function(const std::array<std::uint64_t, 2>& secret) : secret_(secret) {}

  template <word_source Source>
  KWISE_PER_CPU static random_function draw(Source& source) {
    return random_function({source(), source()});
  }

  KWISE_PER_CPU static constexpr family_spec spec() { return {.claimed = claim::pseudorandom()}; }

  KWISE_PER_CPU constexpr std::uint64_t operator()(std::uint64_t key) const {
    // "somepseudorandomlygeneratedbytes"
    state v{secret_[0] ^ 0x736f6d6570736575, secret_[1] ^ 0x646f72616e646f6d, secret_[0] ^ 0x6c7967656e657261,
            secret_[1] ^ 0x7465646279746573};
    v.absorb(key);
    v.absorb(std::uint64_t{sizeof key} << 56);
    v.c ^= 0xff;
    v.mix_twice();
    v.mix_twice();
    return v.a ^ v.b ^ v.c ^ v.d;
  }

  KWISE_PER_CPU friend bool operator==(const random_function&, const random_function&) = default;

 private:
  struct state {
    std::uint64_t a, b, c, d;

    KWISE_PER_CPU static constexpr void add_rotate_xor(std::uint64_t& sum, std::uint64_t& addend, int rotation) {
      sum += addend;
      addend = std::rotl(addend, rotation) ^ sum;
    }

    [[gnu::always_inline]] constexpr void mix_twice() {
#pragma GCC unroll 2
      for (int round = 0; round < 2; ++round) {
        add_rotate_xor(a, b, 13);
        add_rotate_xor(c, d, 16);
        a = std::rotl(a, 32);
        add_rotate_xor(c, b, 17);
        add_rotate_xor(a, d, 21);
        c = std::rotl(c, 32);
      }
    }

    [[gnu::always_inline]] constexpr void absorb(std::uint64_t word) {
      d ^= word;
      mix_twice();
      a ^= word;
    }
  };

  std::array<std::uint64_t, 2> secret_;
};

}  // namespace kwise
