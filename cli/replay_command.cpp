#include "cli/replay_command.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

#include "baselines/subjects/open_subject.hpp"
#include "cli/check_progress.hpp"
#include "cli/subject_flags.hpp"
#include "props/check/check_json.hpp"
#include "reports/views/text_views.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

class replay_command final : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"replay", "Count a saved witness's event again, on new draws", "kwise replay witness.json my_hash.c"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> all{
        {"WITNESS", "", "A file from kwise check --witness", &path_},
        {"FAMILY", "", "The subject to run; needed unless the witness is about a catalog family", &family_}};
    for (const flag& each : subject_.flags()) all.push_back(each);
    return all;
  }

  exit_code run(const common_flags& common, const console& io) override {
    constexpr std::uint64_t largest_file = 16 << 20;
    const check::witness_file file = check::parse_witness_file(read_text(path_, largest_file), path_);
    const check::subject_origin origin = family_ ? check::origin_of(*family_, subject_.names_a_program()) : file.origin;
    const auto box = family_ ? subject_.open(*family_, file.shape) : open_recorded_subject(file, io);
    const check::outcome checked = [&] {
      check_progress shown(io.err, "");
      check::options chosen = check::options_for(common.settings);
      chosen.meter = &shown.meter();
      return check::replay(*box, file.claimed, file.shown, chosen);
    }();
    io.out << (common.json ? check::to_json(checked, origin) : check::describe(checked));
    return checked.found == check::verdict::refuted ? exit_code::failed : exit_code::fine;
  }

 private:
  /// A witness may come from anyone. Only kwise's own families run on its word.
  [[nodiscard]] std::shared_ptr<const subject> open_recorded_subject(const check::witness_file& file,
                                                                     const console& io) const {
    const std::string name = printable(file.subject_name);
    if (subject_.names_a_program())
      throw input_error("--exec needs the program, as in: kwise replay WITNESS --exec PROGRAM");
    if (file.origin == check::subject_origin::catalog) {
      if (find_family(file.subject_name) == nullptr) throw unknown_name("family", name, all_family_names());
      return subject_.open(file.subject_name, file.shape);
    }
    const bool is_program = file.origin == check::subject_origin::program;
    const bool can_ask = &io.err == &std::cerr && isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
    if (can_ask && name == file.subject_name) {
      io.err << fmt::format("The witness is about '{}'. Replaying runs that code. Run it? [y/N] ", name) << std::flush;
      std::string answer;
      std::getline(std::cin, answer);
      const subject_options shape = subject_.options(file.shape);
      if (answer == "y" || answer == "yes")
        return is_program ? program_subject(name, shape) : file_subject(name, shape);
    }
    throw input_error(
        fmt::format("the witness is about '{}', but kwise runs no code that only a file points to; name the "
                    "subject yourself: kwise replay {} {}",
                    name, printable(path_), is_program ? "--exec PROGRAM" : "FAMILY"));
  }

  std::string path_;
  std::optional<std::string> family_;
  subject_flags subject_;
};

}  // namespace

std::unique_ptr<command> make_replay_command() { return std::make_unique<replay_command>(); }

}  // namespace kwise::cli
