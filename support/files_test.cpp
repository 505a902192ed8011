#include "support/files.hpp"

#include <gmock/gmock.h>

#include "support/scratch_folder.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using namespace std::string_literals;

TEST(files, reads_every_byte_up_to_the_limit) {
  const scratch_folder folder;
  const std::string content = "\0\r\n\xff"s + std::string(100'000, 'x');
  const std::string path = folder.file("a", content);
  EXPECT_EQ(read_bytes(path, content.size()), content);
  EXPECT_THAT(refusal_of([&] { read_bytes(path, content.size() - 1); }), HasSubstr("over the limit"));
  EXPECT_THAT(refusal_of([] { read_bytes("/dev/zero", 1024); }), HasSubstr("over the limit of 1 KiB"));
}

TEST(files, says_why_it_cannot_read) {
  const scratch_folder folder;
  EXPECT_THAT(refusal_of([&] { read_bytes(folder.path() / "none", 9); }), HasSubstr("none: No such file"));
  EXPECT_THAT(refusal_of([&] { read_bytes(folder.path(), 9); }), HasSubstr("Is a directory"));
}

TEST(files, decodes_marked_and_unmarked_text) {
  for (const std::string& bytes : {"1é"s, "\xef\xbb\xbf"s + "1é", "\xff\xfe\x31\0\xe9\0"s, "\xfe\xff\0\x31\0\xe9"s,
                                   "\x31\0\xe9\0"s, "\0\x31\0\xe9"s}) {
    EXPECT_EQ(decode_text(bytes, "a"), "1é");
  }
  EXPECT_EQ(decode_text("\xff\xfe\x3d\xd8\x00\xde"s, "a"), "\U0001F600");
  EXPECT_EQ(decode_text("caf\xe9", "a"), "caf\xe9");
}

TEST(files, refuses_damaged_utf16_and_utf32) {
  EXPECT_THAT(refusal_of([] { decode_text("\xff\xfe\x31\0\x32"s, "a"); }), HasSubstr("cut-short UTF-16"));
  EXPECT_THAT(refusal_of([] { decode_text("\xff\xfe\x3d\xd8"s, "a"); }), HasSubstr("cut-short UTF-16"));
  EXPECT_THAT(refusal_of([] { decode_text("\xff\xfe\0\0\x31\0\0\0"s, "a"); }), HasSubstr("UTF-32"));
}

TEST(files, writing_replaces_the_content_and_keeps_links_and_permissions) {
  const scratch_folder folder;
  const fs::path target = folder.file("target", "a longer old text");
  const fs::path link = folder.path() / "link";
  fs::create_symlink(target, link);
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(target, owner_only);
  write_file(link, "new");
  EXPECT_EQ(read_bytes(target, 99), "new");
  EXPECT_TRUE(fs::is_symlink(link));
  EXPECT_EQ(fs::status(target).permissions(), owner_only);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 2);
}

TEST(files, a_failed_write_is_reported_and_leaves_no_draft) {
  const scratch_folder folder;
  fs::create_directory(folder.path() / "taken");
  EXPECT_THAT(refusal_of([&] { write_file(folder.path() / "taken", "x"); }), HasSubstr("Is a directory"));
  EXPECT_THAT(refusal_of([&] { write_file(folder.path() / "no/a", "x"); }), HasSubstr("No such file"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(files, an_output_folder_is_created_or_refused) {
  const scratch_folder folder;
  require_writable_folder(folder.path() / "a/b");
  EXPECT_TRUE(fs::is_empty(folder.path() / "a/b"));
  EXPECT_THAT(refusal_of([&] { require_writable_folder(folder.file("file", "")); }), HasSubstr("cannot write in"));
}

}  // namespace
}  // namespace kwise
