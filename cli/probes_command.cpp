#include "cli/probes_command.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/probes/family_probes.hpp"
#include "bench/probes/table_probes.hpp"
#include "bench/probes/worst_case_probes.hpp"
#include "cli/key_flags.hpp"
#include "cli/one_family.hpp"
#include "cli/run_plan.hpp"
#include "reports/results/results_json.hpp"
#include "reports/sections/probe_summary.hpp"
#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise::cli {
namespace {

class probes_command final : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"probes", "Count a table's probes over many draws of a family, beside a random function's",
            "kwise probes multiply-shift --keys dense --slots 2^16"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> all{
        {"FAMILY", "NAME|FILE", "A name from 'kwise list', or your own .c or .cc file or shared library", &family_},
        {"--table", "TABLE", "A table from 'kwise list' (default flat: linear probing)", &table_},
        subject_.home_flag(),
        {"--slots", "M", "The table's size (default 2^16, or to fit a file; worst2 to worst4 sweep)", &slots_},
        {"--load", "A", "Keys per slot (default 0.5, or all the keys of a file)", &load_},
        {"--draws", "D", "How many functions to draw (default: by size and --effort)", &draws_},
        {"--plain", "", "Average plain draws even where a better estimator is known", &plain_}};
    std::ranges::move(keys_.flags("The keys to store (default random)"), std::back_inserter(all));
    std::ranges::move(subject_.flags(), std::back_inserter(all));
    return all;
  }

  exit_code run(const common_flags& common, const console& io) override {
    probe_request request{.table = table_.value_or("flat"),
                          .settings = common.settings,
                          .estimator = plain_ ? mean_estimator::plain : mean_estimator::best_known};
    if (slots_) request.slots = parse_count(*slots_, "--slots");
    if (load_) request.load = parse_real(*load_, "--load");
    if (draws_) request.draws = parse_count(*draws_, "--draws");
    request.keys = keys_.source(io.err);

    const worst_case_entry* const worst = subject_.names_a_program() ? nullptr : find_worst_case(family_);
    const plan steps = worst != nullptr ? steps_for(*worst, request) : steps_for(request);
    const results_file file = run_plan(steps, common.settings, io);
    if (common.json) {
      io.out << to_json(file);
    } else {
      if (worst != nullptr)
        io.out << fmt::format("{} is {} and {}.\n", worst->name, to_string(worst->claimed), worst->summary);
      io.out << probe_summary(selection(file.results));
    }
    return exit_code_of(file);
  }

 private:
  [[nodiscard]] plan steps_for(probe_request request) const {
    std::vector<std::string> worst_names;
    for (const worst_case_entry& worst : worst_case_catalog()) worst_names.emplace_back(worst.name);
    const one_family family = choose_one(subject_, family_, worst_names);
    request.family = family.counted;
    const bool is_stretched = family.own && family.own->box->spec().max_value != family.counted.spec.max_value;
    // The draws follow the name, so a family that is only cut to its top bits keeps it, and with it its draws.
    const bool is_listed = !subject_.names_a_program() && find_family(family_) != nullptr;
    if (is_listed && !is_stretched && !subject_.options().bits) request.family.name = family_;
    if (!request.keys) request.keys = generated_keys("random");
    plan steps = request.table == "flat" ? family_probe_steps(request) : table_probe_steps(request);
    if (is_stretched)
      steps.push_back({"notes", 0, [family](recorder& sink) { sink.note(family.own->notes().front()); }});
    return steps;
  }

  [[nodiscard]] plan steps_for(const worst_case_entry& worst, const probe_request& request) const {
    const auto refuse = [&](std::string_view fact, std::string_view flag_name) {
      throw input_error(fmt::format("{} {}; leave out {}", worst.name, fact, flag_name));
    };
    if (request.keys) refuse("is defined on its own keys", "--keys");
    if (request.table != "flat") refuse("is built against linear probing", "--table");
    if (request.load && *request.load != worst.load) refuse(fmt::format("is defined at load {}", worst.load), "--load");
    if (subject_.any_given()) refuse("has no keys, values or seed to describe", "the flags that describe a hash");
    return worst_case_steps({&worst, request.slots, request.draws, request.settings, request.estimator});
  }

  std::string family_;
  std::optional<std::string> table_;
  std::optional<std::string> slots_;
  std::optional<std::string> load_;
  std::optional<std::string> draws_;
  bool plain_ = false;
  key_flags keys_;
  subject_flags subject_;
};

}  // namespace

std::unique_ptr<command> make_probes_command() { return std::make_unique<probes_command>(); }

}  // namespace kwise::cli
