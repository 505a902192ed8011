// What the checker asks of something that can see inside a subject. props/read/ answers.
#pragma once

#include <cstdint>
#include <kwise/family.hpp>
#include <optional>
#include <string>
#include <vector>

namespace kwise::check {

namespace detail {
class search;
}

/// On any keys of the claim, the values are within total variation `distance` of a family that meets it.
struct source_proof {
  std::string method;
  std::string family;
  double distance = 0;

  friend bool operator==(const source_proof&, const source_proof&) = default;
};

/// An input on which the compiled function differs from the family that it almost is.
struct source_defect {
  std::string family;
  std::vector<std::uint64_t> seed;  ///< the words that follow these are 0
  std::uint64_t key = 0;
  uint128 value = 0;
  uint128 right_value = 0;
  std::string location;  ///< "hash.c:12", or empty

  friend bool operator==(const source_defect&, const source_defect&) = default;
};

struct source_findings {
  std::optional<source_proof> proof;
  std::optional<source_defect> defect;
  std::vector<std::string> notes;  ///< why there is no proof
};

class source_reader {
 public:
  virtual ~source_reader() = default;

  virtual source_findings prove(const claim& claimed) = 0;

  /// Proposes pairs of keys to `hunt`. If one refutes the claim, gives a sentence on why it collides.
  virtual std::optional<std::string> find_pair(detail::search& hunt) = 0;
};

}  // namespace kwise::check
