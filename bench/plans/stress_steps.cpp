#include "bench/plans/stress_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/timing/contender.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

void record_stress_command(const label_set& subject, const std::string& arguments, const stress_request& request,
                           recorder& sink) {
  const run_settings& settings = request.settings;
  std::string line =
      fmt::format("kwise stress {} --slots {}", arguments, format_size(static_cast<double>(request.slots)));
  if (settings.level != run_settings{}.level) line += fmt::format(" --effort {}", to_string(settings.level));
  if (settings.seed != run_settings{}.seed) line += fmt::format(" --seed {}", settings.seed);
  sink.add({.labels = with_labels(subject, {{"experiment", "stress"}, {"slots", request.slots}}),
            .metric = "command",
            .unit = "searches",
            .value = 1,
            .method = line});
}

step stress_step(const std::string& name, const run_settings& settings, std::function<void(recorder&)> search) {
  return {"seeking keys that hurt " + name, settings.by_effort(0.1, 1.0, 5.0), std::move(search)};
}

step listed_stress_step(const family_entry& family, const run_settings& settings) {
  return stress_step(family.name, settings, [&family, settings](recorder& sink) {
    stress_family_in_report(family, report_stress_request(settings), sink);
  });
}

}  // namespace

stress_request report_stress_request(const run_settings& settings) {
  return {.slots = std::size_t{1} << settings.by_effort(10, 13, 14), .alternatives = false, .settings = settings};
}

key_list stress_peer_in_report(const std::string& table, const stress_request& request, recorder& sink) {
  key_list keys = stress_table(table, request, sink);
  record_stress_command({{"table", table}, {"family", own_hash}}, "--table " + table, request, sink);
  return keys;
}

key_list stress_family_in_report(const family_entry& family, const stress_request& request, recorder& sink) {
  stress_request fitted = request;
  fitted.strings = family.is_for_strings;
  key_list keys = stress_family(family, fitted, sink);
  record_stress_command({{"family", family.name}}, family.name, request, sink);
  return keys;
}

plan everyday_stress_steps(const run_settings& settings) {
  plan steps;
  for (const family_entry& family : everyday_catalog()) steps.push_back(listed_stress_step(family, settings));
  steps.push_back(listed_stress_step(timed_family("xxh3"), settings));
  return steps;
}

plan named_stress_steps(const family_choice& named, const run_settings& settings) {
  plan steps;
  for (const auto& family : named.own) {
    steps.push_back(stress_step(family->name(), settings, [family, settings](recorder& sink) {
      const subject_spec& spec = family->box->spec();
      stress_request request = report_stress_request(settings);
      request.strings = !spec.takes_integers;
      request.slots = std::min(request.slots, default_stress_slots(spec, request));
      try {
        stress_family(*family, request, sink);
      } catch (const input_error& error) {
        sink.note(fmt::format("No keys that hurt {} were sought: {}", family->name(), error.what()));
      }
    }));
  }
  for (const std::string& name : named.listed) steps.push_back(listed_stress_step(timed_family(name), settings));
  return kept_together("your families", std::move(steps));
}

}  // namespace kwise
