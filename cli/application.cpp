#include "cli/application.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>
#include <new>

#include "bench/gate/own_benchmarks.hpp"
#include "bench/stress/table_worker.hpp"
#include "cli/commands.hpp"
#include "generated/build_info.hpp"
#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise::cli {
namespace {

void add_flag(CLI::App& parser, const flag& declared) {
  if (bool* const* on = std::get_if<bool*>(&declared.target)) {
    parser.add_flag(declared.name, **on, declared.help);
    return;
  }
  CLI::Option* const option =
      parser.add_option(declared.name)->description(declared.help)->type_name(declared.value_name);
  if (auto* const* required = std::get_if<std::string*>(&declared.target)) {
    option->required()->each([target = *required](const std::string& value) { *target = value; });
  } else if (auto* const* optional = std::get_if<std::optional<std::string>*>(&declared.target)) {
    option->each([target = *optional](const std::string& value) { *target = value; });
  } else {
    auto* const values = std::get<std::vector<std::string>*>(declared.target);
    option->take_all()->each([values](const std::string& value) { values->push_back(value); });
    if (!declared.name.starts_with('-')) option->expected(0, CLI::detail::expected_max_vector_size)->allow_extra_args();
  }
}

/// Suggests the nearest command or flag, where the parser would only say that an argument was not expected.
void reject_unknown_arguments(const CLI::App& parser) {
  for (const CLI::App* chosen : parser.get_subcommands()) reject_unknown_arguments(*chosen);
  std::vector<std::string> unknown = parser.remaining();
  std::erase(unknown, "--");
  if (unknown.empty()) return;
  std::vector<std::string> known;
  if (unknown[0].starts_with('-')) {
    for (const CLI::Option* option : parser.get_options()) {
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    throw unknown_name("flag", unknown[0].substr(0, unknown[0].find('=')), known);
  }
  for (const CLI::App* each : parser.get_subcommands({})) known.push_back(each->get_name());
  if (!known.empty()) throw unknown_name("command", unknown[0], known);
  throw input_error("unexpected argument '" + unknown[0] + "'; see 'kwise " + parser.get_name() + " --help'");
}

exit_code parse_and_run(std::vector<std::string> arguments, const console& io) {
  if (asks_for_own_benchmarks(arguments)) {
    run_own_benchmarks(std::move(arguments));
    return exit_code::fine;
  }
  CLI::App parser("kwise: benchmarks and property tests for hashing with limited independence", "kwise");
  parser.set_version_flag("--version", "kwise " KWISE_VERSION);
  parser.allow_extras()->require_subcommand(0, 1);

  common_flags common;
  std::optional<std::string> seed;
  std::optional<std::string> effort_name;
  const auto commands = all_commands();
  for (const auto& each : commands) {
    const command_help help = each->help();
    CLI::App& subparser = *parser.add_subcommand(help.name, help.summary)->footer("Example:\n  " + help.example);
    for (const flag& declared : each->flags()) add_flag(subparser, declared);
    add_flag(subparser, {"--seed", "N", "Where every random choice comes from (default 1)", &seed});
    add_flag(subparser, {"--effort", "LEVEL", "How long to measure: quick, default or full", &effort_name});
    add_flag(subparser, {"--json", "", "Print one JSON document", &common.json});
  }

  try {
    std::ranges::reverse(arguments);  // the order that CLI11 takes
    parser.parse(arguments);
  } catch (const CLI::ParseError& error) {
    return parser.exit(error, io.out, io.err) == 0 ? exit_code::fine : exit_code::bad_input;
  }
  reject_unknown_arguments(parser);
  if (seed) common.settings.seed = parse_count(*seed, "--seed");
  if (effort_name) common.settings.level = parse_effort(*effort_name);

  for (const auto& each : commands) {
    if (parser.got_subcommand(each->help().name)) return each->run(common, io);
  }
  io.err << parser.help();
  return exit_code::bad_input;
}

}  // namespace

exit_code run_application(std::vector<std::string> arguments, const console& io) {
  try {
    const exit_code code = parse_and_run(std::move(arguments), io);
    if (!io.out.flush()) throw input_error("cannot write to standard output; check the disk or the pipe");
    return code;
  } catch (const interrupted&) {
    io.err << "kwise: interrupted\n";
    return exit_code::interrupted;
  } catch (const std::bad_alloc&) {
    io.err << "kwise: out of memory; choose a smaller size or a lower --effort\n";
  } catch (const std::exception& error) {
    io.err << "kwise: " << error.what() << '\n';
  }
  return exit_code::bad_input;
}

int run_main(std::vector<std::string> arguments) {
  offer_table_workers(arguments);
  return static_cast<int>(run_application(std::move(arguments), {std::cout, std::cerr}));
}

}  // namespace kwise::cli
