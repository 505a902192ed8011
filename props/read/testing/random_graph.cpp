#include "props/read/testing/random_graph.hpp"

#include <kwise/draw.hpp>

#include "props/read/graph/builder.hpp"

namespace kwise::read {
namespace {

class program_writer {
 public:
  using step = std::pair<node_id, node_id>;

  explicit program_writer(word_stream& words) : words_(words) {
    build_.constant(0, 64);
    resized({program_.plain.append({.kind = op::seed}), build_.leaf(op::seed, 0, 64)}, 4);
    program_.steps.emplace_back(program_.plain.append({.kind = op::key, .width = 4}), build_.leaf(op::key, 0, 4));
  }

  void add_step() {
    const step a = recent();
    const unsigned width = program_.plain[a.first].width;
    const auto kind = static_cast<op>(static_cast<unsigned>(op::shift_left) + draw_below(words_, 15));
    if (kind == op::shift_left || kind == op::shift_right) {
      const auto by = static_cast<unsigned>(draw_bits(words_, 1) != 0 ? width - 1 : draw_below(words_, width));
      note({.kind = kind, .width = width, .a = a.first, .number = by},
           kind == op::shift_left ? build_.shift_left(a.second, by) : build_.shift_right(a.second, by));
    } else if (kind == op::resize) {
      resized(a, 1 + static_cast<unsigned>(draw_below(words_, 8)));
    } else if (kind == op::select || kind == op::carryless) {
      const step test =
          resized(draw_bits(words_, 2) == 0 ? recent()
                                            : binary(draw_bits(words_, 2) == 0 ? op::equal : op::less, a, other(width)),
                  1);
      const step yes = draw_bits(words_, 1) != 0 ? binary(op::subtract, a, other(width)) : other(width);
      const step no = draw_bits(words_, 1) != 0 ? a : other(width);
      note({.kind = op::select, .width = width, .a = test.first, .b = yes.first, .c = no.first},
           build_.select(test.second, yes.second, no.second));
    } else {
      const step b = other(width);
      draw_bits(words_, 2) == 0 ? binary(kind, b, a) : binary(kind, a, b);
    }
  }

  random_program finish() {
    program_.built = build_.built;
    std::tie(program_.plain.output, program_.built.output) = program_.steps.back();
    for (std::uint64_t both = 0; both < 256; ++both)
      program_.inputs.emplace_back(input{{both >> 4}}).set_integer(both & 15);
    return std::move(program_);
  }

 private:
  step note(const node& plain, node_id built) {
    return program_.steps.emplace_back(program_.plain.append(plain), built);
  }

  step recent() {
    const std::size_t count = program_.steps.size();
    return program_
        .steps[count - 1 - draw_below(words_, draw_bits(words_, 2) == 0 ? count : std::min<std::size_t>(count, 3))];
  }

  step resized(step a, unsigned width) {
    return note({.kind = op::resize, .width = width, .a = a.first}, build_.resize(a.second, width));
  }

  step other(unsigned width) {
    if (draw_bits(words_, 1) != 0) return resized(recent(), width);
    const uint128 power = uint128{1} << draw_below(words_, width + 1);
    const uint128 number =
        std::array<uint128, 4>{power, power - 1, -power, words_()}[draw_bits(words_, 2)] & mask_of(width);
    return {program_.plain.append({.width = width, .number = number}), build_.constant(number, width)};
  }

  step binary(op kind, step a, step b) {
    return note(
        {.kind = kind, .width = kind >= op::less ? 1 : program_.plain[a.first].width, .a = a.first, .b = b.first},
        build_.binary(kind, a.second, b.second));
  }

  word_stream& words_;
  builder build_;
  random_program program_;
};

}  // namespace

random_program draw_program(word_stream& words, int steps) {
  program_writer writer(words);
  for (int i = 0; i < steps; ++i) writer.add_step();
  return writer.finish();
}

}  // namespace kwise::read
