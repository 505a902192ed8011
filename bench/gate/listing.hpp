// A program lists its benchmarks on standard output, among whatever else it prints there.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace kwise {

/// The POSIX extended expression that matches these names alone.
std::string exact_filter(std::span<const std::string> names);

/// What the program prints when asked to list the benchmarks that match a filter.
using listing_source = std::function<std::string(const std::string& filter)>;

/// The names in `listing`, which may be plain, JSON or CSV. `list` is asked what the program prints anyway, and about
/// a name that follows such text with no line break. A line that differs from run to run in more than its digits may
/// be left in, and shows itself when it is run.
std::vector<std::string> names_in_listing(const std::string& listing, const listing_source& list);

}  // namespace kwise
