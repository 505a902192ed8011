#include "props/tables/model/dictionary_model.hpp"

#include <rapidcheck.h>
#include <rapidcheck/state.h>

#include <array>
#include <map>
#include <ranges>
#include <sstream>

#include "support/counting_allocator.hpp"

namespace kwise::model {
namespace {

using number_map = std::map<int, int>;

enum class action : std::uint8_t { assign, emplace, emplace_many, erase, find, sweep, resize, move, audit, clear };

constexpr std::array action_names{"assign", "emplace", "emplace_many", "erase", "find",
                                  "sweep",  "resize",  "move",         "audit", "clear"};

std::optional<int> value_in(const number_map& map, int key) {
  return map.contains(key) ? std::optional(map.at(key)) : std::nullopt;
}

void audit(const number_map& map, const any_dictionary& table) {
  number_pairs elements = table.elements();
  std::ranges::sort(elements);
  RC_ASSERT(elements == number_pairs(map.begin(), map.end()));
  for (int key = 0; key < key_count; ++key) {
    if (table.find(key) != value_in(map, key)) RC_FAIL("wrong answer for key " + std::to_string(key));
  }
}

struct table_command : rc::state::Command<number_map, any_dictionary> {
  static constexpr int many = 12;

  table_command(action what, int key, int value, revisits sweeps)
      : what(what), key(key), value(value), sweeps(sweeps) {}

  [[nodiscard]] int divisor() const { return 2 + key % 4; }

  void apply(number_map& map) const override {
    if (what == action::assign) map.insert_or_assign(key, value);
    if (what == action::emplace) map.try_emplace(key, value);
    for (int i = 0; what == action::emplace_many && i < many; ++i) map.try_emplace((key + i) % key_count, value);
    if (what == action::erase) map.erase(key);
    if (what == action::sweep) std::erase_if(map, [this](const auto& pair) { return pair.first % divisor() == 0; });
    if (what == action::clear) map.clear();
  }

  void run(const number_map& before, any_dictionary& table) const override {
    const bool is_new = !before.contains(key);
    switch (what) {
      case action::assign: RC_ASSERT(table.insert_or_assign(key, value) == std::pair(value, is_new)); break;
      case action::emplace:
        RC_ASSERT(table.try_emplace(key, value) == std::pair(value_in(before, key).value_or(value), is_new));
        break;
      case action::emplace_many:
        for (int i = 0; i < many; ++i) table.try_emplace((key + i) % key_count, value);
        break;
      case action::erase: RC_ASSERT(table.erase(key) == before.count(key)); break;
      case action::find: RC_ASSERT(table.find(key) == value_in(before, key)); break;
      case action::sweep: {
        std::vector<int> met = table.erase_multiples_of(divisor());
        std::ranges::sort(met);
        if (sweeps == revisits::allowed) met.erase(std::unique(met.begin(), met.end()), met.end());
        RC_ASSERT(std::ranges::equal(met, std::views::keys(before)));
        break;
      }
      case action::resize: table.resize(static_cast<std::size_t>(key), 0.5F * static_cast<float>(1 + value % 4)); break;
      case action::move: RC_ASSERT(table.move_away_and_back()); break;
      case action::audit: audit(before, table); break;
      case action::clear: table.clear(); break;
    }
  }

  void show(std::ostream& out) const override {
    out << action_names.at(static_cast<std::size_t>(what)) << '(' << key << ", " << value << ')';
  }

  action what;
  int key;
  int value;
  revisits sweeps;
};

using command_pointer = std::shared_ptr<const table_command::CommandType>;

rc::Gen<command_pointer> any_command(revisits sweeps) {
  using enum action;
  // How often an action stands here is its weight.
  static constexpr std::array mix{find,  find,  assign, assign, assign, assign, emplace, emplace, emplace, emplace_many,
                                  erase, erase, erase,  erase,  erase,  erase,  sweep,   resize,  move,    audit};
  constexpr int values = 100;
  constexpr int choices = 3 * static_cast<int>(mix.size()) + 1;
  return rc::gen::map(
      rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, choices * key_count * values)), [sweeps](int n) {
        const int choice = n % choices;
        const action what = choice == choices - 1 ? clear : mix.at(static_cast<std::size_t>(choice) % mix.size());
        return command_pointer(
            std::make_shared<table_command>(what, n / choices % key_count, n / choices / key_count, sweeps));
      });
}

}  // namespace

std::optional<std::string> difference_from_std_map(std::span<const subject> tables, hashing mode, revisits sweeps) {
  std::string running;
  // `rc::check` would print the outcome itself.
  const rc::detail::TestResult outcome = rc::detail::checkTestable([&] {
    const auto commands =
        *rc::state::gen::commands(number_map(), [sweeps](const number_map& /*map*/) { return any_command(sweeps); });
    const auto seed = *rc::gen::arbitrary<std::uint64_t>();
    number_map end;
    rc::state::applyAll(commands, end);
    for (const subject& each : tables) {
      try {
        const std::size_t bytes_before = thread_allocations.live_bytes;
        auto table = each.make(mode, seed);
        rc::state::runAll(commands, number_map(), *table);
        RC_ASSERT(table->size() == end.size());
        audit(end, *table);
        table.reset();
        RC_ASSERT(thread_allocations.live_bytes == bytes_before);
      } catch (...) {
        running = each.name;
        throw;
      }
    }
  });
  if (outcome.is<rc::detail::SuccessResult>()) return std::nullopt;
  std::ostringstream text;
  text << "table '" << running << "' differs: ";
  rc::detail::printResultMessage(outcome, text);
  return text.str();
}

}  // namespace kwise::model
