#include "cli/stress_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "baselines/catalog/worst_case_catalog.hpp"
#include "baselines/subjects/family_subject.hpp"
#include "bench/keys/key_file_text.hpp"
#include "bench/stress/stress.hpp"
#include "cli/one_family.hpp"
#include "cli/run_plan.hpp"
#include "reports/results/results_json.hpp"
#include "reports/sections/stress_summary.hpp"
#include "reports/views/wrapping.hpp"
#include "support/files.hpp"
#include "support/numbers.hpp"

namespace kwise::cli {
namespace {

class stress_command final : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"stress", "Search for keys that make a hash or a table slow, whatever its seed",
            "kwise stress fxhash2 --out keys.txt\n  kwise stress --table absl"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> all{
        {"FAMILY", "NAME|FILE", "A name from 'kwise list', or your own .c or .cc file or shared library", &family_},
        {"--table", "TABLE", "In place of FAMILY: absl, boost, std or a registered table, with its own hash", &table_},
        subject_.home_flag(),
        {"--slots", "M", "The table's size (default 2^16, or less for a narrow hash or a program)", &slots_},
        {"--load", "A", "Keys per slot (default 0.75)", &load_},
        {"--limit", "X", "Exit 1 if some keys cost X times what random keys do (default 2)", &limit_},
        {"--key-type", "int|text", "Search integers or strings (default int, unless the hash is for strings)",
         &key_type_},
        {"--out", "KEYS.txt", "Write the costliest keys there, as --keys reads them", &out_}};
    std::ranges::move(subject_.flags(), std::back_inserter(all));
    return all;
  }

  exit_code run(const common_flags& common, const console& io) override {
    if (family_.has_value() == table_.has_value())
      throw input_error(
          "name either a FAMILY or a --table, as in 'kwise stress fxhash2' or 'kwise stress --table absl'");
    if (out_) require_room_for(*out_);
    stress_request request{.settings = common.settings};
    if (slots_) request.slots = parse_count(*slots_, "--slots");
    if (load_) request.load = parse_real(*load_, "--load");
    if (limit_) request.limit = parse_real(*limit_, "--limit");
    const search search_keys = table_ ? table_search(request) : family_search(request);

    key_list worst;
    const plan steps{{"searching for keys", 5 * request.work() * static_cast<double>(request.slots) / 0x1p16,
                      [&](recorder& sink) { worst = search_keys(request, sink); }}};
    const results_file file = run_plan(steps, common.settings, io);
    io.out << (common.json ? to_json(file) : stress_summary(selection(file.results)));
    if (!file.context.complete) return exit_code::interrupted;
    if (out_) save(worst, common.json ? io.err : io.out);
    return selection(file.results).where({{"verdict", "confirmed"}}).empty() ? exit_code::fine : exit_code::failed;
  }

 private:
  using search = std::function<key_list(const stress_request&, recorder&)>;

  /// Before the search, so that its result is not lost.
  static void require_room_for(const std::filesystem::path& path) {
    std::error_code ignored;
    if (!path.has_filename() || std::filesystem::is_directory(path, ignored))
      throw input_error(fmt::format("--out needs the name of a file, not '{}'", path.string()));
    require_writable_folder(path.has_parent_path() ? path.parent_path() : ".");
  }

  [[nodiscard]] bool wants_strings(bool by_default) const {
    if (key_type_ && *key_type_ != "int" && *key_type_ != "text")
      throw input_error(fmt::format("--key-type must be int or text, not '{}'", *key_type_));
    return key_type_ ? *key_type_ == "text" : by_default;
  }

  [[nodiscard]] search table_search(stress_request& request) const {
    if (subject_.any_given())
      throw input_error("a --table has its own hash; leave out --home and the flags that describe a hash");
    request.strings = wants_strings(false);
    return std::bind_front(stress_table, *table_);
  }

  [[nodiscard]] search family_search(stress_request& request) const {
    if (!subject_.names_a_program() && find_worst_case(*family_) != nullptr)
      throw input_error(fmt::format("{0} comes with the keys that hurt it; run 'kwise probes {0}'", *family_));
    const one_family family = choose_one(subject_, *family_);
    const subject_spec spec = (family.own ? family.own->box : family_subject(family.counted))->spec();
    const family_entry* const listed = subject_.names_a_program() ? nullptr : find_family(*family_);
    const std::optional<length_range> lengths = subject_.options().key_bytes;
    request.strings = wants_strings(!spec.takes_integers || lengths || (listed != nullptr && listed->is_for_strings));
    request.lengths = lengths.value_or(length_range{});
    if (request.lengths.min > request.lengths.max)
      throw input_error("--key-bytes must be MIN:MAX, with MIN at most MAX");
    if (!slots_) request.slots = default_stress_slots(spec, request);
    return [family](const stress_request& asked, recorder& sink) {
      return family.own ? stress_family(*family.own, asked, sink) : stress_family(family.counted, asked, sink);
    };
  }

  void save(const key_list& keys, std::ostream& stream) const {
    const key_file_text text = to_key_file(keys);
    write_file(*out_, text.lines);
    stream << wrapped(fmt::format("The costliest keys are in {}: give it to --keys{}.", *out_,
                                  text.needs_hex_flag ? ", with --key-type hex" : ""));
  }

  std::optional<std::string> family_, table_, slots_, load_, limit_, key_type_, out_;
  subject_flags subject_;
};

}  // namespace

std::unique_ptr<command> make_stress_command() { return std::make_unique<stress_command>(); }

}  // namespace kwise::cli
