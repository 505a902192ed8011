#include "props/check/verdict_matrix_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "baselines/subjects/family_subject.hpp"
#include "props/check/check.hpp"

namespace kwise {
namespace {

/// `role` is "declared" (by the catalog), "claimed" (by the user), "above", "undeclared" or "profile".
check::verdict record_outcome(const check::outcome& checked, const std::string& name, std::string_view role,
                              const check::options& chosen, recorder& sink) {
  const label_set labels{{"experiment", "check"},
                         {"family", name},
                         {"bits", checked.spec.output_bits()},
                         {"claim", to_string(checked.claimed)},
                         {"role", role},
                         {"depth", chosen.depth}};
  const bool refuted = checked.found == check::verdict::refuted;
  result verdict{.labels = labels, .metric = "refuted", .unit = "claims", .value = refuted ? 1.0 : 0.0};
  if (role == "declared") verdict.expected = 0;
  verdict.method =
      refuted ? check::formula(checked.shown->happening, checked.spec) : std::string(to_string(checked.found));
  sink.add(std::move(verdict));
  if (checked.defect)
    sink.add({.labels = labels, .metric = "defect", .unit = "defects", .value = 1, .method = checked.defect->family});
  if (checked.found == check::verdict::not_refuted) {
    sink.add(
        {.labels = labels, .metric = "smallest_visible_bias", .unit = "probability", .value = checked.smallest_bias()});
  }
  return checked.found;
}

void record_named(const subject& box, const std::string& name, std::optional<claim> claimed,
                  const check::options& chosen, recorder& sink) {
  const auto record = [&](const check::outcome& checked, std::string_view role) {
    // A forgotten --out-bits explains more than any witness.
    for (const std::string& note : checked.notes) {
      if (note.find("--out-bits or --range") != std::string::npos) sink.note(fmt::format("{}: {}", name, note));
    }
    return record_outcome(checked, name, role, chosen, sink) != check::verdict::refuted;
  };
  if (claimed && record(check::run(box, *claimed, chosen), "claimed")) {
    const unsigned above = claimed->kind == claim_kind::independent ? claimed->order + 1 : 2;
    if (above <= check::largest_independence) record(check::run(box, claim::independent(above), chosen), "above");
    return;
  }
  const check::profile found = check::run_profile(box, chosen);
  for (const std::optional<check::outcome>& checked : {std::optional(found.collisions), found.survives, found.falls}) {
    if (checked && checked->claimed != claimed) record(*checked, "profile");
  }
}

void record_family(const subject& box, const check::options& chosen, recorder& sink) {
  const claim declared = box.spec().claimed;
  const auto record = [&](claim claimed, std::string_view role) {
    return record_outcome(check::run(box, claimed, chosen), box.spec().name, role, chosen, sink);
  };
  const auto falls_at = [&](unsigned order, std::string_view role) {
    return record(claim::independent(order), role) == check::verdict::refuted;
  };
  switch (declared.kind) {
    case claim_kind::none:
      // A family may claim nothing only because of collisions that are too rare for any search to see.
      if (!falls_at(2, "undeclared")) falls_at(check::largest_independence, "undeclared");
      break;
    case claim_kind::pseudorandom: falls_at(check::largest_independence, "declared"); break;
    case claim_kind::independent:
      falls_at(std::min(declared.order, check::largest_independence), "declared");
      if (declared.order < check::largest_independence) falls_at(declared.order + 1, "above");
      break;
    default:
      record(declared, "declared");
      // A family that merely leaves out the constant functions is too close to 2-independent for any test to tell.
      if (!falls_at(2, "above")) falls_at(3, "above");
      break;
  }
}

/// The ordinary families, and any other that makes a claim.
std::vector<const family_entry*> families_to_check() {
  const std::vector<std::string> ordinary = family_names();
  std::vector<const family_entry*> families;
  for (const std::string& name : all_family_names()) {
    const family_entry* const family = find_family(name);
    if (family->spec.claimed != claim{} || std::ranges::count(ordinary, name) != 0) families.push_back(family);
  }
  return families;
}

}  // namespace

plan verdict_matrix_steps(const run_settings& settings, const subject_options& shape) {
  const check::options chosen{.seed = settings.seed, .depth = settings.by_effort(0.02, 0.04, 3.0)};
  plan steps;
  for (const family_entry* const listed : families_to_check()) {
    const family_entry& family = *listed;
    steps.push_back(
        {"check " + family.name, 0.05 + 2 * chosen.depth, [&family, chosen, shape](recorder& sink) {
           if (shape.max_value > detail::low_mask(family.spec.output_bits()) ||
               (shape.bits && shape.bits->end > family.spec.output_bits())) {
             sink.note(fmt::format("{} has only {} output bits, and was not checked", family.name,
                                   family.spec.output_bits()));
             return;
           }
           subject_options fitted = shape;
           if (fitted.max_key) fitted.max_key = std::min(*fitted.max_key, family.spec.max_key);
           if (const std::size_t longest = family_subject(family)->spec().max_bytes; fitted.key_bytes) {
             fitted.key_bytes = {std::min(fitted.key_bytes->min, longest), std::min(fitted.key_bytes->max, longest)};
           }
           record_family(*family_subject(family, fitted), chosen, sink);
         }});
  }
  return steps;
}

step named_verdict_step(std::shared_ptr<const subject> box, std::string name, std::optional<claim> claimed,
                        const run_settings& settings, std::shared_ptr<check::source_reader> reader) {
  check::options chosen = check::options_for(settings);
  chosen.reader = std::move(reader);
  std::string title = "check " + name;
  return {std::move(title), 6 * chosen.depth,
          [box = std::move(box), name = std::move(name), claimed, chosen](recorder& sink) {
            record_named(*box, name, claimed, chosen, sink);
          }};
}

}  // namespace kwise
