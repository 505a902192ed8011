#include "bench/keys/vetting.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "baselines/subjects/family_subject.hpp"

namespace kwise {
namespace {

constexpr std::size_t vetting_batch = 4096;

/// All of a file's keys, or the start of a generator's, which are all alike.
any_keys keys_to_vet(const user_family& family, const key_source& keys, std::size_t count,
                     const run_settings& settings) {
  return keys.take(keys.size() ? count : std::min(count, vetting_batch), family.counted.spec.max_key,
                   word_stream(settings.seed).fork("keys"));
}

/// Hashes the first `most` of the stored keys and of the absent ones, under one draw.
void try_in_isolation(const user_family& family, const any_keys& keys, std::size_t most, word_stream& words) {
  const any_function function = family.counted.draw(words);
  std::vector<std::uint64_t> values(std::min(most, vetting_batch));
  const auto hash = [&](auto list) {
    list = list.first(std::min(most, list.size()));
    for (std::size_t first = 0; first < list.size(); first += values.size()) {
      throw_if_interrupted();
      const auto batch = list.subspan(first, std::min(values.size(), list.size() - first));
      function.hash_batch(batch, std::span(values).first(batch.size()));
    }
  };
  std::visit(
      [&](const auto& set) {
        hash(std::span(set.stored));
        hash(std::span(set.absent));
      },
      keys);
}

std::optional<std::string> why_wrong_length(const subject_spec& spec, std::size_t length, std::string_view what) {
  if (spec.min_bytes <= length && length <= spec.max_bytes) return std::nullopt;
  return fmt::format("it takes keys of {} to {} bytes, and {} has {}; choose other keys or correct --key-bytes",
                     spec.min_bytes, spec.max_bytes, what, length);
}

}  // namespace

std::optional<std::string> why_unfit(const family_entry& family, const key_source& keys, std::size_t count,
                                     const run_settings& settings) {
  try {
    keys.require_fit(count, family.spec.max_key, word_stream(settings.seed).fork("keys"));
    return std::nullopt;
  } catch (const input_error& error) {
    return error.what();
  }
}

std::optional<std::string> why_unfit(const user_family& family, const key_source& keys, std::size_t count,
                                     const run_settings& settings) {
  const subject_spec& spec = family.box->spec();
  if (auto why = why_unfit(family.counted, keys, count, settings)) return why;
  if (!keys.has_strings()) {
    return spec.takes_integers ? std::nullopt : why_wrong_length(spec, sizeof(std::uint64_t), "an integer");
  }
  if (detail::uses_string_hash(spec)) return std::nullopt;
  if (!spec.takes_bytes) return "a string becomes a key of 61 bits, which is too wide for it; choose integer keys";
  const auto strings = std::get<string_keys>(keys_to_vet(family, keys, count, settings));
  for (const std::vector<std::string>* list : {&strings.stored, &strings.absent}) {
    const char* const what = list == &strings.stored ? "one of the keys" : "one of the absent keys made from them";
    for (const std::string& key : *list) {
      if (auto why = why_wrong_length(spec, key.size(), what)) return why;
    }
  }
  return std::nullopt;
}

void require_sound(const user_family& family, const key_source& keys, std::size_t count, const run_settings& settings) {
  if (const auto why = why_unfit(family, keys, count, settings))
    throw input_error(fmt::format("{} cannot take the keys '{}': {}", family.name(), keys.name(), *why));
  if (!family.timed) return;  // a program never leaves its own process
  constexpr std::size_t seeds = 128;
  constexpr std::size_t keys_for_each_seed = 32;
  const any_keys taken = keys_to_vet(family, keys, count, settings);
  word_stream words = word_stream(settings.seed).fork("vetting");
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    try_in_isolation(family, taken, seed == 0 ? count : keys_for_each_seed, words);
  }
}

vetted_run::vetted_run(const user_families& own, const any_keys& keys, const run_settings& settings) {
  word_stream words = word_stream(settings.seed).fork("vetting again");
  std::vector<const user_family*> watched;
  for (const auto& family : own) {
    try_in_isolation(*family, keys, SIZE_MAX, words);
    watched.push_back(family.get());
  }
  watch_.emplace(watched);
}

step introduction_step(const family_choice& named) {
  return {"naming the families", 0, [named](recorder& sink) {
            const auto introduce = [&](const std::string& name, unsigned bits) {
              sink.add({.labels = {{"experiment", "named"}, {"family", name}},
                        .metric = "output_bits",
                        .unit = "bits",
                        .value = static_cast<double>(bits),
                        .method = "as declared"});
            };
            for (const auto& family : named.own) {
              introduce(family->name(), family->box->spec().output_bits());
              for (std::string& note : family->notes()) sink.note(std::move(note));
            }
            for (const std::string& name : all_family_names()) {
              if (std::ranges::count(named.listed, name) != 0) introduce(name, find_family(name)->spec.output_bits());
            }
          }};
}

}  // namespace kwise
