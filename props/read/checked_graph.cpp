#include "props/read/checked_graph.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include "baselines/subjects/loaded_library.hpp"
#include "props/read/prove/corners.hpp"
#include "props/read/prove/defect.hpp"

namespace kwise::read {
namespace {

void write_values(const compiled_function& compiled, std::span<const input> inputs) {
  const int channel = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const kwise::detail::muted_output muted;
  void* const library = dlopen(compiled.library.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) return;
  const kwise::detail::exported_hashes hashes = kwise::detail::hashes_exported_by(library);
  const std::shared_ptr<std::uint64_t> state = kwise::detail::room_for_state();
  for (const input& each : inputs) {
    if (hashes.setup != nullptr) hashes.setup(each.seed.data(), state.get());
    const std::uint64_t* const seed = hashes.setup != nullptr ? state.get() : each.seed.data();
    uint128 value = 0;
    if (compiled.takes_bytes) {
      const std::string& key = each.key;
      value = hashes.is_wide() ? hashes.wide_on_bytes(seed, key.data(), key.size())
                               : hashes.on_bytes(seed, key.data(), key.size());
    } else {
      value =
          hashes.is_wide() ? hashes.wide_on_integers(seed, each.integer()) : hashes.on_integers(seed, each.integer());
    }
    if (write(channel, &value, sizeof value) != sizeof value) return;
  }
}

const hazard* hazard_at(const graph& code, const input& given) {
  const node_values values = evaluate(code, given);
  const auto found = std::ranges::find_if(code.hazards, [&](const hazard& each) { return values[each.when] != 0; });
  return found == code.hazards.end() ? nullptr : &*found;
}

/// Random ones, and then corners, less those on which the source may do anything.
std::vector<input> trial_inputs(const graph& code, bool takes_bytes, const subject_spec& spec, std::size_t length,
                                word_stream& words) {
  const std::size_t random = std::clamp<std::size_t>((1 << 20) / (spec.seeds.words + code.size()), 4, 64);
  const corner_source corners(code);
  std::vector<input> inputs;
  for (std::size_t i = 0; i < (takes_bytes ? 2 : 8) * random; ++i) {
    input given{draw_seed(spec.seeds, words), std::string(length, '\0')};
    for (char& byte : given.key) byte = static_cast<char>(words());
    if (i >= random) corners.fill(given, words);
    if (!takes_bytes) confine(given, shape_of(spec));
    if (spec.seeds.bits % 64 != 0) given.seed.back() &= low_word(mask_of(spec.seeds.bits % 64));
    if (spec.seeds.count != 0) given.seed[0] %= spec.seeds.count;
    if (i < random || hazard_at(code, given) == nullptr) inputs.push_back(std::move(given));
  }
  return inputs;
}

}  // namespace

std::vector<uint128> compiled_function::values_at(std::span<const input> inputs) const {
  kwise::detail::child_process child([&] { write_values(*this, inputs); });
  std::string bytes;
  child.exchange(
      {}, [&](std::string_view arrived) { return bytes.append(arrived).size() >= inputs.size() * sizeof(uint128); },
      [&] { return bytes.size(); }, std::chrono::seconds(5));
  std::vector<uint128> values(std::min(inputs.size(), bytes.size() / sizeof(uint128)));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = kwise::detail::load_unaligned<uint128>(&bytes[i * sizeof(uint128)]);
  return values;
}

declared_shape shape_of(const subject_spec& spec) {
  return {spec.max_key, spec.largest_value(), spec.modulus,
          spec.seeds.bits != 0 ? spec.seeds.bits : 64 * spec.seeds.words};
}

std::vector<std::uint64_t> draw_seed(const seed_space& seeds, word_stream& words) {
  seed_batch batch{.words = words.fork(words())};
  std::vector<std::uint64_t> seed(seeds.words);
  seeds.next(batch, seed);
  return seed;
}

graph checked_graph(lifted_source& source, const compiled_function& compiled, const subject_spec& spec,
                    std::size_t length, word_stream words) {
  const std::uint64_t key_size = compiled.takes_bytes ? length : std::max(1U, bit_width(spec.max_key));
  std::string fault;
  for (const unsigned rounds : {few_rounds, many_rounds}) {
    graph code = source.lift({shape_of(spec).seed_bits, compiled.takes_bytes, key_size, rounds});
    const std::vector<input> inputs = trial_inputs(code, compiled.takes_bytes, spec, length, words);
    const std::vector<uint128> values = compiled.values_at(inputs);
    std::size_t same = 0;
    while (same < values.size() && evaluate(code, inputs[same])[code.output] == values[same]) ++same;
    if (same == inputs.size()) return code;
    const hazard* const cause = hazard_at(code, inputs[same]);
    fault = cause != nullptr        ? "it has " + cause->what
            : same == values.size() ? "the compiled function crashes or hangs on a trial input"
                                    : "Clang's reading of it and the compiled function give different values";
    if (cause == nullptr) break;
  }
  throw unreadable(fault);
}

}  // namespace kwise::read
