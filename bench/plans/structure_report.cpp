#include "bench/plans/structure_report.hpp"

#include <fmt/format.h>

#include <string>

#include "bench/probes/table_probes.hpp"
#include "bench/probes/table_size.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

struct structure_case {
  std::string table;
  std::string family;
  std::size_t slots;
  double load;
  std::size_t draws;
};

class structure_planner {
 public:
  explicit structure_planner(const run_settings& settings) : settings_(settings) {}

  plan steps() && {
    add_chain_lengths();
    add_perfect_hashing();
    add_probe_orders();
    add_run_lengths();
    return std::move(steps_);
  }

 private:
  [[nodiscard]] std::size_t sized(std::size_t quick, std::size_t standard, std::size_t full) const {
    return settings_.by_effort(quick, standard, full);
  }

  /// Consecutive keys, as on random ones every family would look alike.
  void add(const table_experiment& experiment, const structure_case& each) {
    const probe_request request{.family = *find_family(each.family),
                                .table = each.table,
                                .keys = generated_keys("dense"),
                                .slots = each.slots,
                                .load = each.load,
                                .draws = each.draws,
                                .settings = settings_};
    // Whether the table fits in memory is asked when the step runs, so that the plan is the same on every machine.
    const auto run = [request, experiment](recorder& sink) {
      plan steps;
      try {
        steps = table_probe_steps(request, experiment);
      } catch (const input_error& error) {
        sink.note(std::string("left out: ") + error.what());
      }
      for (const step& only : steps) only.run(sink);
    };
    const table_entry& table = *find_table(each.table);
    const auto keys = static_cast<std::size_t>(static_cast<double>(each.slots) * each.load);
    steps_.push_back({fmt::format("probes of '{}' under {} on dense", each.table, each.family),
                      seconds_per_table(table, {each.slots, keys}) * static_cast<double>(each.draws), run});
  }

  // Lengths are counted only so far that the draws together expect a hundred of the longest, or their interval would
  // mean little.
  void add_chain_lengths() {
    const std::size_t prime = sized(2039, 8191, 65'521);
    for (const char* family : {"random", "poly5", "tabulation", "multiply-add-shift"}) {
      add({"chain_lengths", sized(5, 6, 8)}, {"chained", family, prime, 1, sized(32, 64, 200)});
    }
  }

  void add_perfect_hashing() {
    for (std::size_t keys = 1000; keys <= sized(10'000, 100'000, 10'000'000); keys *= 10) {
      const std::size_t draws = keys >= 10'000'000 ? 4 : keys >= 1'000'000 ? 8 : sized(24, 32, 100);
      add({"perfect_hashing"}, {"fks", "poly5", keys, 1, draws});
    }
    for (const std::size_t keys : {4U, 16U, 64U, 256U}) {
      add({"perfect_hashing"}, {"quadratic", "poly5", keys, 1, sized(100, 500, 5000)});
    }
  }

  void add_probe_orders() {
    for (const char* table : {"flat", "double-hashing", "uniform-probing"}) {
      for (const double load : {0.25, 0.5, 0.625, 0.75, 0.875}) {
        add({"probe_orders"}, {table, "random", sized(1024, 8192, 32'768), load, sized(24, 32, 100)});
      }
    }
  }

  void add_run_lengths() {
    for (const char* family : {"random", "poly5", "tabulation", "multiply-add-shift"}) {
      add({"run_lengths", sized(16, 32, 64)}, {"flat", family, sized(2048, 16'384, 65'536), 0.75, sized(32, 48, 200)});
    }
  }

  run_settings settings_;
  plan steps_;
};

}  // namespace

plan structure_report_steps(const run_settings& settings) { return structure_planner(settings).steps(); }

}  // namespace kwise
