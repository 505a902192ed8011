// What released versions promise of the command. A later release adds lines to the files here, and removes none.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <fstream>
#include <iterator>
#include <kwise/word_stream.hpp>
#include <nlohmann/json.hpp>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/catalog/worst_case_catalog.hpp"
#include "cli/testing/command_run.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

using words = std::vector<std::string>;

std::vector<words> promised(const std::string& file) {
  std::ifstream text(KWISE_SOURCE_DIR "/cli/released/" + file);
  std::vector<words> lines;
  for (std::string line; std::getline(text, line);) {
    std::istringstream rest(line);
    if (!line.starts_with('#'))
      lines.emplace_back(std::istream_iterator<std::string>(rest), std::istream_iterator<std::string>());
  }
  EXPECT_FALSE(lines.empty()) << file;
  return lines;
}

TEST(released, each_command_takes_its_flags_and_its_arguments_in_their_order) {
  for (const words& line : promised("flags.txt")) {
    const std::string help = command_run({line[0], "--help"}).out.str();
    std::size_t last_argument = 0;
    for (std::string name : std::span(line).subspan(1)) {
      const bool takes_value = name.ends_with('=');
      if (takes_value) name.pop_back();
      const std::size_t place = help.find("\n  " + name + " ");
      ASSERT_NE(place, std::string::npos) << line[0] << " has lost " << name;
      if (name.starts_with("--")) {
        EXPECT_EQ(help[place + name.size() + 4] != ' ', takes_value) << line[0] << ' ' << name;
      } else {
        EXPECT_GT(place, std::exchange(last_argument, place)) << line[0] << ' ' << name;
      }
    }
  }
}

TEST(released, each_command_exits_with_its_codes) {
  const scratch_folder scratch;
  for (words line : promised("exit_codes.txt")) {
    for (std::string& word : line) {
      if (word.starts_with("./")) word = (scratch.path() / word.substr(2)).string();
      if (word.starts_with("source/")) word.replace(0, 6, KWISE_SOURCE_DIR);
    }
    const command_run ran({line.begin() + 1, line.end()});
    EXPECT_EQ(static_cast<int>(ran.code), std::stoi(line[0])) << testing::PrintToString(line) << ran.err.str();
  }
}

TEST(released, the_catalog_has_its_names) {
  const auto listed = nlohmann::json::parse(command_run({"list", "--json"}).out.str());
  for (const words& line : promised("names.txt")) {
    words names;
    for (const auto& entry : listed.at(line[0])) names.push_back(entry.at("name"));
    EXPECT_THAT(names, testing::IsSupersetOf(line.begin() + 1, line.end()));
  }
}

/// Stands for the values of three draws: on corner keys, on keys of every width, and on strings of many lengths.
std::string digest_of_values(const std::string& name, std::uint64_t seed) {
  std::uint64_t digest = 0;
  const auto add = [&](std::uint64_t value) { digest = (std::rotl(digest, 23) ^ value) * 0x9e3779b97f4a7c15; };
  word_stream draws(seed);
  word_stream keys(0);
  for (int draw = 0; draw < 3; ++draw) {
    if (const worst_case_entry* const built = find_worst_case(name)) {
      const worst_case_instance instance = draw_instance(*built, 256, draws);
      std::ranges::for_each(instance.stored_values, add);
      add(instance.query_value);
      continue;
    }
    const family_entry* const family = find_family(name);
    if (family == nullptr) return "no such family";
    const any_function function = family->draw(draws);
    const std::uint64_t largest = family->spec.max_key;
    for (const std::uint64_t key : {std::uint64_t{0}, std::uint64_t{1}, largest - 1, largest}) add(function(key));
    for (unsigned shift = 0; shift < 64 * 16; ++shift) add(function(std::min(keys() >> shift % 64, largest)));
    for (std::string text; text.size() < 300; text += static_cast<char>(keys())) add(function(text));
  }
  return fmt::format("{:016x}", digest);
}

TEST(released, a_seed_gives_each_family_its_values) {
  for (const words& line : promised("values.txt")) {
    EXPECT_EQ(line[0] + ' ' + digest_of_values(line[0], 1) + ' ' + digest_of_values(line[0], ~std::uint64_t{0}),
              line[0] + ' ' + line[1] + ' ' + line[2]);
  }
}

}  // namespace
}  // namespace kwise::cli
