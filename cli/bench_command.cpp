#include "cli/bench_command.hpp"

#include "bench/timing/bench_request.hpp"
#include "cli/key_flags.hpp"
#include "cli/run_plan.hpp"
#include "cli/shard_flag.hpp"
#include "cli/subject_flags.hpp"
#include "reports/results/results_json.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/time_by_size.hpp"
#include "reports/sections/time_tables.hpp"
#include "reports/views/text_views.hpp"
#include "reports/views/wrapping.hpp"
#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise::cli {
namespace {

/// One size, or "SMALLEST..LARGEST" for a sweep.
std::vector<std::size_t> parse_bench_sizes(const std::string& text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string::npos) return {parse_count(text, "--size")};
  const std::size_t smallest = parse_count(text.substr(0, dots), "--size");
  const std::size_t largest = parse_count(text.substr(dots + 2), "--size");
  if (smallest == 0 || smallest >= largest)
    throw input_error("a range of sizes must rise from 1 or more, as in 2^10..2^20");
  return sweep_sizes(smallest, largest);
}

class bench_command : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"bench", "Time tables and families beside absl::flat_hash_map",
            "kwise bench --table flat,absl --family poly2,poly5 --keys dense --slots 2^16 --op hit,miss"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> declared{
        {"--table", "TABLE,...",
         "Tables and peers (default the registered ones, or flat and boost); Abseil with its own hash always runs",
         &tables_},
        {"--family", "FAMILY,...",
         "Families, or your own .c or .cc files or shared libraries (default multiply-add-shift, poly2 to poly5)",
         &families_},
        {"--op", "OP,...", "Operations (default hash, insert, hit, miss, erase); 'kwise list' names them",
         &operations_},
        {"--size", "N,...", "Keys in a table that grows from empty; or a sweep, as in 2^10..2^20", &sizes_},
        {"--slots", "M,...", "Slots in a table of fixed size, a power of two", &slots_},
        {"--load", "A,...", "Its load (default 0.6, or all the keys of a file)", &loads_},
        {"--large-values", "", "Store values of 128 bytes, not 8", &large_values_}};
    for (flag& each : keys_.flags("The keys (default random)")) declared.push_back(std::move(each));
    for (flag& each : subject_.flags()) declared.push_back(std::move(each));
    declared.push_back(subject_.home_flag());
    return shard_.after(help().name, std::move(declared));
  }

  exit_code run(const common_flags& common, const console& io) override {
    if (shard_.choice() && !common.json) io.err << "Note: to merge this shard later, add --json and keep the output.\n";
    bench_request request{.tables = split_at_commas(tables_),
                          .families = subject_.choose(families_),
                          .values = large_values_ ? value_size::large : value_size::word,
                          .settings = common.settings};
    for (const std::string& name : split_at_commas(operations_)) request.operations.push_back(parse_operation(name));
    for (const std::string& text : split_at_commas(slots_)) request.slots.push_back(parse_count(text, "--slots"));
    for (const std::string& text : split_at_commas(loads_)) request.loads.push_back(parse_real(text, "--load"));
    for (const std::string& text : split_at_commas(sizes_)) {
      for (const std::size_t size : parse_bench_sizes(text)) request.sizes.push_back(size);
    }
    request.keys = keys_.sources(io.err);

    plan steps = bench_steps(std::move(request));
    // Each size is timed beside Abseil, so it can go to any shard. Its machine's caches are measured with it.
    for (step& each : steps) {
      if (each.caches == cache_role::none) each.caches = cache_role::reads;
    }
    const results_file file = shard_.run(steps, common.settings, io);
    if (common.json) {
      io.out << to_json(file);
    } else {
      bool is_resolved = true;
      for (const auto make_sections : {hashing_sections, time_by_size_sections}) {
        for (const section& each : make_sections(selection(file.results))) {
          io.out << to_terminal(each) << '\n';
          is_resolved &= !leaves_unresolved(each);
        }
      }
      if (!is_resolved) io.out << wrapped(remedy_for_unresolved);
    }
    return exit_code_of(file);
  }

 private:
  std::vector<std::string> tables_;
  std::vector<std::string> families_;
  std::vector<std::string> operations_;
  std::vector<std::string> sizes_;
  std::vector<std::string> slots_;
  std::vector<std::string> loads_;
  bool large_values_ = false;
  key_flags keys_;
  subject_flags subject_;
  shard_flag shard_;
};

}  // namespace

std::unique_ptr<command> make_bench_command() { return std::make_unique<bench_command>(); }

}  // namespace kwise::cli
