#include "support/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

namespace fs = std::filesystem;

struct file_closer {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};
using file_handle = std::unique_ptr<std::FILE, file_closer>;

std::string utf16_to_utf8(std::string_view bytes, std::endian order, std::string_view source) {
  std::u16string units(bytes.size() / 2, u'\0');
  const std::size_t high = order == std::endian::big ? 0 : 1;
  for (std::size_t i = 0; i < units.size(); ++i) {
    units[i] = static_cast<char16_t>(static_cast<unsigned char>(bytes[2 * i + high]) << 8 |
                                     static_cast<unsigned char>(bytes[2 * i + 1 - high]));
  }
  const std::string damaged = fmt::format("{} is damaged or cut-short UTF-16; save it again as UTF-8", source);
  if (bytes.size() % 2 != 0) throw input_error(damaged);
  try {
    return boost::locale::conv::utf_to_utf<char>(units, boost::locale::conv::stop);
  } catch (const boost::locale::conv::conversion_error&) {
    throw input_error(damaged);
  }
}

/// Unmarked UTF-16 that opens in a Latin script has a zero in every other byte, which no 8-bit text has.
bool alternates_with_zeros(std::string_view bytes, std::size_t zero_parity) {
  const std::string_view opening = bytes.substr(0, 8);
  for (std::size_t i = 0; i < opening.size(); ++i) {
    if ((opening[i] == '\0') != (i % 2 == zero_parity)) return false;
  }
  return opening.size() >= 2;
}

}  // namespace

std::string read_bytes(const fs::path& path, std::uint64_t max_bytes) {
  const bool is_standard_input = path == "-";
  const std::string name = is_standard_input ? "standard input" : path.string();
  const auto unreadable = [&] {
    return input_error(fmt::format("cannot read {}: {}; check the path", name, std::strerror(errno)));
  };
  const auto too_large = [&] {
    return input_error(fmt::format("{} is over the limit of {}; give a smaller file", name,
                                   format_bytes(static_cast<double>(max_bytes))));
  };
  const file_handle file(is_standard_input ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) throw unreadable();

  std::string bytes;
  std::error_code has_no_size;
  if (const std::uintmax_t size = fs::file_size(path, has_no_size); !has_no_size && !is_standard_input) {
    if (size > max_bytes) throw too_large();
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> chunk{};
  while (const std::size_t got = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    if (bytes.size() + got > max_bytes) throw too_large();
    bytes.append(chunk.data(), got);
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return bytes;
}

std::string decode_text(std::string bytes, std::string_view source) {
  const std::string_view view = bytes;
  if (view.starts_with(std::string_view("\xff\xfe\0\0", 4)) || view.starts_with(std::string_view("\0\0\xfe\xff", 4))) {
    throw input_error(fmt::format("{} is UTF-32, which kwise does not read; save it as UTF-8", source));
  }
  if (view.starts_with("\xff\xfe")) return utf16_to_utf8(view.substr(2), std::endian::little, source);
  if (view.starts_with("\xfe\xff")) return utf16_to_utf8(view.substr(2), std::endian::big, source);
  if (alternates_with_zeros(view, 1)) return utf16_to_utf8(view, std::endian::little, source);
  if (alternates_with_zeros(view, 0)) return utf16_to_utf8(view, std::endian::big, source);
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  return bytes;
}

void write_file(const fs::path& path, std::string_view content) {
  // A device or a pipe is written in place: renaming would replace it. A link is followed for the same reason.
  std::error_code ignored;
  const bool in_place = fs::is_other(fs::status(path, ignored));
  const fs::path resolved = fs::weakly_canonical(path, ignored);
  const fs::path target = in_place || resolved.empty() ? path : resolved;
  const fs::path draft = in_place ? target : fs::path(fmt::format("{}.{}.tmp", target.string(), getpid()));

  const file_handle file(std::fopen(draft.c_str(), "wb"));
  if (const fs::file_status old = fs::status(target, ignored); file && fs::is_regular_file(old)) {
    fs::permissions(draft, old.permissions(), ignored);  // a private file stays private
  }
  const bool written = file && std::fwrite(content.data(), 1, content.size(), file.get()) == content.size() &&
                       std::fflush(file.get()) == 0;
  if (written && (in_place || (fsync(fileno(file.get())) == 0 && std::rename(draft.c_str(), target.c_str()) == 0))) {
    return;
  }
  const std::string cause = std::strerror(errno);
  if (!in_place) fs::remove(draft, ignored);
  throw input_error(fmt::format("cannot write {}: {}; choose another place", path.string(), cause));
}

void require_writable_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  const fs::path trial = folder / fmt::format(".kwise-{}.tmp", getpid());
  if (!error && !file_handle(std::fopen(trial.c_str(), "wb"))) error.assign(errno, std::generic_category());
  if (error) {
    throw input_error(fmt::format("cannot write in {}: {}; choose another folder", folder.string(), error.message()));
  }
  fs::remove(trial, error);
}

}  // namespace kwise
