#include "props/check/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "props/check/binomial.hpp"
#include "props/check/detectors/tuples.hpp"

namespace kwise::check::detail {
namespace {

/// Two keys that collide take one turn at being least between them, so a third is least half the time.
event least_beside(const event& collision, const subject_spec& spec) {
  event happening{.kind = event_kind::least, .keys = collision.keys};
  for (const key_view& view : key_views(spec)) {
    for (std::uint64_t number = 0; number <= std::min<std::uint64_t>(view.max, 2); ++number) {
      const subject_key third = view.key(number);
      if (third.index() != collision.keys[0].index() || std::ranges::count(collision.keys, third) != 0) continue;
      happening.keys.insert(happening.keys.begin(), third);
      return happening;
    }
  }
  return happening;
}

}  // namespace

double search::next_share() const {
  return options_->false_alarm_rate / ((confirmations_ + 1.0) * (confirmations_ + 2.0));
}

bool search::propose(const event& happening, std::size_t draws_seen, std::string_view detector) {
  if (found_) return true;
  if (claimed_.kind == claim_kind::min_wise && happening.kind == event_kind::collision) {
    reach_.largest_set = std::max<std::size_t>(reach_.largest_set, 3);
    return propose(least_beside(happening, spec()), std::max<std::size_t>(draws_seen, 1024), detector);
  }
  if (objection_to(happening, spec(), claimed_) || allowed_probability(happening, spec(), claimed_) >= 1) return false;
  const double cost = source_->draw_cost(happening.keys);
  const double most_draws = std::max(256.0, 2e9 * std::max(1.0, depth()) / cost);

  const double pilot_draws = std::floor(std::clamp(2.0 * static_cast<double>(draws_seen), 64.0, most_draws / 2));
  const evidence pilot = source_->measure(happening, claimed_, static_cast<std::size_t>(pilot_draws));
  const auto pilot_hits = static_cast<double>(pilot.hits);
  const double pilot_surprise = surprise(pilot_hits, pilot_draws, pilot.allowed);
  if (pilot_surprise < 4) return false;

  // Three times the surprise that is needed, twenty hits, and enough draws to show the frequency if they are cheap.
  const double draws = std::max({pilot_draws * (10 - 3 * std::log(next_share())) / pilot_surprise,
                                 pilot_draws * 20 / pilot_hits, std::min(1000.0, 2e7 / cost)});
  return confirm(happening, static_cast<std::size_t>(std::min(draws, most_draws)), detector);
}

bool search::confirm(const event& happening, std::size_t draws, std::string_view detector) {
  if (found_) return true;
  if (objection_to(happening, spec(), claimed_)) return false;
  return confirm_likeliest(happening, source_->measure(happening, claimed_, draws), 1, detector);
}

bool search::confirm_likeliest(const event& happening, const evidence& seen, std::size_t events_counted,
                               std::string_view detector) {
  const double share = next_share() / static_cast<double>(events_counted);
  ++confirmations_;
  if (!seen.refutes(share)) return false;
  source_->box().require_repeatable(happening.keys);
  found_ = witness{happening, seen, std::string(detector)};
  return true;
}

void search::improve_witness(const event& plainer, std::size_t draws_seen) {
  std::optional<witness> earlier = std::exchange(found_, std::nullopt);
  if (!propose(plainer, draws_seen, earlier->detector)) found_ = std::move(earlier);
}

void search::record(const coverage& stage) {
  const auto same = std::ranges::find_if(searched_, [&](const coverage& earlier) {
    return earlier.detector == stage.detector && earlier.draws == stage.draws;
  });
  if (same != searched_.end()) {
    same->tuples += stage.tuples;
  } else if (stage.tuples != 0) {
    searched_.push_back(stage);
  }
}

void search::note_pair(const event& collision, double score) {
  if (likeliest_pair_ && score <= likeliest_pair_score_) return;
  likeliest_pair_ = collision;
  likeliest_pair_score_ = score;
}

}  // namespace kwise::check::detail
