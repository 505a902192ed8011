// Gives the prover a mutant of a sound sample, and checks whatever it says by other means.
#pragma once

#include "props/read/prove/recognise.hpp"
#include "props/read/testing/mutants.hpp"
#include "props/read/testing/samples.hpp"

namespace kwise::read {

enum class audit_outcome : std::uint8_t {
  not_compiled,
  not_read,
  not_recognised,
  same_function,  ///< recognised, and it agrees with the sample on every input tried
  same_claim,     ///< another function, and the sample's claim follows
  other_claim,    ///< recognised as a family from which the sample's claim does not follow
  wrong,          ///< the prover said something false
};

struct audit_result {
  audit_outcome outcome = audit_outcome::not_compiled;
  std::string detail;  ///< the family, or what is false
};

/// `effort` scales the search for an input on which a recognised mutant leaves its family.
audit_result audit(const sound_sample& sample, const mutant& changed, double effort);

/// Empty if the compiled `subject` bears out `match`, which was made of its graph `code`.
std::string fault_of_match(const c_subject& subject, const graph& code, const family_match& match, double effort);

/// All the mutants of the sound samples, in a fixed random order.
std::vector<std::pair<sound_sample, mutant>> shuffled_mutants();

}  // namespace kwise::read
