#include "bench/counts/table_totals.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "baselines/catalog/table_list.hpp"
#include "bench/counts/count_keys.hpp"
#include "bench/counts/count_sheet.hpp"
#include "bench/counts/operation_totals.hpp"

namespace kwise {
namespace {

using default_family = flat_map<std::uint64_t, std::uint64_t>::hasher;

class table_life {
  using key_span = std::span<const std::uint64_t>;

 public:
  table_life(const detail::count_keys& keys, table_seed seed, count_sheet sheet)
      : keys_(keys), seed_(seed), sheet_(std::move(sheet)) {}

  template <class Named>
  void count() {
    if constexpr (Named::layout == table_layout::perfect) {
      count_static<Named>();
    } else {
      count_changing<Named>();
    }
  }

 private:
  template <class Named>
  void count_static() {
    std::vector<std::pair<std::uint64_t, std::uint64_t>> pairs;
    pairs.reserve(keys_.stored.size());
    for (const std::uint64_t key : keys_.stored) pairs.emplace_back(key, key);
    const auto build = [&](table_seed seed) {
      return filled_table<Named, std::uint64_t, std::uint64_t, default_family>(pairs, seed, 0, probe_counter{&tally_});
    };
    const count_sheet filled = sheet_.with({{"stage", "filled"}});
    const auto table = build(seed_);
    add_memory(filled);
    tally_.counts_lines = true;
    add_searches(filled, table, keys_.stored, keys_.absent);

    // One build takes a try or two, whatever its rules are.
    constexpr std::uint64_t builds = 16;
    std::uint64_t tries = 0;
    std::uint64_t bucket_tries = 0;
    for (std::uint64_t other = 1; other <= builds; ++other) {
      const perfect_build work = build({seed_.value + other}).build();
      tries += work.tries;
      bucket_tries += work.bucket_tries;
    }
    const count_sheet built = sheet_.with({{"draws", builds}});
    built.add("total_tries", "functions", tries);
    if (table.build().buckets != 0) built.add("total_bucket_tries", "functions", bucket_tries);
  }

  template <class Named>
  void count_changing() {
    const std::size_t universe = Named::limits.small_integers_only ? std::ranges::max(keys_.absent) + 1 : 0;
    auto table =
        empty_table<Named, std::uint64_t, std::uint64_t, default_family>(seed_, universe, probe_counter{&tally_});
    std::size_t size_at_last_rehash = 0;
    const auto insert = [&](std::uint64_t key) {
      const std::uint64_t rehashes = tally_.rehashes;
      const bool is_new = table.try_emplace(key, key).second;
      if (tally_.rehashes != rehashes) size_at_last_rehash = table.size() - 1;
      return is_new;
    };
    const auto add_state = [&](const count_sheet& sheet, key_span stored, key_span absent) {
      add_memory(sheet);
      if (tally_.rehashes != 0) sheet.add("rehashes", "rehashes", tally_.rehashes);
      add_searches(sheet, table, stored, absent);
      if constexpr (Named::layout == table_layout::open_addressing) {
        sheet.add("longest_run", "slots", detail::longest_run_in(table));
      }
    };

    const count_sheet filled = sheet_.with({{"stage", "filled"}});
    add_totals(filled, "insert", detail::total_over(keys_.stored, tally_, insert));
    if (tally_.rehashes != 0) filled.add("size_at_last_rehash", "keys", size_at_last_rehash);
    // Arrays start on a cache line. Where a node lies within one is up to the system's allocator.
    const bool has_nodes = thread_allocations.allocations - before_.allocations >= table.size();
    tally_.counts_lines = !has_nodes;
    add_state(filled, keys_.stored, keys_.absent);

    detail::count_keys churned = keys_;
    detail::operation_totals erasures;
    for (std::size_t i = 0; i < churned.stored.size(); i += 2) {
      const detail::operation_totals one = detail::total_over(key_span(churned.stored).subspan(i, 1), tally_,
                                                              [&](std::uint64_t key) { return table.erase(key) == 1; });
      erasures.probes += one.probes;
      erasures.lines += one.lines;
      std::swap(churned.stored[i], churned.absent[i]);
      detail::total_over(key_span(churned.stored).subspan(i, 1), tally_, insert);
    }
    const count_sheet after = sheet_.with({{"stage", "churned"}});
    add_totals(after, "erase", erasures);
    add_state(after, churned.stored, churned.absent);
  }

  void add_memory(const count_sheet& sheet) const {
    sheet.add("bytes", "bytes", thread_allocations.live_bytes - before_.live_bytes);
    sheet.add("allocations", "allocations", thread_allocations.allocations - before_.allocations);
  }

  void add_totals(const count_sheet& sheet, const std::string& operation,
                  const detail::operation_totals& totals) const {
    sheet.add("total_" + operation + "_probes", "probes", totals.probes);
    if (tally_.counts_lines) sheet.add("total_" + operation + "_lines", "cache lines", totals.lines);
  }

  template <class Table>
  void add_searches(const count_sheet& sheet, const Table& table, key_span stored, key_span absent) {
    const auto hits = detail::total_over(stored, tally_, [&](std::uint64_t key) { return table.contains(key); });
    add_totals(sheet, "hit", hits);
    add_totals(sheet, "miss",
               detail::total_over(absent, tally_, [&](std::uint64_t key) { return !table.contains(key); }));
    sheet.add("longest_hit", "probes", hits.most_probes);
  }

  const detail::count_keys& keys_;
  table_seed seed_;
  count_sheet sheet_;
  probe_tally tally_;
  allocation_tally before_ = thread_allocations;
};

}  // namespace

void record_table_totals(const table_entry& table, std::uint64_t seed, recorder& sink) {
  // Load 0.73 in a power of two: full enough for long runs, and for tombstones to force a rebuild.
  const std::size_t size = std::min<std::size_t>(12'000, table.limits.max_size / 4);
  const bool hashes = table.layout != table_layout::unhashed;
  for (const detail::count_generator& generator : {detail::random_count_keys, detail::dense_count_keys}) {
    const std::string_view name = generator.name;
    // One key set serves where nothing hashes: the only one that it takes, or else the less regular.
    if (!hashes && (name == "dense") != table.limits.small_integers_only) continue;
    word_stream words = word_stream(seed).fork("table-totals").fork(name);
    const auto keys = detail::count_keys::from(generator, size, words.fork("keys"));
    table_life life(keys, table_seed{words()}, {{{"table", table.name}, {"keys", name}, {"size", size}}, sink});
    for_each_table([&]<class Named>(Named named) {
      if (named.name == table.name) life.count<Named>();
    });
  }
}

}  // namespace kwise
