#include "reports/gate/rules.hpp"

#include <fmt/format.h>
#include <regex.h>

#include <array>
#include <cctype>
#include <utility>

#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// The C library reads Perl's \d as a plain d, so the pattern would quietly match nothing.
std::optional<char> unknown_escape_in(std::string_view pattern) {
  constexpr std::string_view known = "bBsSwW";
  for (std::size_t at = pattern.find('\\'); at < pattern.size() - 1; at = pattern.find('\\', at + 2)) {
    const char letter = pattern[at + 1];
    if (std::isalpha(static_cast<unsigned char>(letter)) != 0 && known.find(letter) == std::string_view::npos) {
      return letter;
    }
  }
  return std::nullopt;
}

}  // namespace

/// std::regex recurses once for each character, so a long name would overflow the stack.
struct name_pattern::compiled {
  regex_t expression{};
  int error;

  explicit compiled(const char* pattern) : error(regcomp(&expression, pattern, REG_EXTENDED | REG_NOSUB)) {}
  compiled(const compiled&) = delete;
  compiled& operator=(const compiled&) = delete;
  ~compiled() {
    if (error == 0) regfree(&expression);
  }
};

name_pattern::name_pattern(std::string text, std::string_view what)
    : text_(std::move(text)), compiled_(std::make_shared<compiled>(text_.c_str() + (text_.starts_with('-') ? 1 : 0))) {
  if (compiled_->error != 0) {
    std::array<char, 128> cause{};
    regerror(compiled_->error, &compiled_->expression, cause.data(), cause.size());
    throw input_error(
        fmt::format("{} needs a regular expression, and '{}' is not one ({}); put \\ before a literal ( [ * or +", what,
                    text_, cause.data()));
  }
  if (const std::optional<char> letter = unknown_escape_in(text_)) {
    throw input_error(fmt::format(
        "{} takes an extended regular expression, which has no \\{}; write a class such as [0-9]", what, *letter));
  }
}

bool name_pattern::matches(std::string_view name) const {
  const bool is_found = regexec(&compiled_->expression, std::string(name).c_str(), 0, nullptr, 0) == 0;
  return is_found != text_.starts_with('-');
}

double parse_tolerance(std::string_view text, std::string_view what) {
  const double share = parse_real(text, what);
  if (share < 0) throw input_error(fmt::format("{} cannot be negative; give one such as 5%, not '{}'", what, text));
  if (share >= 1 && !text.ends_with('%')) {
    throw input_error(fmt::format("{} {} could mean {:g}% or {:g}%; write the % sign", what, text, share, 100 * share));
  }
  return share;
}

double parse_ratio_limit(std::string_view text) {
  const double limit = parse_real(text.substr(0, text.size() - (text.ends_with('x') ? 1 : 0)), "--limit");
  if (limit > 1) return limit;
  throw input_error(fmt::format(
      "--limit is the head's time over the base's, so give one above 1, such as 1.5 or 150%, not '{}'", text));
}

threshold_rule parse_threshold_rule(std::string_view text) {
  const std::size_t equals = text.rfind('=');
  const std::string_view amount = equals == std::string_view::npos ? text : text.substr(equals + 1);
  threshold_rule rule{.threshold = parse_tolerance(amount, "--threshold")};
  if (equals != std::string_view::npos) rule.pattern.emplace(std::string(text.substr(0, equals)), "--threshold");
  return rule;
}

double gate_rules::threshold_for(std::string_view name) const {
  double fallback = 0.05;
  std::optional<double> matched;
  for (const threshold_rule& rule : thresholds) {
    if (!rule.pattern) {
      fallback = rule.threshold;
    } else if (rule.pattern->matches(name)) {
      matched = rule.threshold;
    }
  }
  return matched.value_or(fallback);
}

bool gate_rules::fails(const change& found) const {
  if (accepts_changes) return false;
  switch (found.verdict) {
    case change_verdict::failed:
    case change_verdict::changed:
    case change_verdict::slower: return true;
    case change_verdict::vanished: return !allows_vanished;
    case change_verdict::inconclusive:
    case change_verdict::skipped: return fails_inconclusive;
    case change_verdict::added:
    case change_verdict::within_limit:
    case change_verdict::faster:
    case change_verdict::unchanged: break;
  }
  return false;
}

change_verdict judge_ratio(const std::optional<interval>& bounds, double threshold) {
  if (!bounds) return change_verdict::inconclusive;
  const double highest = 1 + threshold;
  const double lowest = 1 / highest;
  if (bounds->low > highest) return change_verdict::slower;
  if (bounds->high < lowest) return change_verdict::faster;
  return bounds->low >= lowest && bounds->high <= highest ? change_verdict::unchanged : change_verdict::inconclusive;
}

}  // namespace kwise
