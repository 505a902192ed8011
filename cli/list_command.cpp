#include "cli/list_command.hpp"

#include <nlohmann/json.hpp>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/catalog/table_catalog.hpp"
#include "baselines/catalog/worst_case_catalog.hpp"
#include "bench/keys/key_set.hpp"
#include "bench/timing/contender.hpp"
#include "bench/timing/registered_tables.hpp"
#include "reports/views/text_views.hpp"

namespace kwise::cli {
namespace {

struct listing {
  std::string title;
  text_table entries;
};

std::string range_up_to(std::uint64_t largest) {
  const unsigned bits = detail::bit_width(largest);
  const std::uint64_t short_by = detail::low_mask(bits) - largest;
  return "< 2^" + std::to_string(bits) + (short_by == 0 ? "" : " - " + std::to_string(short_by));
}

listing family_listing() {
  text_table table{.header = {"name", "claim", "keys", "values", "home", "summary"}};
  for (const std::string& name : all_family_names()) {
    const family_entry& family = *find_family(name);
    table.rows.push_back({{family.name},
                          {to_string(family.spec.claimed)},
                          {range_up_to(family.spec.max_key)},
                          {range_up_to(family.spec.max_value)},
                          {family.home.end == home_end::top ? "top" : "low"},
                          {family.summary}});
  }
  for (const worst_case_entry& family : worst_case_catalog()) {
    table.rows.push_back({{std::string(family.name)},
                          {to_string(family.claimed)},
                          {"its own"},
                          {"slots"},
                          {"top"},
                          {std::string(family.summary)}});
  }
  return {"families", table};
}

listing summary_listing(std::string title, const auto& entries) {
  text_table table{.header = {"name", "summary"}};
  for (const auto& entry : entries) table.rows.push_back({{std::string(entry.name)}, {std::string(entry.summary)}});
  return {std::move(title), table};
}

std::vector<listing> all_listings() {
  std::vector<listing> listings{family_listing(), summary_listing("tables", table_catalog()),
                                summary_listing("peers", peer_catalog())};
  if (!registered_table_names().empty())
    listings.push_back(summary_listing("registered", kwise::detail::table_registry()));
  listings.push_back(summary_listing("keys", key_generators()));
  listings.push_back(summary_listing("operations", operation_catalog()));
  return listings;
}

class list_command : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"list", "Name the families, tables, key sets and operations", "kwise list"};
  }

  std::vector<flag> flags() override { return {}; }

  exit_code run(const common_flags& common, const console& io) override {
    nlohmann::json document;
    for (const auto& [title, entries] : all_listings()) {
      if (!common.json) io.out << title << ":\n" << to_terminal(entries) << '\n';
      for (const auto& row : entries.rows) {
        nlohmann::json& object = document[title].emplace_back();
        for (std::size_t i = 0; i < row.size(); ++i) object[entries.header[i]] = row[i].text;
      }
    }
    if (common.json) io.out << document.dump(2) << '\n';
    return exit_code::fine;
  }
};

}  // namespace

std::unique_ptr<command> make_list_command() { return std::make_unique<list_command>(); }

}  // namespace kwise::cli
