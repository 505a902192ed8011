// Witness files. The subject that one names is never opened: a function of the same shape stands in for it.
#pragma once

#include <cmath>

#include "baselines/subjects/function_subject.hpp"
#include "props/check/check_json.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

/// A good hash of the recorded shape. Null if there is no such shape.
inline std::shared_ptr<const subject> stand_in_for(const check::witness_file& file) {
  const uint128 range = *file.shape.max_value + 1;
  const auto on_integers = [range](const std::uint64_t* seed, std::uint64_t key) {
    return detail::high_word(word_stream(seed[0]).fork(key)() * range);
  };
  const auto on_bytes = [on_integers](const std::uint64_t* seed, const void* data, std::size_t size) {
    return on_integers(seed, std::hash<std::string_view>{}({static_cast<const char*>(data), size}));
  };
  const std::vector<subject_key>& keys = file.shown.happening.keys;
  try {
    return keys.empty() || keys[0].index() == 0 ? function_subject("stand-in", on_integers, file.shape)
                                                : function_subject("stand-in", on_bytes, file.shape);
  } catch (const subject_error&) {
    return nullptr;
  }
}

inline void fuzz_witnesses(std::string_view input) {
  auto file = unless_refused([&] { return check::parse_witness_file(input, "witness.json"); });
  const auto box = file ? stand_in_for(*file) : nullptr;
  if (!box || box->spec().seeds.words > 64) return;
  check::witness& earlier = file->shown;
  earlier.seen.draws = std::min<std::uint64_t>(earlier.seen.draws, 1);
  earlier.seen.exhaustive = earlier.seen.exhaustive && box->spec().seeds.size().value_or(0) <= 256;
  if (const auto seeds = box->spec().seeds.size(); seeds > 256U && seeds < 1U << 26) return;  // all would be tried

  auto checked = unless_refused([&] { return check::replay(*box, file->claimed, earlier, {.threads = 1}); });
  if (!checked) return;
  const check::evidence& seen = checked->shown->seen;
  insist(seen.allowed >= 0 && seen.allowed <= 1 && seen.log_p_value <= 0, "probabilities are from 0 to 1");
  const bool is_truly_random = !box->spec().seeds.size() && box->spec().seeds.entropy_bits() >= 64;
  insist(!is_truly_random || checked->found != check::verdict::refuted, "no event refutes a random function");
  insist(check::describe(*checked).starts_with(to_string(checked->found)), "the verdict comes first");

  checked->found = check::verdict::refuted;
  const check::witness_file again = check::parse_witness_file(to_json(*checked, check::subject_origin::file), "");
  insist(again.shown.happening == earlier.happening && again.claimed == file->claimed, "a witness reads back");
}

}  // namespace kwise
