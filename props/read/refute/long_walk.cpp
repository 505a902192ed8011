#include "props/read/refute/long_walk.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <map>
#include <memory>

#include "baselines/subjects/compile_cache.hpp"
#include "baselines/subjects/subject.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::read {
namespace {

constexpr double nodes_of_a_walk = 2.5e11;
constexpr unsigned landmark_bits = 18;
constexpr std::uint64_t longest_trail = std::uint64_t{32} << landmark_bits;
constexpr std::size_t most_landmarks = 1 << 18;

std::string c_number(uint128 number) {
  return fmt::format("((U){}u << 64 | {}u)", high_word(number), low_word(number));
}

std::string c_expression(const word_step& step, node_id id) {
  static const std::map<op, const char*> forms{{op::shift_left, "{0} << {3}"},
                                               {op::shift_right, "{0} >> {3}"},
                                               {op::resize, "{0}"},
                                               {op::add, "{0} + {1}"},
                                               {op::subtract, "{0} - {1}"},
                                               {op::multiply, "{0} * {1}"},
                                               {op::divide, "{1} ? {0} / {1} : 0"},
                                               {op::remainder, "{1} ? {0} % {1} : 0"},
                                               {op::bit_and, "{0} & {1}"},
                                               {op::bit_or, "{0} | {1}"},
                                               {op::bit_xor, "{0} ^ {1}"},
                                               {op::carryless, "carryless({0}, {1})"},
                                               {op::less, "{0} < {1}"},
                                               {op::equal, "{0} == {1}"},
                                               {op::select, "{0} ? {1} : {2}"}};
  const node& it = step.code[id];
  if (const auto form = forms.find(it.kind); form != forms.end()) {
    const auto name = [](node_id operand) { return fmt::format("(U)n{}", operand); };
    return fmt::format(fmt::runtime(form->second), name(it.a), name(it.b), name(it.c), low_word(it.number));
  }
  if (it.kind != op::key || it.number >= step.first + 8) return c_number(step.start[id]);
  const auto skipped = static_cast<unsigned>(8 * (it.number - step.first));
  return fmt::format("x >> {} | {}", skipped, c_number(step.start[id] & ~mask_of(64 - skipped)));
}

/// Four walks at once hide the latency of a product.
using walkers = std::array<std::uint64_t, 4>;
/// Steps them all until one is at a landmark, where the bits of `mask` are 0, and gives the number of steps.
using advance_function = std::uint64_t(std::uint64_t* at, std::uint64_t mask, std::uint64_t most);

std::string c_walk(const word_step& step, std::span<const node_id> cone) {
  std::string body;
  for (const node_id id : cone) {
    const unsigned width = step.code[id].width;
    body += fmt::format("{} n{} = ({}) & {};\n", width > 64 ? 'U' : 'W', id, c_expression(step, id),
                        c_number(mask_of(width)));
  }
  return fmt::format(R"(typedef uint64_t W;
typedef unsigned __int128 U;
static U carryless(W a, W b) {{ U sum = 0; for (; b; b &= b - 1) sum ^= (U)a << __builtin_ctzll(b); return sum; }}
static inline __attribute__((always_inline)) W step(W x) {{ {} return n{}; }}
W advance(W* at, W mask, W most) {{
  W a = at[0], b = at[1], c = at[2], d = at[3], steps = 0;
  do a = step(a), b = step(b), c = step(c), d = step(d);
  while (++steps < most && (a & mask) && (b & mask) && (c & mask) && (d & mask));
  at[0] = a, at[1] = b, at[2] = c, at[3] = d;
  return steps;
}}
)",
                     body, step.target);
}

/// Null if it cannot be compiled.
std::shared_ptr<void> loaded(const std::string& text) {
  const scratch_folder folder;
  try {
    const std::filesystem::path library = kwise::detail::compiled_library(folder.file("walk.c", text));
    void* const handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
    std::filesystem::remove(library);
    return handle != nullptr ? std::shared_ptr<void>(handle, dlclose) : nullptr;
  } catch (const subject_error&) {
    return nullptr;
  }
}

struct trail {
  std::uint64_t start = 0;
  std::uint64_t length = 0;
};

/// The words from which two trails with one end step to the same word, unless one trail is a part of the other.
std::optional<word_pair> junction(const word_step& step, trail one, trail other) {
  if (one.length < other.length) std::swap(one, other);
  for (; one.length > other.length; --one.length) one.start = step.interpreted(one.start);
  for (word_pair at{one.start, other.start}; at.first != at.second && one.length > 0; --one.length) {
    const word_pair next{step.interpreted(at.first), step.interpreted(at.second)};
    if (next.first == next.second) return at;
    at = next;
  }
  return std::nullopt;
}

}  // namespace

std::optional<word_pair> walk_far(const word_step& step, word_stream& words) {
  const std::vector<node_id> cone = step.code.cone({&step.target, 1});
  const std::shared_ptr<void> library = loaded(c_walk(step, cone));
  if (!library) return std::nullopt;
  auto* const advance = reinterpret_cast<advance_function*>(dlsym(library.get(), "advance"));
  std::uint64_t mask = low_word(step.code[step.target].ones);
  while (count_ones(mask) > landmark_bits) mask &= mask - 1;

  walkers at{};
  std::array<trail, at.size()> trails;
  for (std::size_t i = 0; i < at.size(); ++i) trails[i] = {at[i] = words()};
  std::map<std::uint64_t, trail> by_end;
  double left = nodes_of_a_walk / static_cast<double>(at.size() * cone.size());
  while (advance != nullptr && left > 0 && by_end.size() < most_landmarks) {
    const std::uint64_t steps = advance(at.data(), mask, longest_trail);
    left -= static_cast<double>(steps + 100);
    for (std::size_t i = 0; i < at.size(); ++i) {
      trails[i].length += steps;
      if ((at[i] & mask) != 0 && trails[i].length < longest_trail) continue;
      if (const auto [earlier, is_new] = by_end.try_emplace(at[i], trails[i]); !is_new)
        return junction(step, earlier->second, trails[i]);
      trails[i] = {at[i] = words()};
    }
  }
  return std::nullopt;
}

}  // namespace kwise::read
