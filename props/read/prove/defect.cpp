// Corner values find most. For the rest, a climb drives each node towards the edge at which it would break its habit.
#include "props/read/prove/defect.hpp"

#include <ranges>
#include <set>

#include "props/read/prove/corners.hpp"

namespace kwise::read {
namespace {

constexpr double steps_for_corners = 20e6;
constexpr double steps_for_climbs = 150e6;
constexpr std::int64_t steps_of_a_reference = 1000;

class defect_search {
 public:
  defect_search(match_problem& problem, const family_match& near, const habits& usual)
      : problem_(problem),
        code_(problem.code),
        near_(near),
        usual_(usual),
        corners_(code_),
        all_(code_.output_cone()),
        values_(code_.size()) {}

  std::optional<defect> run(double effort) {
    input given = problem_.samples[0];
    for (const input& sample : problem_.samples) {
      if (differs(sample)) return shown(sample);
    }
    for (steps_ = static_cast<std::int64_t>(effort * steps_for_corners); steps_ > 0;) {
      corners_.fill(given, problem_.words);
      confine(given, problem_.shape);
      if (differs(given)) return shown(given);
    }
    std::vector<node_id> edges = near_.suspects;
    for (const node_id id : std::views::reverse(all_)) {
      if (usual_[id] != habit::none) edges.push_back(id);
    }
    edges.push_back(code_.output);
    steps_ = static_cast<std::int64_t>(effort * steps_for_climbs);
    for (std::size_t round = 0; steps_ > 0; ++round) {
      // The likeliest get every other turn.
      const node_id edge = round % 2 == 0 && !near_.suspects.empty() ? near_.suspects[round / 2 % near_.suspects.size()]
                                                                     : edges[round / 2 % edges.size()];
      given = problem_.random_input();
      if (problem_.words() % 2 == 0) corners_.fill(given, problem_.words);
      confine(given, problem_.shape);
      if (climb(given, edge)) return shown(given);
    }
    return std::nullopt;
  }

 private:
  bool differs(const input& given) {
    steps_ -= steps_of_a_reference + static_cast<std::int64_t>(all_.size());
    evaluate(code_, all_, given, values_);
    return values_[code_.output] != near_.reference(given);
  }

  /// Higher is nearer to the node's edge, or past it.
  [[nodiscard]] uint128 height(node_id id) const {
    const node& it = code_[id];
    const uint128 a = values_[it.a];
    const uint128 b = values_[it.b];
    uint128 exact = 0;
    switch (it.kind) {
      case op::add: return __builtin_add_overflow(a, b, &exact) ? ~uint128{0} : exact;
      case op::multiply: return __builtin_mul_overflow(a, b, &exact) ? ~uint128{0} : exact;
      case op::subtract: return a < b ? ~uint128{0} : ~(a - b + 1);
      case op::less:
      case op::equal: return ~(a < b ? b - a : a - b);
      case op::select: return values_[id];
      default: return a;
    }
  }

  bool climb(input& given, node_id edge) {
    const std::vector<node_id> cone = code_.cone({&edge, 1});
    const auto height_at = [&](const input& place) {
      steps_ -= 20 + static_cast<std::int64_t>(cone.size());
      evaluate(code_, cone, place, values_);
      return height(edge);
    };
    uint128 best = height_at(given);
    input moved = given;
    for (int sweep = 0, gains = 1; sweep < 6 && std::exchange(gains, 0) > 0; ++sweep) {
      for (std::size_t word = 0; word <= corners_.seed_words().size() && steps_ > 0; ++word) {
        const int before = gains;
        for (unsigned move = 128; move-- > 0;) {
          const std::uint64_t step = (move % 2 == 0 ? 1 : ~std::uint64_t{0}) << move / 2;
          if (word == 0) moved.set_integer(given.integer() + step);
          if (word != 0) moved.seed[corners_.seed_words()[word - 1]] += step;
          confine(moved, problem_.shape);
          if (const uint128 now = height_at(moved); now > best) {
            best = now;
            given = moved;
            ++gains;
          }
          moved.key = given.key;
          if (word != 0) moved.seed[corners_.seed_words()[word - 1]] = given.seed[corners_.seed_words()[word - 1]];
        }
        if (gains != before && differs(given)) return true;
      }
    }
    return false;
  }

  /// With as many words of the seed 0 as can be.
  defect shown(input given) {
    const auto try_clearing = [&](std::size_t first, std::size_t count) {
      input simpler = given;
      std::ranges::fill(std::span(simpler.seed).subspan(first, count), 0);
      if (differs(simpler)) given = simpler;
    };
    const std::size_t block = (given.seed.size() + 63) / 64;
    for (std::size_t first = 0; first < given.seed.size(); first += block)
      try_clearing(first, std::min(block, given.seed.size() - first));
    differs(given);
    return {given, values_[code_.output], near_.reference(given), blame()};
  }

  [[nodiscard]] std::string blame() const {
    const auto lapses = [&](node_id id) { return !keeps_habit(code_, id, usual_[id], values_); };
    if (const auto first = std::ranges::find_if(near_.suspects, lapses); first != near_.suspects.end())
      return code_.places[code_[*first].place];
    std::set<std::string> places;
    for (const node_id id : near_.suspects.empty() ? all_ : near_.suspects) {
      if (!near_.suspects.empty() || lapses(id)) places.insert(code_.places[code_[id].place]);
    }
    return places.size() == 1 ? *places.begin() : "";
  }

  match_problem& problem_;
  const graph& code_;
  const family_match& near_;
  const habits& usual_;
  corner_source corners_;
  std::vector<node_id> all_;
  node_values values_;
  std::int64_t steps_ = 0;
};

}  // namespace

void confine(input& given, const declared_shape& shape) {
  given.set_integer(std::min(given.integer() & low_word(mask_of(bit_width(shape.max_key))), shape.max_key));
  if (shape.seed_bits % 64 != 0) given.seed.back() &= low_word(mask_of(shape.seed_bits % 64));
}

std::optional<defect> find_defect(match_problem& problem, const family_match& near, const habits& usual,
                                  double effort) {
  return defect_search(problem, near, usual).run(effort);
}

}  // namespace kwise::read
