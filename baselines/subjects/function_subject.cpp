#include "baselines/subjects/function_subject.hpp"

#include <vector>

namespace kwise {
namespace {

class in_process_subject final : public subject {
 public:
  in_process_subject(subject_spec spec, seeded_integer_hash on_integers, seeded_bytes_hash on_bytes)
      : subject(std::move(spec)), on_integers_(std::move(on_integers)), on_bytes_(std::move(on_bytes)) {}

 private:
  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const override {
    std::vector<std::uint64_t> seed(spec().seeds.words);
    for (auto value = values.begin(); value != values.end();) {
      spec().seeds.next(seeds, seed);
      for (const subject_key& key : keys) {
        const auto* const bytes = std::get_if<std::string>(&key);
        *value++ = bytes != nullptr ? on_bytes_(seed.data(), bytes->data(), bytes->size())
                                    : on_integers_(seed.data(), std::get<std::uint64_t>(key));
      }
    }
  }

  seeded_integer_hash on_integers_;
  seeded_bytes_hash on_bytes_;
};

}  // namespace

std::shared_ptr<const subject> function_subject(std::string name, seeded_integer_hash hash,
                                                const subject_options& options) {
  return std::make_shared<in_process_subject>(declared_spec(std::move(name), options), std::move(hash), nullptr);
}

std::shared_ptr<const subject> function_subject(std::string name, seeded_bytes_hash hash,
                                                const subject_options& options) {
  subject_spec spec = declared_spec(std::move(name), options);
  spec.takes_integers = false;
  spec.takes_bytes = true;
  return std::make_shared<in_process_subject>(std::move(spec), nullptr, std::move(hash));
}

}  // namespace kwise
