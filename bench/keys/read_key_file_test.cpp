#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>

#include "bench/keys/fuzz/keys.hpp"
#include "bench/keys/key_file.hpp"
#include "support/row_reader.hpp"
#include "support/scratch_folder.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

const key_file_options as_int{key_type::integer};
const key_file_options as_text{key_type::text};
const key_file_options as_hex{key_type::hex};

key_file_options in_column(const char* column) { return {.column = column}; }

struct reading_case {
  std::string bytes;
  std::string expected;
  key_file_options options;
};

/// The keys as "1 2" or "<a> <b>", or the error.
std::string keys_read_from(const std::string& bytes, const key_file_options& options) {
  try {
    const key_list keys = parse_key_file(bytes, "keys", options)->keys();
    if (keys.index() == 0) return fmt::format("{}", fmt::join(std::get<0>(keys), " "));
    return fmt::format("<{}>", fmt::join(std::get<1>(keys), "> <"));
  } catch (const input_error& error) {
    return error.what();
  }
}

void expect_readings(std::initializer_list<reading_case> cases) {
  for (const auto& [bytes, keys, options] : cases) EXPECT_EQ(keys_read_from(bytes, options), keys) << bytes;
}

void expect_refusals(std::initializer_list<reading_case> cases) {
  for (const auto& [bytes, message, options] : cases) {
    EXPECT_THAT(keys_read_from(bytes, options), testing::ContainsRegex(message)) << bytes;
  }
}

std::string sosd_file(const std::vector<std::uint64_t>& keys, std::size_t width) {
  std::string bytes;
  const auto append = [&](std::uint64_t value, std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(value >> 8 * i);
  };
  append(keys.size(), 8);
  for (const std::uint64_t key : keys) append(key, width);
  return bytes;
}

TEST(read_key_file, integers_are_exact_in_every_notation) {
  expect_readings({{"18446744073709551615\n9007199254740993\n0", "18446744073709551615 9007199254740993 0"},
                   {"0x0\n0XfFfFfFfFfFfFfFfF\n", "0 18446744073709551615"},
                   {"-1\n+2\n-9223372036854775808", "18446744073709551615 2 9223372036854775808"},
                   {"10.0.0.1\n255.255.255.255", "167772161 4294967295"},
                   {"12.0\n'13\n=\"14\"\n007", "12 13 14 7"},
                   {"\"1,234,567\"\n1 000\n5\n6", "1234567 1000 5 6", as_int},
                   {"00\n0010", "0 10", as_int},
                   {",0\n0,17\n1,42", "17 42", in_column("2")},
                   {",0\n5,17", "0 17", in_column("2")},
                   {sosd_file({7, 1ULL << 63}, 8), "7 9223372036854775808"},
                   {sosd_file({7, 0x0a0d}, 4), "7 2573"}});
}

TEST(read_key_file, a_list_reads_the_same_however_it_was_saved) {
  for (const std::string& bytes :
       {"\xef\xbb\xbf"s + "1\r\n20\r\n3\r\n", "1\r20\r3\r\x1a"s, "\xff\xfe\x31\0\n\0\x32\0\x30\0\n\0\x33\0"s,
        "\n\n 1 \n\n\t20\u00a0\n \n3"s, "\t1\n\t20\n3\n"s, "\"1\"\n\" 20 \"\n\"\"\n\"3\""s, "id\n1\n20\n3"s,
        "2024 export\n\nid\n1\n20\n3"s, "FY2024\n1\n20\n3"s, "# a, b\n1\n# c\n20\n3"s, "id;;\n1;;\n;;\n20;;\n3;;"s,
        ",1\n,20\n,3"s, "1\n20\n\xef\xbb\xbf"s + "3\n1"}) {
    EXPECT_EQ(keys_read_from(bytes, {}), "1 20 3") << bytes;
  }
}

TEST(read_key_file, a_column_reads_the_same_however_it_was_saved) {
  for (const char* bytes :
       {"name,id\n\"a, b\",1\nc,20\n", "name;id\na,b;1\nc,d;20", "name\tid\n\t1\nc\t20", "name|ID\na|1\nc|20",
        "Users\n\nname,id\na,1\nc,20", "Users,\n,\nname , \"id\" \na , 1\nb,\nc,20", "sep=;\nname;id\na;1\nc;20",
        "name,id\n\"a\r\n\"\"b\"\",5\",1\n5\" disk,20", "n  id\n5  1\n6 20", "name,id\na,1\nname,id\nc,20"}) {
    EXPECT_EQ(keys_read_from(bytes, in_column("id")), "1 20") << bytes;
    EXPECT_EQ(keys_read_from(bytes, in_column("2")), "1 20") << bytes;
  }
}

TEST(read_key_file, text_and_hex_are_byte_strings) {
  expect_readings({{"pear\n Zoë \r\n\"a \"\"b\"\"\"\n#tag\n", "<pear> <Zoë> <a \"b\"> <#tag>"},
                   {"name\n12\n\"open\n# x\n\"\"", "<name> <12> <\"open> <# x> <>", as_text},
                   {"a,b\nc,d", "<a,b> <c,d>", as_text},
                   {"caf\xe9", "<caf\xe9>", as_text},
                   {"word\npear", "<pear>", in_column("word")},
                   {"fruit,n\npear,1\nfig,2", "<pear> <fig>", in_column("1")},
                   {"pear,1\nfig,2", "<pear> <fig>", in_column("1")},
                   {"fruit,n\npear,1\nfruit,n\nfruit,2", "<pear> <fruit>", in_column("fruit")},
                   {"\"to be\nor not\"\nfig", "<to be\nor not> <fig>", in_column("1")},
                   {"oui\n414243\n4A4b4C", "<ABC> <JKL>"},
                   {"00\n0000\n0x", "<\0> <\0\0> <>"s, as_hex},
                   {"41:42\n0x43\n44-45", "<AB> <C> <DE>", as_hex},
                   {"41 42\n43 44", "<AB> <CD>", as_hex}});
}

TEST(read_key_file, doubt_names_the_line_and_the_flag) {
  expect_refusals({{"1\n\n1.23E+15\n", "line 3: '1.23E\\+15'.*--key-type"},
                   {"1.23E+15\n2\n3", "line 1: "},
                   {"18446744073709551616\n2\n3", "line 1: "},
                   {"1\n-9223372036854775809", "line 2: "},
                   {"9007199254740993.0", "line 1: "},
                   {"1\n2.000", "line 2: ", as_int},
                   {"1\n2\n\"1,234\"", "line 3: .*--key-type int"},
                   {"12x4\n2\n3", "line 1: '12x4' is not a number"},
                   {"O1234\n2\n3", "line 1: 'O1234' is not a number"},
                   {"$1\n2\n3", "line 1: .* is not a number"},
                   {"fig\n\"to be\nor not\"", "line 2: .*--column 1.*--key-type text"},
                   {"id\nNA\n2\n3", "is not a number"},
                   {"id\n1\n2\nTotal", "line 4: 'Total' is not a number.*--key-type text"},
                   {"pear\nfig\n7\nplum", "line 3: '7' is a number among words"},
                   {"10.0.0.1\n10.0.0.256", "line 2: "},
                   {"10.0.0.1\n10.0.0.2\n5", "line 3: .*--key-type int"},
                   {"-1\n18446744073709551615", "line 2: .*negative"},
                   {"00\n0000", "line 1: .*--key-type int or --key-type hex"},
                   {"ff\n10\n20", "line 1: .*--key-type text or --key-type hex"},
                   {"1a2b\n3c4d\n5e6", "line 3: "},
                   {"1a2b\n3c4", "line 2: .*pairs of hex digits", as_hex},
                   {"pear\ncaf\xe9", "line 2: .*not UTF-8"},
                   {"word\npear", "line 1: .*--column 'word'.*--key-type text"},
                   {"Fruit\n\npear\nfig\nplum", "line 1: .*header"},
                   {"a,b\nx,y", "line 1: .*header", in_column("2")},
                   {"fruit,n\npear,1\nTotal,1", "line 3: ", in_column("fruit")}});
}

TEST(read_key_file, a_table_needs_a_column_and_regular_rows) {
  expect_refusals({{"id,n\n1,2", "line 1: there are several columns \\('id', 'n'\\).*--column"},
                   {"1 2\n3 4", "several columns"},
                   {"1,234\n5,678", "several columns", as_int},
                   {"id,n\n1,2", "'key' is not among the columns", in_column("key")},
                   {"id,n\n1,2", "'3' is not among the columns", in_column("3")},
                   {"id,id\n1,2", "--column 1 or 2", in_column("id")},
                   {"name,id\n\"a\nb\",1\nc,2,3", "line 4: there are more cells", in_column("id")},
                   {"x,id\nr1,5,1\nr2,6,2", "line 2: there are more cells", in_column("id")},
                   {"name,id\na,1\nb,2\n\"c,3", "line 4: a quote", in_column("id")},
                   {"name,id\na,1\nb", "line 3: 'b' stands alone", in_column("id")}});
}

TEST(read_key_file, empty_binary_and_oversized_files_are_refused) {
  const std::string cut_short = sosd_file({1, 2, 3}, 8).substr(0, 30);
  expect_refusals({{"", "no keys"},
                   {" \r\n\n", "no keys"},
                   {sosd_file({}, 8), "no keys"},
                   {cut_short, "zero byte.*--key-type sosd"},
                   {cut_short, "cut short", {key_type::sosd}},
                   {"\x1f\x8b\x08", "compressed"}});
  EXPECT_THAT(keys_read_from("1\n" + std::string(max_line_bytes + 1, 'x'), {}), HasSubstr("line 2: the line is over"));
  const scratch_folder folder;
  const std::string sparse = folder.file("huge", "");
  std::filesystem::resize_file(sparse, max_key_file_bytes + 1);
  EXPECT_THAT(refusal_of([&] { read_key_file(sparse, {}); }), HasSubstr("over the limit of 2 GiB"));
}

TEST(read_key_file, a_word_after_many_numbers_is_still_seen) {
  std::string bytes;
  for (int key = 0; key < 1000; ++key) bytes += fmt::format("{}\n", 1000 + key);
  EXPECT_THAT(keys_read_from(bytes + "12a4", {}), HasSubstr("line 1001: '12a4'"));
}

TEST(read_key_file, says_how_the_file_was_read) {
  EXPECT_EQ(parse_key_file("name,id\na,1\nb,0x1\nc,\nd,2\n", "ids.csv", in_column("id"))->description(),
            "ids.csv: 2 keys, read as decimal integers and 0x integers, from column 2 of 2, below the header 'id' on "
            "line 1, skipping 1 empty cell; 1 duplicate dropped");
  EXPECT_THAT(
      parse_key_file("name,id,age\na,1,30\n2,40\nc,3,50\nd,4\ne,5,60\n", "ids.csv", in_column("id"))->description(),
      HasSubstr("line 3 has too few cells"));
  EXPECT_THAT(refusal_of([] { parse_key_file("fruit\npear", "a.csv", {}); }), HasSubstr("could be a header"));
}

TEST(read_key_file, the_ieee_registry_is_hex_though_some_ids_look_decimal) {
  const auto file = read_key_file("/usr/share/ieee-data/oui.csv", in_column("Assignment"));
  const auto& keys = std::get<std::vector<std::string>>(file->keys());
  EXPECT_EQ(std::ranges::count(keys, "\x00\x22\x72"s), 1);
  EXPECT_EQ(std::ranges::count(keys, 3U, &std::string::size), std::ssize(keys));
}

void check_reads_back(const std::string& bytes, const key_file_options& options, key_list keys) {
  RC_ASSERT(static_cast<bool>(parse_key_file(bytes, "", options)->keys() == key_file("", std::move(keys), "").keys()));
}

TEST(read_key_file, integers_read_back_as_written) {
  EXPECT_TRUE(rc::check([](std::vector<std::uint64_t> keys) {
    keys.push_back(7);
    std::string decimal = "id";
    std::string table = "n;id";
    for (const std::uint64_t key : keys) {
      decimal += fmt::format("\r\n{}", static_cast<std::int64_t>(key));
      table += fmt::format("\n1,5; \"{:#x}\"", key);
    }
    check_reads_back(decimal, {}, keys);
    check_reads_back(table, in_column("id"), keys);
    check_reads_back(sosd_file(keys, 8), {}, keys);
  }));
}

TEST(read_key_file, strings_read_back_as_written) {
  EXPECT_TRUE(rc::check([](std::vector<std::string> keys) {
    keys.emplace_back("last");
    std::string hex;
    std::string table = "n,key\n";
    std::vector<std::string> texts;
    for (const std::string& key : keys) {
      hex += "0x";
      table += "1,\"<";
      std::string& text = texts.emplace_back("<");
      for (const char byte : key) {
        hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
        text += ",;\t|\"\n #a1"[static_cast<unsigned char>(byte) % 10];
        table.append(text.back() == '"' ? 2 : 1, text.back());
      }
      hex += '\n';
      table += ">\"\n";
      text += '>';
    }
    check_reads_back(hex, as_hex, keys);
    check_reads_back(table, in_column("key"), texts);
  }));
}

TEST(read_key_file, any_jumble_gives_keys_or_a_message) {
  const std::vector<std::string> pieces{"\n", "\n", "\r", ",", ";", "\t", " ", "\"",   "=",   "# ",
                                        "1",  "0x", "-",  ".", "e", "id", "'", "\xc2", "\xa0"};
  word_stream words(1);
  for (int round = 0; round < 3000; ++round) {
    std::string bytes;
    for (auto left = words() % 24; left > 0; --left) bytes += pieces[words() % pieces.size()];
    key_file_options options;
    if (const auto type = words() % 6; type < 3) options.type = static_cast<key_type>(type);
    if (const auto column = words() % 4; column < 2) options.column = column == 0 ? "id" : "2";
    const std::string outcome = refusal_of([&] { parse_key_file(bytes, "keys", options); });
    ASSERT_TRUE(outcome == "accepted" || outcome.starts_with("keys")) << outcome;
  }
}

TEST(read_key_file, the_fuzz_target_passes_on_its_kept_inputs) {
  EXPECT_EQ(failures_on_kept_inputs(fuzz_keys, KWISE_SOURCE_DIR "/bench/keys/fuzz/keys"), "");
}

}  // namespace
}  // namespace kwise
