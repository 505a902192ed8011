#include <gmock/gmock.h>

#include "props/read/testing/algebra_faults.hpp"
#include "props/read/testing/random_graph.hpp"

namespace kwise::read {
namespace {

TEST(algebra, is_right_about_every_node_of_random_programs_on_every_input) {
  const char* const asked = std::getenv("KWISE_PROGRAMS");
  word_stream words(1);
  for (int round = asked != nullptr ? std::stoi(asked) : 600; round > 0; --round) {
    const random_program program = draw_program(words, 4 + round % 12);
    const graph code = program.built.pruned();
    ASSERT_EQ(fault_of_algebra(code, largest_random_key, program.inputs), "") << to_text(code);
  }
}

}  // namespace
}  // namespace kwise::read
