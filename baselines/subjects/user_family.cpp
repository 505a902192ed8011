#include "baselines/subjects/user_family.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <mutex>

#include "baselines/subjects/family_subject.hpp"
#include "baselines/subjects/open_subject.hpp"
#include "baselines/subjects/pointer_function.hpp"
#include "baselines/subjects/rescaled_functions.hpp"

namespace kwise {
namespace {

/// `family`, with `draw` giving its functions, and those stretched if they need it.
template <class Draw>
family_entry over_all_slots(family_entry family, Draw draw) {
  const bool stretches = family.home.end == home_end::top && detail::needs_stretching(family.spec);
  if (stretches) family.spec = detail::stretched_spec(family.spec);
  family.draw = [draw, stretches](word_stream& words) -> any_function {
    auto function = draw(words);
    if (stretches) return any_function::holding(detail::stretched_function(std::move(function)));
    return any_function::holding(std::move(function));
  };
  return family;
}

family_entry over_all_slots(const family_entry& family) { return over_all_slots(family, family.draw); }

class library_on_demand {
 public:
  explicit library_on_demand(std::filesystem::path path) : path_(std::move(path)) {}

  const std::shared_ptr<const detail::exported_hashes>& loaded() {
    const std::scoped_lock lock(mutex_);
    if (!hashes_) hashes_ = detail::load_library(path_);
    return hashes_;
  }

 private:
  std::filesystem::path path_;
  std::mutex mutex_;
  std::shared_ptr<const detail::exported_hashes> hashes_;
};

/// Takes from `words` just what `as_family` does.
detail::pointer_function draw_loaded(library_on_demand& library, const subject_spec& spec, word_stream& words) {
  struct seed_and_code {
    std::vector<std::uint64_t> seed;
    std::shared_ptr<const detail::exported_hashes> hashes;  // keeps the library loaded
    std::shared_ptr<std::uint64_t> state;
  };
  const auto held =
      std::make_shared<seed_and_code>(seed_and_code{std::vector<std::uint64_t>(spec.seeds.words), library.loaded()});
  seed_batch batch = detail::draw_one_seed(words);
  spec.seeds.next(batch, held->seed);
  if (spec.has_setup) {
    held->state = detail::room_for_state();
    const detail::watched_call watch;
    held->hashes->setup(held->seed.data(), held->state.get());
  }
  detail::pointer_function function{
      *held->hashes, {held, spec.has_setup ? held->state.get() : held->seed.data()}, detail::family_spec_of(spec)};
  if (spec.bits) {
    function.dropped_bits = spec.bits->first;
    function.kept_bits = spec.max_value;
  }
  if (detail::uses_string_hash(spec)) function.to_key = string_hash::draw(words);
  return function;
}

/// No family or table of ours has a dot or a slash in its name.
bool looks_like_a_path(std::string_view name) { return name.find_first_of("./") != std::string_view::npos; }

std::vector<std::string> limits_in_words(const family_spec& whole, const detail::narrowing& how) {
  const auto below = [](std::string_view what, std::uint64_t largest) {
    const unsigned bits = detail::bit_width(largest);
    return largest == detail::low_mask(bits) ? fmt::format("{}-bit {}", bits, what)
                                             : fmt::format("{} below {}", what, largest + 1);
  };
  std::vector<std::string> limits;
  if (how.spec.max_key != whole.max_key) limits.push_back(below("keys", how.spec.max_key));
  if (how.max_scaled != whole.max_value) limits.push_back(below("values", how.max_scaled));
  return limits;
}

/// With the bits and the home that were asked for, and a name that says so after any `remarks`.
family_entry as_asked(const family_entry& family, std::vector<std::string> remarks, const subject_options& options,
                      std::optional<home_end> home) {
  family_entry placed = with_home(family, home);
  if (options.bits) remarks.push_back("bits " + options.bits->text());
  if (placed.home.end != family.home.end) remarks.emplace_back(home == home_end::low ? "low home" : "top home");
  if (!remarks.empty()) placed.name += fmt::format(" ({})", fmt::join(remarks, ", "));
  return placed;
}

}  // namespace

family_entry with_home(family_entry family, std::optional<home_end> home) {
  if (home && *home != family.home.end) family.home = {*home};
  return family;
}

std::vector<std::string> user_family::notes() const {
  std::vector<std::string> lines;
  if (counted.spec.max_value != box->spec().max_value) {
    lines.push_back(fmt::format("{} has {} values, which is no power of two, so they are scaled evenly to the slots.",
                                name(), box->spec().range()));
  }
  if (!timed) {
    lines.push_back(
        fmt::format("{} is a program, so it cannot be timed: a .c or .cc file or a shared library can.", name()));
  }
  return lines;
}

user_family user_file(const std::string& path, const subject_options& options, std::optional<home_end> home) {
  const std::filesystem::path library = detail::library_for(path);
  const auto box = detail::library_subject(looks_like_a_path(path) ? path : "./" + path, library, options);
  const family_entry isolated = as_asked(as_family(box), {}, options, home);
  const auto draw = [code = std::make_shared<library_on_demand>(library), spec = box->spec()](word_stream& words) {
    return draw_loaded(*code, spec, words);
  };
  return {box, over_all_slots(isolated), over_all_slots(isolated, draw), options.timeout};
}

user_family user_program(const std::string& command, const subject_options& options, std::optional<home_end> home) {
  const auto box = program_subject(command, options);
  std::vector<std::string> remarks;
  if (!looks_like_a_path(command)) remarks.emplace_back("program");
  return {box, over_all_slots(as_asked(as_family(box), remarks, options, home))};
}

user_family user_narrowing(const family_entry& family, const subject_options& options, std::optional<home_end> home) {
  const detail::narrowing how = detail::narrowing_of(family, options);
  const family_entry narrowed =
      as_asked(narrowed_family(family, options), limits_in_words(family.spec, how), options, home);
  const auto draw = [wide = family.name, how](word_stream& words) {
    return detail::narrowed_function(detail::draw_pointer_function(wide, words), how);
  };
  return {family_subject(family, options), over_all_slots(narrowed), over_all_slots(narrowed, draw)};
}

user_families family_choice::timed() const {
  user_families found;
  std::ranges::copy_if(own, std::back_inserter(found), [](const auto& family) { return family->timed.has_value(); });
  return found;
}

}  // namespace kwise
