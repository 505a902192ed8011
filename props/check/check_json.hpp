// A verdict as JSON. One that has a witness is also a witness file; docs/reference/checking.md describes it.
#pragma once

#include <string>
#include <string_view>

#include "baselines/subjects/subject_options.hpp"
#include "props/check/check.hpp"

namespace kwise::check {

enum class subject_origin : std::uint8_t { catalog, file, program };

/// Of the subject that a user names, with or without --exec.
subject_origin origin_of(std::string_view name, bool is_program);

std::string to_json(const outcome& checked, subject_origin origin);
std::string to_json(const profile& found, subject_origin origin);

struct witness_file {
  /// Untrusted, like the rest of the file: nothing may be run because it is named here.
  std::string subject_name;
  subject_origin origin = subject_origin::file;
  subject_options shape;
  claim claimed;
  witness shown;
};

/// Throws `input_error`, naming `source`, unless `text` is a whole witness file.
witness_file parse_witness_file(std::string_view text, std::string_view source);

}  // namespace kwise::check
