// What a command is. Commands declare their flags through this small interface, so that only one file has to compile
// the flag parser.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "reports/results/recording.hpp"

namespace kwise::cli {

enum class exit_code : std::uint8_t {
  fine = 0,
  failed = 1,  ///< refuted, or regressed
  bad_input = 2,
  interrupted = 130,
};

/// Results go to `out`; progress and errors go to `err`.
struct console {
  std::ostream& out;
  std::ostream& err;
};

struct flag {
  std::string name;        ///< "--slots", or "FAMILY" for a positional argument
  std::string value_name;  ///< "M"
  std::string help;
  /// A switch; a value that must be given; one that may be; or any number of them.
  std::variant<bool*, std::string*, std::optional<std::string>*, std::vector<std::string>*> target;

  [[nodiscard]] bool was_given() const;
};

struct command_help {
  std::string name;
  std::string summary;
  std::string example;
};

/// The flags that every command takes.
struct common_flags {
  run_settings settings;
  bool json = false;
};

class command {
 public:
  virtual ~command() = default;

  [[nodiscard]] virtual command_help help() const = 0;

  /// The targets point into this object.
  virtual std::vector<flag> flags() = 0;

  /// Throws `input_error` for bad usage or input.
  virtual exit_code run(const common_flags& common, const console& io) = 0;
};

/// The comma-separated parts of every value of a repeated flag.
std::vector<std::string> split_at_commas(const std::vector<std::string>& values);

}  // namespace kwise::cli
