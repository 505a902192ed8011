#include "bench/plans/probe_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "bench/keys/vetting.hpp"
#include "bench/probes/cost_sample.hpp"
#include "bench/probes/family_probes.hpp"
#include "bench/probes/worst_case_probes.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

class report_planner {
 public:
  explicit report_planner(const run_settings& settings, family_choice named = {})
      : settings_(settings), named_(std::move(named)) {}

  plan all_steps() && {
    add_knuth_curves();
    for (const worst_case_entry& family : worst_case_catalog()) {
      append(steps_, worst_case_steps({.family = &family, .settings = settings_}));
    }
    add_growth();
    add_everyday(std::size_t{1} << 12, by_effort(500, 5000, 20'000));
    if (settings_.level == effort::full) add_everyday(std::size_t{1} << 15, 5000);
    add_bad_keys();
    return std::move(steps_);
  }

  plan steps_for_named() && {
    add_everyday(std::size_t{1} << 12, by_effort(500, 5000, 20'000));
    add_knuth_curves();
    for (const std::string& family : with_named({"multiply-shift", "poly5"})) {
      add_sweep(family, 0.5, family == "multiply-shift" ? slots_for_heavy_tails() : slots_for_heavy_tails() / 8);
    }
    return std::move(steps_);
  }

 private:
  struct cell {
    std::string family;
    std::string keys;
    std::size_t slots;
    double load;
    std::size_t draws;
  };

  [[nodiscard]] std::size_t by_effort(std::size_t quick, std::size_t standard, std::size_t full) const {
    return settings_.by_effort(quick, standard, full);
  }

  [[nodiscard]] std::size_t slots_for_heavy_tails() const { return std::size_t{1} << by_effort(24, 27, 29); }

  /// The user's own come first, so that a run that is cut short has them.
  [[nodiscard]] std::vector<std::string> with_named(const std::vector<std::string>& usual) const {
    std::vector<std::string> names;
    for (const auto& family : named_.own) names.push_back(family->name());
    for (const std::vector<std::string>* list : {&usual, &named_.listed}) {
      for (const std::string& name : *list) {
        if (std::ranges::count(names, name) == 0) names.push_back(name);
      }
    }
    return names;
  }

  /// The keys are made when the step runs, so that a plan takes no memory.
  void add(const char* experiment, cell counted) {
    const auto found = std::ranges::find(named_.own, counted.family, &user_family::name);
    const std::shared_ptr<const user_family> own = found == named_.own.end() ? nullptr : *found;
    if (own && !own->timed) counted.draws = draws_for_a_program(counted.draws);
    const auto run = [experiment, counted, own, settings = settings_](recorder& sink) {
      plan steps;
      try {
        const auto keys = generated_keys(counted.keys);
        if (own && why_unfit(*own, *keys, choose_shape(*keys, counted.slots, counted.load).keys, settings)) {
          sink.note(
              fmt::format("{} is not counted on '{}' keys where they exceed its domain.", own->name(), counted.keys));
          return;
        }
        steps = family_probe_steps({.family = own ? own->counted : *find_family(counted.family),
                                    .keys = keys,
                                    .slots = counted.slots,
                                    .load = counted.load,
                                    .draws = counted.draws,
                                    .settings = settings},
                                   experiment);
      } catch (const input_error& error) {
        sink.note(fmt::format("Some probe counts on '{}' keys are left out: {}", counted.keys, error.what()));
      }
      for (const step& each : steps) each.run(sink);
    };
    steps_.push_back({fmt::format("probes of {} on {}", counted.family, counted.keys),
                      seconds_per_counted_slot * static_cast<double>(counted.slots * counted.draws), run});
  }

  void add_knuth_curves() {
    for (const std::string& family : with_named({"poly2", "poly3", "poly4", "poly5"})) {
      for (int tenths = 1; tenths <= 9; ++tenths) {
        add("knuth", {family, "random", std::size_t{1} << 14, tenths / 10.0, by_effort(60, 200, 2000)});
      }
    }
  }

  void add_sweep(const std::string& family, double load, std::size_t slots_in_all) {
    for (const std::size_t slots : sweep_slots(settings_)) {
      const std::size_t draws = std::clamp(slots_in_all / slots, by_effort(30, 60, 120), by_effort(500, 4000, 20'000));
      add("growth", {family, "dense", slots, load, draws});
    }
  }

  /// The integer-linear families grow at any load. The GF(2)-linear poly3 needs a load above 1/2.
  void add_growth() {
    const std::size_t for_heavy_tails = slots_for_heavy_tails();
    const std::size_t for_light_tails = for_heavy_tails / 8;
    add_sweep("multiply-shift", 0.5, for_heavy_tails / by_effort(1, 2, 1));
    add_sweep("multiply-add-shift", 0.5, for_heavy_tails);
    add_sweep("poly5", 0.5, for_light_tails);
    add_sweep("poly3", 0.75, for_heavy_tails);
    add_sweep("poly4", 0.75, for_light_tails);
    add_sweep("poly5", 0.75, for_light_tails);
  }

  void add_everyday(std::size_t slots, std::size_t draws) {
    for (const std::string keys :
         {"dense", "stride:4096", "grid", "intervals", "hypercube", "subspace", "macs", "words", "random"}) {
      // Random keys have no tail to find, and the string hash makes words look random to a family.
      // The story charts the tail on dense keys, and the rest are in the appendix.
      const std::size_t draws_here = keys == "random" || keys == "words"                      ? draws / 5
                                     : keys == "dense" || settings_.level != effort::standard ? draws
                                                                                              : draws / 3;
      for (const std::string& family : with_named(family_names()))
        add("everyday", {family, keys, slots, 0.5, draws_here});
    }
  }

  void add_bad_keys() {
    const std::size_t large = std::size_t{1} << by_effort(12, 16, 16);
    for (const char* keys : {"dense", "grid", "hypercube", "subspace", "subfield"}) {
      for (const std::string family : {"poly3", "poly4", "poly5", "poly3-m89", "poly4-m89"}) {
        const std::size_t share = family == "poly3" ? 1 : 3;
        add("bad_keys", {family, keys, 256, 0.75, by_effort(1000, 10'000, 50'000)});
        add("bad_keys", {family, keys, large, 0.75, by_effort(600, 450, 6000) / share});
      }
    }
  }

  run_settings settings_;
  family_choice named_;
  plan steps_;
};

}  // namespace

plan linear_probing_report_steps(const run_settings& settings) { return report_planner(settings).all_steps(); }

plan family_probe_report_steps(const family_choice& named, const run_settings& settings) {
  return report_planner(settings, named).steps_for_named();
}

}  // namespace kwise
