// The subjects under samples/, and a way to lift any text.
#pragma once

#include <string>
#include <vector>

#include "baselines/subjects/subject_options.hpp"
#include "props/read/lifted_source.hpp"
#include "props/read/prove/match.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::read {

/// A C file in a folder of its own, which is also where kwise compiles it. It may use samples/common.h.
class c_subject {
 public:
  explicit c_subject(const std::string& text, subject_options declared = {});

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const subject_options& declared() const { return declared_; }
  [[nodiscard]] subject_spec spec() const { return declared_spec("sample.c", declared_); }

  /// Neither is compared with the compiled function. Both throw `unreadable`.
  graph on_integers();
  graph on_bytes(std::size_t length);

 private:
  lifted_source& source();

  scratch_folder folder_;
  std::filesystem::path path_;
  subject_options declared_;
  std::optional<lifted_source> source_;
};

/// Makes kwise use the kwise-read of this build.
void use_built_reader();

std::filesystem::path sample_path(const std::string& file);

/// The lines of samples/`file` that -D`name` picks.
std::string sample_text(const std::string& file, const std::string& name);

/// One of samples/families.c.
struct sound_sample {
  std::string name;
  claim claimed;  ///< the strongest that it meets
  subject_options declared;
  std::string family;  ///< a part of what the prover calls it

  [[nodiscard]] bool is_toy() const { return declared.seed_bits.has_value(); }
  friend void PrintTo(const sound_sample& it, std::ostream* out) { *out << it.name; }
};

std::vector<sound_sample> sound_samples();

inline constexpr std::uint64_t prime_61 = (std::uint64_t{1} << 61) - 1;
inline const subject_options in_field_61{.max_key = prime_61 - 1, .max_value = prime_61 - 1};

constexpr std::uint64_t largest_of(unsigned bits) { return low_word(mask_of(bits)); }

}  // namespace kwise::read
