// Whether a family takes some keys, and whether a user's own code may be trusted with them in this process.
#pragma once

#include <optional>
#include <string>

#include "baselines/subjects/user_family.hpp"
#include "bench/keys/key_set.hpp"
#include "bench/keys/watched_timing.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// Nothing if the family takes the first `count` of `keys`, and as many absent ones.
std::optional<std::string> why_unfit(const family_entry& family, const key_source& keys, std::size_t count,
                                     const run_settings& settings);
std::optional<std::string> why_unfit(const user_family& family, const key_source& keys, std::size_t count,
                                     const run_settings& settings);

/// Throws `input_error` if the keys do not fit, and `subject_error` if the family, in its own process, misbehaves on
/// them: on all those of a file under one seed, and on a few under many seeds.
void require_sound(const user_family& family, const key_source& keys, std::size_t count, const run_settings& settings);

/// Hold one while `own` are called in this process. It first runs every key through each in isolation, which throws
/// `subject_error` for a crash or a hang, and is then a `watched_timing`.
class vetted_run {
 public:
  vetted_run(const user_families& own, const any_keys& keys, const run_settings& settings);

 private:
  std::optional<watched_timing> watch_;
};

/// Records `output_bits` for each family that the user named, which is how a report knows them, and their notes.
step introduction_step(const family_choice& named);

}  // namespace kwise
