#include "baselines/subjects/open_subject.hpp"

#include <gmock/gmock.h>

#include <cstdlib>

#include "baselines/subjects/compile_cache.hpp"
#include "baselines/subjects/function_subject.hpp"
#include "support/child_process.hpp"
#include "support/scratch_folder.hpp"

namespace kwise {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::vector<std::uint64_t> values_under_three_seeds(const subject& box, const std::vector<subject_key>& keys) {
  std::vector<std::uint64_t> values(3 * keys.size() * box.spec().value_words());
  box.evaluate({.words = word_stream(5), .count = 3}, keys, values);
  return values;
}

class own_subject : public testing::Test {
 protected:
  own_subject() { setenv("XDG_CACHE_HOME", folder.path().c_str(), 1); }

  std::string c_file(const std::string& body) const {
    return folder.file("hash.c", "uint64_t kwise_hash(const uint64_t* seed, uint64_t key) {" + body + "}");
  }

  /// What goes wrong in opening a subject and hashing the key 1000, which the first vetting does not try.
  static std::string failure_of(const std::function<std::shared_ptr<const subject>()>& open) {
    try {
      values_under_three_seeds(*open(), {1UL, 1000UL});
    } catch (const subject_error& error) {
      return error.what();
    }
    return "nothing";
  }

  std::string failure_of_c(const std::string& body, const subject_options& options = {}) const {
    return failure_of([&] { return file_subject(c_file(body), options); });
  }

  std::string failure_of_script(const std::string& script, const subject_options& options = {}) const {
    return failure_of([&] { return program_subject("sh '" + folder.file("hash.sh", script) + "'", options); });
  }

  scratch_folder folder;
};

TEST_F(own_subject, a_file_a_library_and_a_function_give_the_same_values) {
  const std::vector<subject_key> keys{0UL, 7UL, ~0UL};
  const auto expected = values_under_three_seeds(
      *function_subject(
          "here", +[](const std::uint64_t* seed, std::uint64_t key) { return seed[0] * key + seed[15]; }),
      keys);
  const std::string source = c_file("extern int puts(const char*); puts(\"noise\"); return seed[0] * key + seed[15];");
  EXPECT_EQ(values_under_three_seeds(*file_subject(source), keys), expected);
  EXPECT_EQ(values_under_three_seeds(*file_subject(detail::compiled_library(source)), keys), expected);
}

TEST_F(own_subject, takes_strings_from_cpp_without_c_linkage) {
  const auto box =
      file_subject(folder.file("hash.cc",
                               "uint64_t kwise_hash_bytes(const uint64_t*, const void* data, size_t size) {"
                               "  return size == 0 ? 9 : static_cast<const char*>(data)[size - 1] + size; }"));
  EXPECT_FALSE(box->spec().takes_integers);
  EXPECT_THAT(values_under_three_seeds(*box, {std::string("ab"), std::string()}),
              testing::ElementsAre(100, 9, 100, 9, 100, 9));
}

TEST_F(own_subject, a_set_up_runs_once_for_each_seed_and_the_hash_gets_its_state) {
  const std::string source = folder.file("setup.c", R"c(
    struct state { uint64_t square, calls; };
    void kwise_setup(const uint64_t* seed, struct state* s) { s->square = seed[0] * seed[0]; s->calls = 0; }
    uint64_t kwise_hash(struct state* s, uint64_t key) { return key >= 1000 && key < 1002 ? ++s->calls : s->square; })c");
  std::vector<std::uint64_t> values(6);
  file_subject(source, {.seed_bits = 8})
      ->evaluate({.count = 2, .first_number = 5}, std::vector<subject_key>{0UL, 1000UL, 1001UL}, values);
  EXPECT_THAT(values, testing::ElementsAre(25, 1, 2, 36, 1, 2));
  EXPECT_THAT(failure_of_c("return 0; } void kwise_setup(const uint64_t* s, char* state) { state[1 << 20] = 1;"),
              HasSubstr("past the end of its state in kwise_setup"));
}

TEST_F(own_subject, values_may_be_wide_or_signs) {
  const std::string wide = folder.file(
      "wide.c", "unsigned __int128 kwise_hash128(const uint64_t* s, uint64_t k) { return (__int128)k << 64 | 7; }");
  EXPECT_THAT(values_under_three_seeds(*file_subject(wide), {9UL}), testing::ElementsAre(7, 9, 7, 9, 7, 9));
  EXPECT_THAT(failure_of([&] { return file_subject(wide, {.max_value = 255}); }), HasSubstr("give --bits"));
  EXPECT_THAT(failure_of([&] { return file_subject(wide, {.max_value = uint128{1} << 89}); }),
              HasSubstr("outside the declared range"));
  EXPECT_THAT(failure_of_c("return 0;", {.max_value = ~uint128{0}}), HasSubstr("kwise_hash128"));

  EXPECT_THAT(values_under_three_seeds(*file_subject(c_file("return key % 2 ? -1 : 1;"), {.signs = true}), {2UL, 3UL}),
              testing::ElementsAre(0, 1, 0, 1, 0, 1));
  EXPECT_THAT(failure_of_c("return 0;", {.signs = true}), HasSubstr("every value is 1 or -1"));
  EXPECT_THAT(failure_of_c("return -1;", {.max_value = 1}), HasSubstr("give --signs"));

  const auto answering = [&](const std::string& value, const subject_options& shape) {
    const std::string script =
        folder.file("same.sh",
                    "echo kwise 1 int; while read -r command rest; do if [ $command = keys ]; then keys=$rest; else "
                    "for key in $keys; do printf '%s ' " +
                        value + "; done; echo; fi; done");
    return values_under_three_seeds(*program_subject("sh '" + script + "'", shape), {0UL});
  };
  EXPECT_THAT(answering("36893488147419103235", {.max_value = ~uint128{0}}), testing::ElementsAre(3, 2, 3, 2, 3, 2));
  EXPECT_THAT(answering("-1", {.signs = true}), testing::Each(1));
  EXPECT_THROW(answering("36893488147419103235", {}), subject_error);
}

TEST_F(own_subject, the_cache_follows_headers_and_no_shell_sees_the_path) {
  const std::string source =
      folder.file("-a b;$(touch x)'.c", "#include \"value.h\"\nuint64_t kwise_hash() { return VALUE; }");
  folder.file("value.h", "#define VALUE 1");
  const auto library = detail::compiled_library(source);
  const auto written = std::filesystem::last_write_time(library);
  EXPECT_EQ(detail::compiled_library(source), library);
  EXPECT_EQ(std::filesystem::last_write_time(library), written);
  folder.file("value.h", "#define VALUE 2");
  EXPECT_THAT(values_under_three_seeds(*file_subject(source), {0UL}), testing::Each(2));
}

TEST_F(own_subject, what_cannot_be_loaded_is_explained) {
  EXPECT_THAT(failure_of_c("return undeclared;"), AllOf(HasSubstr("cannot compile"), HasSubstr("undeclared")));
  EXPECT_THAT(failure_of([&] { return file_subject(folder.file("other.c", "int other;")); }),
              HasSubstr("missing symbol"));
  EXPECT_THAT(failure_of([&] { return file_subject(folder.file("text.so", "text")); }), HasSubstr("cannot load"));
  EXPECT_THAT(failure_of([&] { return file_subject(folder.path() / "absent.c"); }), HasSubstr("no file"));
}

TEST_F(own_subject, a_failure_names_its_cause_and_its_key) {
  EXPECT_THAT(failure_of_c("return key == 1000 ? *(volatile int*)8 : 0;"),
              AllOf(HasSubstr("crashed"), HasSubstr("key 1000")));
  EXPECT_THAT(failure_of_c("extern void exit(int); if (key == 1000) exit(0); return 0;"), HasSubstr("called exit()"));
  EXPECT_THAT(
      failure_of_c("for (volatile int on = key == 1000; on;) {} return 0;", {.timeout = std::chrono::seconds(1)}),
      AllOf(HasSubstr("hangs"), HasSubstr("key 1000")));
  EXPECT_THAT(failure_of_c("return seed[key == 1000 ? 2047 : 2];", {.seed_words = 3}),
              AllOf(HasSubstr("seed[2047]"), HasSubstr("--seed-words")));
  EXPECT_THAT(failure_of_c("return seed[3];", {.seed_words = 3}), HasSubstr("seed[3]"));
  EXPECT_THAT(failure_of_c("return key == 1000 ? 256 : 0;", {.max_value = 255}),
              HasSubstr("returned 256 for key 1000"));
  EXPECT_THAT(
      failure_of([&] {
        return file_subject(folder.file(
            "bytes.c", "uint64_t kwise_hash_bytes(const uint64_t* s, const char* d, size_t n) { return d[n]; }"));
      }),
      HasSubstr("past the end of the data"));
}

TEST_F(own_subject, state_between_calls_is_two_answers) {
  EXPECT_THAT(failure_of_c("static uint64_t calls; return key == 1000 ? ++calls : 0;"),
              HasSubstr("two answers for key 1000"));
  EXPECT_THAT(failure_of_c("static uint64_t kept; if (!kept) kept = seed[0]; return kept ^ key;"),
              HasSubstr("two answers"));
}

TEST_F(own_subject, a_program_gets_keys_and_seeds_by_the_line) {
  const std::string echo = folder.file("echo.sh", R"sh(echo kwise 1 bytes
    while read -r command rest; do
      if [ "$command" = keys ]; then keys=$rest; continue; fi
      line=; for key in $keys; do line="$line $((${#key} * 1000 + rest))"; done; echo $line
    done)sh");
  const auto box = program_subject("sh '" + echo + "'", {.seed_bits = 8});
  std::vector<std::uint64_t> values(4);
  box->evaluate({.count = 2, .first_number = 41}, std::vector<subject_key>{std::string("abc"), std::string()}, values);
  EXPECT_THAT(values, testing::ElementsAre(6041, 1041, 6042, 1042));
}

TEST_F(own_subject, a_programs_failure_is_explained) {
  EXPECT_THAT(failure_of([] { return program_subject("./no-such-program"); }), HasSubstr("cannot run"));
  EXPECT_THAT(failure_of([&] { return program_subject(folder.file("plain.py", "")); }), HasSubstr("not executable"));
  EXPECT_THAT(failure_of_script("echo hello; read line"), AllOf(HasSubstr("protocol"), HasSubstr("'hello'")));
  EXPECT_THAT(failure_of_script("echo kwise 1 int; read line; echo sorry >&2; exit 3"),
              AllOf(HasSubstr("status 3"), HasSubstr("sorry")));
  EXPECT_THAT(failure_of_script("echo kwise 1 int; while read line; do echo -1; done"), HasSubstr("decimal values"));
  EXPECT_THAT(failure_of_script("echo kwise 1 int; sleep 60", {.timeout = std::chrono::seconds(1)}),
              HasSubstr("flush"));
}

TEST(split_command, knows_quotes_and_nothing_else) {
  EXPECT_THAT(detail::split_command(" a  'b c'd \"\" $x;y"), testing::ElementsAre("a", "b cd", "", "$x;y"));
}

}  // namespace
}  // namespace kwise
