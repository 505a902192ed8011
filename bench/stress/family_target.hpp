// A family under linear probing, with its probes counted from its values.
#pragma once

#include "bench/stress/stress_target.hpp"

namespace kwise::detail {

class family_target final : public stress_target {
 public:
  /// `family` and `request` must outlive it. Draw d comes from `draws.fork(d)`.
  family_target(const family_entry& family, const stress_request& request, const word_stream& draws)
      : family_(family), request_(request), draws_(draws) {}

  /// The mean probes of a hit. Fewer keys than the request's get a smaller table, by the top bits of their homes.
  [[nodiscard]] double hit_probes(const key_list& keys, std::size_t draw) const;

  /// `hit_probes` under each of the first `count` draws: of `keys`, and of new random keys for each.
  [[nodiscard]] std::vector<double> sample(const key_list& keys, std::size_t count) const;
  [[nodiscard]] std::vector<double> random_sample(std::size_t count) const;

  [[nodiscard]] double cost(const key_list& keys, std::size_t draw) const override;
  [[nodiscard]] key_list nearest(const key_list& pool, std::size_t count, std::size_t draw) const override;
  [[nodiscard]] integer_list values(const key_list& keys, std::size_t draw) const override;
  [[nodiscard]] bool is_counted() const override { return true; }

 private:
  [[nodiscard]] std::size_t slots_for(std::size_t keys) const;
  [[nodiscard]] std::vector<double> over_draws(std::size_t count,
                                               const std::function<double(std::size_t)>& probes) const;

  const family_entry& family_;
  const stress_request& request_;
  word_stream draws_;
};

}  // namespace kwise::detail
