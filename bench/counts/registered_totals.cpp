#include "bench/counts/registered_totals.hpp"

#include <fmt/format.h>

#include <span>
#include <string>

#include "bench/counts/count_keys.hpp"
#include "bench/counts/count_sheet.hpp"
#include "bench/timing/registered_tables.hpp"
#include "support/counting_allocator.hpp"

namespace kwise {
namespace {

void record_registered_totals(const detail::registered_table& registered, std::uint64_t seed, recorder& sink) {
  constexpr std::size_t size = 12'000;
  for (const detail::count_generator& generator : {detail::random_count_keys, detail::dense_count_keys}) {
    const std::string_view name = generator.name;
    const word_stream words = word_stream(seed).fork("registered-totals").fork(name);
    const auto keys = detail::count_keys::from(generator, size, words.fork("keys")).stored;
    const allocation_tally before = thread_allocations;
    const auto table = registered.with_integers({.words = words.fork("table")});
    // The bytes at the end miss a change in when the table grows; their sum over all its sizes does not.
    std::uint64_t total_bytes = 0;
    for (const std::uint64_t& key : keys) {
      throw_if_interrupted();
      table->insert({&key, 1});
      total_bytes += thread_allocations.live_bytes - before.live_bytes;
    }
    if (thread_allocations.allocations == before.allocations) {
      sink.note(fmt::format("{} has no counts, because it does not use kwise::counting_allocator.", registered.name));
      return;
    }
    const count_sheet sheet({{"table", registered.name}, {"keys", name}, {"size", size}, {"stage", "filled"}}, sink);
    sheet.add("bytes", "bytes", thread_allocations.live_bytes - before.live_bytes);
    sheet.add("total_bytes", "bytes", total_bytes);
    sheet.add("allocations", "allocations", thread_allocations.allocations - before.allocations);
  }
}

}  // namespace

plan registered_count_steps(std::uint64_t seed) {
  plan steps;
  for (const std::string& name : registered_table_names()) {
    steps.push_back({"counting in " + name, 0.01, [name, seed](recorder& sink) {
                       record_registered_totals(*detail::find_registered_table(name), seed, sink);
                     }});
  }
  return steps;
}

}  // namespace kwise
