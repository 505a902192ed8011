#include "props/read/library_constants.hpp"

#include <elf.h>
#include <fmt/format.h>

#include <cstring>

namespace kwise::read {
namespace {

using kwise::detail::high_word;
using kwise::detail::load_unaligned;
using kwise::detail::low_word;

constexpr std::size_t most_constants = 1000;

void add_immediates(std::string_view code, unsigned machine, std::vector<std::uint64_t>& numbers) {
  for (std::size_t at = 0; machine == EM_X86_64 && at + 10 <= code.size(); ++at) {
    const bool is_movabs = (load_unaligned<std::uint16_t>(&code[at]) & 0xf8fe) == 0xb848;
    if (is_movabs) numbers.push_back(load_unaligned<std::uint64_t>(&code[at + 2]));
  }
  std::array<std::uint64_t, 32> registers{};
  for (std::size_t at = 0; machine == EM_AARCH64 && at + 4 <= code.size(); at += 4) {
    const auto instruction = load_unaligned<std::uint32_t>(&code[at]);
    const bool is_movz = instruction >> 23 == 0x1a5;
    if (!is_movz && instruction >> 23 != 0x1e5) continue;  // movk
    const unsigned shift = 16 * (instruction >> 21 & 3);
    std::uint64_t& built = registers[instruction & 31];
    built = (is_movz ? 0 : built & ~(std::uint64_t{0xffff} << shift)) | std::uint64_t{instruction >> 5 & 0xffff}
                                                                            << shift;
    if (shift == 48) numbers.push_back(built);
  }
}

/// A key of letters with one word set, and then the same with the word after it or before it changed.
struct planted_word {
  std::size_t length;
  std::size_t offset;
  std::uint64_t word;

  static constexpr std::size_t variants = 3;

  [[nodiscard]] std::string key(std::size_t variant) const {
    std::string bytes(length, 'a');
    if (variant != 0) bytes[(variant == 1 ? offset + 8 : offset + length - 8) % length] = 'b';
    std::memcpy(&bytes[offset], &word, sizeof word);
    return bytes;
  }
};

std::vector<planted_word> plantings(const subject_spec& spec, std::span<const std::uint64_t> constants) {
  std::vector<planted_word> all;
  std::size_t previous = 0;
  for (const std::size_t wanted : {16U, 24U, 32U, 64U}) {
    const std::size_t length = std::clamp(wanted, spec.min_bytes, spec.max_bytes);
    if (length < 16 || length > 256 || length == std::exchange(previous, length)) continue;
    for (std::size_t offset = 0; offset + 8 <= std::min<std::size_t>(length, 64); offset += 8) {
      for (const std::uint64_t constant : constants) {
        for (const std::uint64_t word : {constant, ~constant, -constant}) all.push_back({length, offset, word});
      }
    }
  }
  return all;
}

}  // namespace

std::vector<std::uint64_t> constants_in(std::string_view file) {
  if (file.size() < sizeof(Elf64_Ehdr) || !file.starts_with(ELFMAG) || file[EI_CLASS] != ELFCLASS64) return {};
  const auto header = load_unaligned<Elf64_Ehdr>(file.data());
  const auto part = [&](std::uint64_t offset, std::uint64_t size) {
    return file.substr(std::min(offset, file.size()), size);
  };
  std::vector<std::uint64_t> numbers;
  std::vector<std::uint64_t> data;
  std::string_view table = part(header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
  for (; table.size() >= sizeof(Elf64_Shdr); table.remove_prefix(sizeof(Elf64_Shdr))) {
    const auto section = load_unaligned<Elf64_Shdr>(table.data());
    if (section.sh_type != SHT_PROGBITS || (section.sh_flags & SHF_ALLOC) == 0) continue;
    const std::string_view bytes = part(section.sh_offset, section.sh_size);
    if ((section.sh_flags & SHF_EXECINSTR) != 0) {
      add_immediates(bytes, header.e_machine, numbers);
    } else {
      for (std::size_t at = 0; at + 8 <= bytes.size(); at += 8)
        data.push_back(load_unaligned<std::uint64_t>(&bytes[at]));
    }
  }
  numbers.insert(numbers.end(), data.begin(), data.end());
  std::vector<std::uint64_t> kept;
  for (const std::uint64_t number : numbers) {
    const bool looks_random = std::popcount(number ^ number >> 1) >= 16;
    if (looks_random && kept.size() < most_constants && std::ranges::find(kept, number) == kept.end())
      kept.push_back(number);
  }
  return kept;
}

std::optional<std::string> try_constants(check::detail::search& hunt, std::span<const std::uint64_t> constants) {
  constexpr std::string_view stage = "the library's constants";
  if (!hunt.spec().takes_bytes) return std::nullopt;
  std::vector<planted_word> planted = plantings(hunt.spec(), constants);
  const std::size_t draws = 1 + 40 / std::max(1U, hunt.spec().output_bits());
  const double cost =
      static_cast<double>(draws * planted_word::variants) * hunt.source().key_cost(std::string(32, 'a'));
  planted.resize(std::min(planted.size(), static_cast<std::size_t>(std::max(hunt.allowance(200), 2e8) / cost)));
  if (planted.empty()) return std::nullopt;

  const std::vector<std::uint64_t> signatures = hunt.source().signatures(
      planted.size() * planted_word::variants,
      [&](std::size_t at) { return planted[at / planted_word::variants].key(at % planted_word::variants); }, draws,
      [](std::span<const uint128> values) {
        std::uint64_t sum = 0;
        for (const uint128 value : values) sum = (sum * 0x9e3779b97f4a7c15 + low_word(value)) * 5 + high_word(value);
        return sum;
      });
  hunt.record({std::string(stage), 2 * planted.size(), draws});
  int proposals = 0;
  for (std::size_t at = 0; at < signatures.size() && proposals < 8; ++at) {
    const std::size_t variant = at % planted_word::variants;
    if (variant == 0 || signatures[at] != signatures[at - variant]) continue;
    const planted_word& found = planted[at / planted_word::variants];
    ++proposals;
    if (!hunt.propose({.kind = check::event_kind::collision, .keys = {found.key(0), found.key(variant)}}, 64, stage))
      continue;
    return fmt::format(
        "Bytes {} to {} hold {:#x}, which is taken from a constant in the library, and with that word there the hash "
        "ignores a change in the word beside it.",
        found.offset, found.offset + 7, found.word);
  }
  return std::nullopt;
}

}  // namespace kwise::read
