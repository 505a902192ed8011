#include "baselines/subjects/function_subject.hpp"

#include <type_traits>
#include <vector>

#include "baselines/subjects/bit_field_subject.hpp"
#include "baselines/subjects/loaded_library.hpp"

namespace kwise {
namespace {

template <class Hash>
class in_process_subject final : public subject {
 public:
  static constexpr bool takes_integers = std::is_invocable_v<Hash, const std::uint64_t*, std::uint64_t>;

  in_process_subject(subject_spec spec, Hash hash, seed_setup setup)
      : subject(std::move(spec)), hash_(std::move(hash)), setup_(std::move(setup)) {}

 private:
  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const override {
    std::vector<std::uint64_t> seed(spec().seeds.words);
    const auto state = setup_ ? detail::room_for_state() : nullptr;
    const std::uint64_t* const received = setup_ ? state.get() : seed.data();
    for (auto word = values.begin(); word != values.end();) {
      spec().seeds.next(seeds, seed);
      if (setup_) setup_(seed.data(), state.get());
      for (const subject_key& key : keys) {
        const uint128 value = value_of(received, key);
        *word++ = detail::low_word(value);
        if (spec().is_wide()) *word++ = detail::high_word(value);
      }
    }
  }

  uint128 value_of(const std::uint64_t* seed, const subject_key& key) const {
    if constexpr (takes_integers) {
      return hash_(seed, std::get<std::uint64_t>(key));
    } else {
      return hash_(seed, std::get<std::string>(key).data(), std::get<std::string>(key).size());
    }
  }

  Hash hash_;
  seed_setup setup_;
};

template <class Hash>
std::shared_ptr<const subject> in_process(std::string name, Hash hash, const subject_options& options,
                                          seed_setup setup) {
  constexpr bool is_wide = std::is_same_v<typename Hash::result_type, uint128>;
  subject_spec spec = declared_spec(std::move(name), options);
  spec.takes_integers = in_process_subject<Hash>::takes_integers;
  spec.takes_bytes = !spec.takes_integers;
  detail::fit_to_function(spec, {.is_wide = is_wide, .has_setup = setup != nullptr}, options.max_value.has_value());
  return with_bits(std::make_shared<in_process_subject<Hash>>(std::move(spec), std::move(hash), std::move(setup)),
                   options.bits);
}

}  // namespace

std::shared_ptr<const subject> function_subject(std::string name, seeded_integer_hash hash,
                                                const subject_options& options, seed_setup setup) {
  return in_process(std::move(name), std::move(hash), options, std::move(setup));
}

std::shared_ptr<const subject> function_subject(std::string name, seeded_bytes_hash hash,
                                                const subject_options& options, seed_setup setup) {
  return in_process(std::move(name), std::move(hash), options, std::move(setup));
}

std::shared_ptr<const subject> wide_function_subject(std::string name, wide_integer_hash hash,
                                                     const subject_options& options, seed_setup setup) {
  return in_process(std::move(name), std::move(hash), options, std::move(setup));
}

std::shared_ptr<const subject> wide_function_subject(std::string name, wide_bytes_hash hash,
                                                     const subject_options& options, seed_setup setup) {
  return in_process(std::move(name), std::move(hash), options, std::move(setup));
}

}  // namespace kwise
