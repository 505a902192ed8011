#include "props/check/verdict_matrix_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "baselines/subjects/family_subject.hpp"
#include "props/check/check.hpp"

namespace kwise {
namespace {

/// Checks one claim and records its verdict. `role` is "declared", "above" or "undeclared".
check::verdict record_verdict(const subject& box, claim claimed, std::string_view role, const check::options& chosen,
                              recorder& sink) {
  const check::outcome checked = check::run(box, claimed, chosen);
  const label_set labels{{"experiment", "check"},
                         {"family", box.spec().name},
                         {"bits", box.spec().output_bits()},
                         {"claim", to_string(claimed)},
                         {"role", role},
                         {"depth", chosen.depth}};
  const bool refuted = checked.found == check::verdict::refuted;
  result verdict{.labels = labels, .metric = "refuted", .unit = "claims", .value = refuted ? 1.0 : 0.0};
  if (role == "declared") verdict.expected = 0;
  verdict.method = refuted ? check::formula(checked.shown->happening) : std::string(to_string(checked.found));
  sink.add(std::move(verdict));
  if (checked.found == check::verdict::not_refuted) {
    sink.add(
        {.labels = labels, .metric = "smallest_visible_bias", .unit = "probability", .value = checked.smallest_bias()});
  }
  return checked.found;
}

void record_family(const subject& box, const check::options& chosen, recorder& sink) {
  const claim declared = box.spec().claimed;
  const auto falls_at = [&](unsigned order, std::string_view role) {
    return record_verdict(box, claim::independent(order), role, chosen, sink) == check::verdict::refuted;
  };
  switch (declared.kind) {
    case claim_kind::none: falls_at(2, "undeclared"); break;
    case claim_kind::pseudorandom: falls_at(check::largest_independence, "declared"); break;
    case claim_kind::independent:
      falls_at(std::min(declared.order, check::largest_independence), "declared");
      if (declared.order < check::largest_independence) falls_at(declared.order + 1, "above");
      break;
    case claim_kind::universal:
      record_verdict(box, declared, "declared", chosen, sink);
      // A family that merely leaves out the constant functions is too close to 2-independent for any test to tell.
      if (!falls_at(2, "above")) falls_at(3, "above");
      break;
  }
}

}  // namespace

plan verdict_matrix_steps(const run_settings& settings, const subject_options& shape) {
  const check::options chosen{.seed = settings.seed, .depth = settings.by_effort(0.02, 0.25, 3.0)};
  plan steps;
  for (const family_entry& family : family_catalog()) {
    steps.push_back({"check " + family.name, 0.05 + 2 * chosen.depth, [&family, chosen, shape](recorder& sink) {
                       if (shape.max_value > detail::low_mask(family.spec.output_bits())) {
                         sink.note(fmt::format("{} has only {} output bits, and was not checked", family.name,
                                               family.spec.output_bits()));
                         return;
                       }
                       subject_options fitted = shape;
                       if (fitted.max_key) fitted.max_key = std::min(*fitted.max_key, family.spec.max_key);
                       record_family(*family_subject(family, fitted), chosen, sink);
                     }});
  }
  return steps;
}

}  // namespace kwise
