#include "cli/check_command.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "baselines/catalog/worst_case_catalog.hpp"
#include "baselines/subjects/family_subject.hpp"
#include "cli/check_progress.hpp"
#include "cli/key_flags.hpp"
#include "cli/run_plan.hpp"
#include "cli/subject_flags.hpp"
#include "props/check/check_json.hpp"
#include "props/check/verdict_matrix_steps.hpp"
#include "props/read/open_reader.hpp"
#include "reports/results/results_json.hpp"
#include "reports/sections/verdict_matrix.hpp"
#include "reports/views/text_views.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

class check_command final : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"check", "Prove or refute an independence claim; checking your own file runs its code",
            "kwise check my_hash.c --claim 4-independent --witness witness.json"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> all{
        {"FAMILY", "", "A catalog name, a .c or .cc file, a shared library or, with --exec, a program", &family_},
        {"--claim", "CLAIM",
         "K-independent (K from 1 to 8), universal, C-universal, almost-universal, xor-universal, delta-universal or "
         "min-wise; without it, a profile",
         &claim_},
        {"--epsilon", "E", "The bound of the last four: a number, or a formula in n, the longer key's bytes",
         &epsilon_},
        {"--require-proof", "", "Exit with code 1 unless the claim is proved", &require_proof_},
        {"--black-box", "", "Do not read the source or the library's constants", &black_box_},
        {"--no-stored-pairs", "", "Do not try the published suspects", &no_stored_pairs_},
        {"--witness", "FILE", "Save the witness, for kwise replay", &witness_path_},
        {"--all", "", "Check every catalog family at its declared claim and one above", &all_}};
    for (const auto& more : {keys_.flags("Suspect keys, to try first"), subject_.flags()})
      all.insert(all.end(), more.begin(), more.end());
    return all;
  }

  exit_code run(const common_flags& common, const console& io) override {
    if (all_) return check_catalog(common, io);
    require_checkable_family();
    if (!claim_ && (epsilon_ || require_proof_))
      throw input_error(
          fmt::format("{} is about a claim; name one with --claim", epsilon_ ? "--epsilon" : "--require-proof"));
    const std::optional<claim> claimed = claim_ ? std::optional(check::parse_claim(*claim_, epsilon_)) : std::nullopt;
    if (witness_path_) require_witness_path();
    const auto suspects = keys_.source(io.err);
    const auto box = subject_.open(*family_);
    check::options chosen = check::options_for(common.settings);
    if (suspects) chosen.suspects = suspects_from(*suspects, box->spec(), chosen.seed, io);
    chosen.stored_pairs = !no_stored_pairs_;
    if (!black_box_ && origin() == check::subject_origin::file)
      chosen.reader = read::open_reader(*family_, *box, chosen.seed);
    chosen.command = "kwise check " + subject_.as_typed(*family_);
    const auto with_progress = [&](auto run_check) {
      check_progress shown(io.err, advice_on_slowness(box->spec(), common.settings.level));
      chosen.meter = &shown.meter();
      return run_check();
    };

    if (!claimed) {
      const check::profile found = with_progress([&] { return check::run_profile(*box, chosen); });
      io.out << (common.json ? check::to_json(found, origin()) : check::describe(found));
      save_witness(found.falls ? &*found.falls : nullptr, io);
      return exit_code::fine;
    }
    const check::outcome checked = with_progress([&] { return check::run(*box, *claimed, chosen); });
    const bool refuted = checked.found == check::verdict::refuted;
    io.out << (common.json ? check::to_json(checked, origin()) : check::describe(checked));
    save_witness(refuted ? &checked : nullptr, io);
    const bool lacks_proof = require_proof_ && checked.found == check::verdict::not_refuted;
    if (lacks_proof) io.err << "The claim was not proved, as --require-proof demands.\n";
    return refuted || lacks_proof ? exit_code::failed : exit_code::fine;
  }

 private:
  [[nodiscard]] check::subject_origin origin() const { return check::origin_of(*family_, subject_.names_a_program()); }

  [[nodiscard]] std::string advice_on_slowness(const subject_spec& spec, effort level) const {
    if (level != effort::standard || origin() != check::subject_origin::file) return "";
    return fmt::format("This hash is slow to check. {}--effort quick does a fifth of the work.",
                       spec.has_setup ? "" : "If it works on the seed in every call, move that into kwise_setup. ");
  }

  void require_checkable_family() const {
    if (!family_)
      throw input_error("name a FAMILY or your own .c file to check, or give --all; 'kwise list' shows the families");
    const worst_case_entry* const worst = subject_.names_a_program() ? nullptr : find_worst_case(*family_);
    if (worst == nullptr) return;
    throw input_error(
        fmt::format("{0} is defined on one key set only, so there are no other keys for the checker to search. That it "
                    "is {1} is proved "
                    "by its own tests ('./run test'); 'kwise probes {0}' shows what it costs",
                    worst->name, to_string(worst->claimed)));
  }

  void require_witness_path() const {
    const std::filesystem::path path = *witness_path_;
    std::error_code ignored;
    if (!path.has_filename() || std::filesystem::is_directory(path, ignored))
      throw input_error("--witness needs the name of a file");
    if (std::filesystem::equivalent(path, *family_, ignored))
      throw input_error("--witness would overwrite the subject; name another file");
    require_writable_folder(std::filesystem::absolute(path).parent_path());
  }

  void save_witness(const check::outcome* refuted, const console& io) const {
    if (!witness_path_) return;
    if (refuted != nullptr) write_file(*witness_path_, check::to_json(*refuted, origin()));
    io.err << (refuted != nullptr ? "Saved the witness to " : "There is no witness, so nothing was written to ")
           << printable(*witness_path_) << '\n';
  }

  static std::vector<subject_key> suspects_from(const key_source& source, const subject_spec& spec, std::uint64_t seed,
                                                const console& io) {
    constexpr std::size_t most_suspects = std::size_t{1} << 18;
    const std::size_t count = source.size().value_or(std::min<std::uint64_t>(spec.max_key, 255) + 1);
    if (count > most_suspects)
      io.err << fmt::format("Trying the first {} of the {} suspect keys.\n", most_suspects, count);
    const key_list keys =
        source.take_stored(std::min(count, most_suspects), spec.max_key, word_stream(seed).fork("suspects"));
    return std::visit([](const auto& list) { return std::vector<subject_key>(list.begin(), list.end()); }, keys);
  }

  exit_code check_catalog(const common_flags& common, const console& io) const {
    const subject_options shape = subject_.options();
    if (family_ || claim_ || epsilon_ || require_proof_ || no_stored_pairs_ || shape.signs || witness_path_ ||
        subject_.names_a_program() || shape.declares_seeds() || shape.modulus || keys_.source(io.err)) {
      throw input_error(
          "--all checks the whole catalog at its own claims; of the other flags it takes only those that narrow "
          "keys or values, such as --out-bits");
    }
    const results_file file = run_plan(verdict_matrix_steps(common.settings, shape), common.settings, io);
    const selection results(file.results);
    if (common.json) {
      io.out << to_json(file);
    } else {
      for (const section& matrix : verdict_matrix_sections(results)) {
        io.out << to_terminal(matrix.numbers) << '\n' << matrix.finding << "\n\n" << matrix.method << '\n';
      }
    }
    const bool broken = std::ranges::any_of(results.metric("refuted").where({{"role", "declared"}}),
                                            [](const result* verdict) { return verdict->value != 0; });
    return broken ? exit_code::failed : exit_code_of(file);
  }

  std::optional<std::string> family_;
  std::optional<std::string> claim_;
  std::optional<std::string> witness_path_;
  std::optional<std::string> epsilon_;
  bool all_ = false;
  bool require_proof_ = false;
  bool black_box_ = false;
  bool no_stored_pairs_ = false;
  key_flags keys_;
  subject_flags subject_;
};

}  // namespace

std::unique_ptr<command> make_check_command() { return std::make_unique<check_command>(); }

}  // namespace kwise::cli
