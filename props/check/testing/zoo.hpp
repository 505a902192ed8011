// Families with a planted bug, which the checker must refute, and their sound relatives, which it must not.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "baselines/subjects/function_subject.hpp"
#include "props/check/check.hpp"

namespace kwise::check::zoo {

struct specimen {
  std::string claimed;
  std::shared_ptr<const subject> box;

  template <class Hash>
  specimen(const char* name, const char* claim_text, const subject_options& shape, Hash hash)
      : specimen(claim_text, function_subject(name, +hash, shape)) {}
  specimen(const char* claim_text, std::shared_ptr<const subject> made) : claimed(claim_text), box(std::move(made)) {}

  friend std::ostream& operator<<(std::ostream& out, const specimen& shown) { return out << shown.box->spec().name; }
};

std::vector<specimen> integer_bugs();
std::vector<specimen> string_bugs();
/// Kinds that need more than rank, differences and a dictionary of pairs.
std::vector<specimen> hidden_bugs();
/// Written after the detectors, as a test of whether they find kinds or only instances.
std::vector<specimen> later_bugs();
/// False claims about differences, minima, wide values and signs, some of them only just.
std::vector<specimen> bounded_claim_bugs();
/// Their true relatives.
std::vector<specimen> sound_bounded_claims();
/// True claims, most of them tight.
std::vector<specimen> sound_families();

}  // namespace kwise::check::zoo
