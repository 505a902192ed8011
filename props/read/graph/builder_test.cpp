#include "props/read/graph/builder.hpp"

#include <gmock/gmock.h>

#include "props/read/testing/random_graph.hpp"

namespace kwise::read {
namespace {

TEST(graph_builder, simplifies_random_programs_without_changing_any_value) {
  word_stream words(1);
  for (int round = 0; round < 1000; ++round) {
    const random_program program = draw_program(words, 12);
    for (const input& given : program.inputs) {
      const node_values plain = evaluate(program.plain, given);
      const node_values built = evaluate(program.built, given);
      for (const auto& [step, simplified] : program.steps) {
        if (plain[step] != built[simplified] || (built[simplified] & ~program.built[simplified].ones) != 0)
          FAIL() << "node " << step << " of\n" << to_text(program.plain);
      }
    }
  }
}

TEST(graph_builder, models_signed_bytes_as_c_does) {
  builder build;
  const node_id a = build.leaf(op::key, 0, 8);
  const node_id b = build.leaf(op::key, 1, 8);
  const std::array nodes{build.signed_less(a, b),
                         build.sign_extend(a, 16),
                         build.signed_shift_right(a, 3),
                         build.overflows(op::add, a, b, true),
                         build.overflows(op::subtract, a, b, true),
                         build.overflows(op::multiply, a, b, true),
                         build.overflows(op::multiply, a, b, false)};
  const auto is_outside = [](int number) { return number < -128 || number > 127 ? 1 : 0; };
  for (int x = -128; x < 128; ++x) {
    for (int y = -128; y < 128; ++y) {
      const node_values values = evaluate(build.built, {.key = {static_cast<char>(x), static_cast<char>(y)}});
      const std::array right{x < y ? 1 : 0,
                             x & 0xffff,
                             x >> 3 & 0xff,
                             is_outside(x + y),
                             is_outside(x - y),
                             is_outside(x * y),
                             (x & 255) * (y & 255) > 255 ? 1 : 0};
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (static_cast<int>(values[nodes[i]]) != right[i]) FAIL() << i << " of " << x << " and " << y;
      }
    }
  }
}

TEST(graph_text, gives_the_graph_back_and_refuses_any_other_text) {
  word_stream words(2);
  graph code = draw_program(words, 30).built;
  code.hazards.push_back({code.output, "a planted hazard, at a.c:1"});
  const std::string text = to_text(code);
  EXPECT_EQ(to_text(graph_from_text(text)), text);
  for (const std::string& broken : {std::string(), text.substr(0, text.size() / 2), std::string("output 0\n"),
                                    std::string("node 7 64 0 1 0 0 0 0\noutput 0\n")}) {
    EXPECT_THROW(graph_from_text(broken), unreadable) << broken;
  }
}

}  // namespace
}  // namespace kwise::read
