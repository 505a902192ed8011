// The checker in a GoogleTest suite:
//
//   EXPECT_THAT(kwise::function_subject("mine", my_hash), kwise::check::survives("4-independent"));
//
// A failure prints the witness.
#pragma once

#include <gmock/gmock.h>

#include <memory>
#include <ostream>

#include "baselines/subjects/function_subject.hpp"
#include "props/check/check.hpp"

namespace kwise {

/// GoogleTest looks for this name.
inline void PrintTo(const subject& box, std::ostream* out) { *out << box.spec().name; }

namespace check {
namespace detail {

class verdict_matcher {
 public:
  using is_gtest_matcher = void;

  verdict_matcher(std::string_view claimed, verdict named, bool wanted, options chosen)
      : claimed_(parse_claim(claimed)), verdict_(named), wanted_(wanted), options_(std::move(chosen)) {}

  bool MatchAndExplain(const std::shared_ptr<const subject>& box, std::ostream* explanation) const {
    const outcome checked = run(*box, claimed_, options_);
    if (explanation != nullptr) *explanation << '\n' << describe(checked);
    return (checked.found == verdict_) == wanted_;
  }

  void DescribeTo(std::ostream* out) const { describe_as(wanted_, *out); }
  void DescribeNegationTo(std::ostream* out) const { describe_as(!wanted_, *out); }

 private:
  void describe_as(bool holds, std::ostream& out) const {
    out << "has the claim '" << to_string(claimed_) << (holds ? "' " : "' not ") << to_string(verdict_);
  }

  claim claimed_;
  verdict verdict_;
  bool wanted_;
  options options_;
};

}  // namespace detail

/// Proved, or not refuted.
inline detail::verdict_matcher survives(std::string_view claimed, options chosen = {}) {
  return {claimed, verdict::refuted, false, std::move(chosen)};
}

inline detail::verdict_matcher is_refuted(std::string_view claimed, options chosen = {}) {
  return {claimed, verdict::refuted, true, std::move(chosen)};
}

inline detail::verdict_matcher is_proved(std::string_view claimed, options chosen = {}) {
  return {claimed, verdict::proved, true, std::move(chosen)};
}

}  // namespace check
}  // namespace kwise
