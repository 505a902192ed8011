#include "bench/probes/table_counts.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <variant>

#include "baselines/catalog/probe_counter.hpp"
#include "baselines/catalog/table_list.hpp"
#include "reports/results/recording.hpp"

namespace kwise {
namespace {

/// The tables here hold the keys' numbers, stored keys first, and this hashes the key behind a number. They probe just
/// as they would with the keys themselves, and are compiled once for integers and strings.
struct numbered_key_function {
  any_function function;
  const any_keys* keys;

  [[nodiscard]] family_spec spec() const { return function.spec(); }

  [[gnu::noinline]] std::uint64_t operator()(std::uint64_t number) const {
    if (number % 256 == 0) throw_if_interrupted();  // no table here grows or erases, where hashing must not throw
    return std::visit(
        [&](const auto& set) {
          return function(number < set.stored.size() ? set.stored[number] : set.absent[number - set.stored.size()]);
        },
        *keys);
  }
};

using key_number = std::uint32_t;

double share_of(std::uint64_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

class table_draw {
 public:
  table_draw(const table_setup& setup, const family_entry& family, word_stream& words)
      : setup_(setup), family_(family), words_(words) {
    std::visit(
        [this](const auto& set) {
          stored_ = static_cast<key_number>(set.stored.size());
          absent_ = static_cast<key_number>(set.absent.size());
        },
        *setup.keys);
  }

  template <class Named>
  table_counts count() {
    using table = typename Named::template type<key_number, std::monostate, numbered_key_function, probe_counter>;
    if constexpr (Named::layout == table_layout::perfect) {
      count_perfect<table>();
    } else {
      count_growing<table>();
    }
    return std::move(found_);
  }

 private:
  numbered_key_function draw() { return {family_.draw_for_slots(words_, setup_.slots), setup_.keys}; }

  void add(std::string_view metric, std::string_view unit, double value) {
    found_.counts.push_back({metric, unit, value});
  }

  template <class Table>
  void count_growing() {
    Table table(setup_.slots, draw(), {}, probe_counter{&tally_});
    table.max_load_factor(std::numeric_limits<float>::max());
    for (key_number key = 0; key < stored_ && tally_.probes <= setup_.work_limit; ++key) table.try_emplace(key);
    found_.was_cut_short = table.size() < stored_;
    count_searches(table);
    if constexpr (requires { table.bucket_size(0); }) {
      count_chains(table);
    } else if (setup_.longest_counted != 0) {
      std::vector<bool> is_full(setup_.slots);
      for (auto it = table.begin(); it != table.end(); ++it) is_full[table.slot_of(it)] = true;
      count_runs(is_full);
    }
  }

  template <class Table>
  void count_perfect() {
    std::vector<std::pair<key_number, std::monostate>> pairs(stored_);
    for (key_number key = 0; key < stored_; ++key) pairs[key].first = key;
    try {
      const Table table(
          pairs, [this] { return draw(); }, {}, probe_counter{&tally_});
      count_searches(table);
      const perfect_build& build = table.build();
      add("tries", "functions", static_cast<double>(build.tries));
      add("slots_per_key", "slots", share_of(build.slots, stored_));
      if (build.shared_buckets != 0) {
        add("tries_per_bucket", "functions", share_of(build.bucket_tries, build.shared_buckets));
      }
    } catch (const no_perfect_function&) {
      add("failed_tries", "functions", detail::max_perfect_tries);
      found_.was_cut_short = true;
    }
  }

  template <class Table>
  void count_searches(const Table& table) {
    const auto probes_for = [&](key_number key) {
      tally_.probes = 0;
      if (table.contains(key) != (key < table.size())) throw std::logic_error("a table gave a wrong answer");
      return tally_.probes;
    };
    std::uint64_t hits = stored_ - table.size();  // a key that was left out would take at least one probe
    std::uint64_t longest = 0;
    for (key_number key = 0; key < table.size(); ++key) {
      const std::uint64_t probes = probes_for(key);
      hits += probes;
      longest = std::max(longest, probes);
    }
    add("hit_probes", "probes", share_of(hits, stored_));

    // In random order, so that those before either limit are a fair sample.
    constexpr std::size_t most_searches = std::size_t{1} << 20;
    std::vector<key_number> unsearched(absent_);
    std::iota(unsearched.begin(), unsearched.end(), stored_);
    std::uint64_t misses = 0;
    std::size_t searched = 0;
    for (; !unsearched.empty() && searched < most_searches && misses <= setup_.work_limit; ++searched) {
      std::swap(unsearched.back(), unsearched[draw_below(words_, unsearched.size())]);
      misses += probes_for(unsearched.back());
      unsearched.pop_back();
    }
    if (searched != 0) add("miss_probes", "probes", share_of(misses, searched));
    add("longest_hit", "probes", static_cast<double>(longest));
  }

  template <class Table>
  void count_chains(const Table& table) {
    std::vector<std::uint64_t> chains(setup_.longest_counted + 1);
    std::uint64_t squares = 0;
    for (std::size_t bucket = 0; bucket < setup_.slots; ++bucket) {
      const std::size_t length = table.bucket_size(bucket);
      squares += length * length;
      if (length < chains.size()) ++chains[length];
    }
    add("chain_length", "keys", share_of(squares, stored_));
    if (setup_.longest_counted != 0) add_distribution("chains_per_slot", "chains", chains, 0);
  }

  void count_runs(const std::vector<bool>& is_full) {
    std::vector<std::uint64_t> runs(setup_.longest_counted + 1);
    const auto start = static_cast<std::size_t>(std::find(is_full.begin(), is_full.end(), false) - is_full.begin());
    std::size_t length = 0;
    for (std::size_t step = 1; step <= is_full.size(); ++step) {
      if (is_full[(start + step) % is_full.size()]) {
        ++length;
      } else if (const std::size_t ended = std::exchange(length, 0); ended < runs.size()) {
        ++runs[ended];
      }
    }
    add_distribution("runs_per_slot", "runs", runs, 1);
  }

  void add_distribution(std::string_view metric, std::string_view unit, const std::vector<std::uint64_t>& counts,
                        std::size_t shortest) {
    if (found_.was_cut_short) return;  // these would not be lower bounds
    for (std::size_t length = shortest; length < counts.size(); ++length) {
      found_.counts.push_back({metric, unit, share_of(counts[length], setup_.slots), length});
    }
  }

  const table_setup& setup_;
  const family_entry& family_;
  word_stream& words_;
  key_number stored_ = 0;
  key_number absent_ = 0;
  probe_tally tally_;
  table_counts found_;
};

}  // namespace

table_counts count_table(const table_setup& setup, const family_entry& family, word_stream words) {
  table_counts counts;
  for_each_table([&]<class Named>([[maybe_unused]] Named table) {
    if constexpr (Named::layout != table_layout::unhashed) {
      if (table.name == setup.table->name) counts = table_draw(setup, family, words).count<Named>();
    }
  });
  return counts;
}

}  // namespace kwise
