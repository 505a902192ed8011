#include "props/read/open_reader.hpp"

#include <fmt/format.h>

#include <cstring>
#include <map>
#include <set>

#include "baselines/subjects/compile_cache.hpp"
#include "baselines/subjects/open_subject.hpp"
#include "props/read/checked_graph.hpp"
#include "props/read/library_constants.hpp"
#include "props/read/proof_of_claim.hpp"
#include "props/read/prove/recognise.hpp"
#include "props/read/refute/pairs.hpp"
#include "support/files.hpp"

namespace kwise::read {
namespace {

constexpr std::size_t longest_read = 128;
constexpr std::uintmax_t largest_library = std::uintmax_t{256} << 20;

class file_reader final : public check::source_reader {
 public:
  file_reader(std::filesystem::path file, const subject& box, std::uint64_t seed)
      : file_(std::move(file)), box_(box), spec_(box.spec()), words_(word_stream(seed).fork("reader")) {}

  check::source_findings prove(const claim& claimed) override {
    if (!kwise::detail::is_source_file(file_)) return {};
    check::source_findings found;
    if (spec_.takes_integers && graph_for(false, 8) != nullptr) found = prove_on_integers(claimed);
    for (const std::size_t length : string_lengths()) graph_for(true, length);
    for (const auto& [reason, lengths] : failures_) {
      const bool is_partial =
          !lengths.empty() && std::ranges::any_of(graphs_, [](const auto& each) { return each.second.has_value(); });
      found.notes.push_back(
          fmt::format("The source was not read{}: {}. The search treated it as a black box.",
                      is_partial ? fmt::format(" for keys of {} bytes", fmt::join(lengths, ", ")) : "", reason));
    }
    const auto is_too_large = [](const auto& each) { return each.second && each.second->size() > largest_searched; };
    if (!found.proof && std::ranges::any_of(graphs_, is_too_large)) {
      found.notes.push_back(
          fmt::format("Where its graph passes the limit of {} nodes, the source was not searched for colliding pairs.",
                      largest_searched));
    }
    if (spec_.takes_bytes && spec_.min_bytes > longest_read)
      found.notes.push_back(
          fmt::format("The source was not read: that is done for keys of at most {} bytes.", longest_read));
    return found;
  }

  std::optional<std::string> find_pair(check::detail::search& hunt) override {
    const bool is_source = kwise::detail::is_source_file(file_);
    std::optional<std::string> reason;
    if (is_source && spec_.takes_integers) reason = search_graphs(hunt, false, {8});
    if (is_source && spec_.takes_bytes && !reason) reason = search_graphs(hunt, true, string_lengths());
    std::error_code ignored;
    if (reason || (is_source && failures_.empty()) || std::filesystem::file_size(library(), ignored) > largest_library)
      return reason;
    return try_constants(hunt, constants_in(read_bytes(library(), largest_library)));
  }

 private:
  const std::filesystem::path& library() {
    if (library_.empty()) library_ = kwise::detail::library_for(file_);
    return library_;
  }

  [[nodiscard]] std::vector<std::size_t> string_lengths() const {
    std::set<std::size_t> lengths;
    for (const std::size_t wanted : {8U, 16U, 24U, 32U, 64U}) {
      const std::size_t length = std::clamp(wanted, spec_.min_bytes, spec_.max_bytes);
      if (spec_.takes_bytes && length != 0 && length <= longest_read) lengths.insert(length);
    }
    return {lengths.begin(), lengths.end()};
  }

  const graph* graph_for(bool takes_bytes, std::size_t length) {
    const auto [at, is_new] = graphs_.try_emplace({takes_bytes, length});
    if (is_new && (takes_bytes ? spec_.accepts(std::string(length, 'a')) : length == 8)) {
      try {
        if (!source_) source_.emplace(file_);
        at->second = checked_graph(*source_, {library(), takes_bytes}, spec_, length, words_.fork(length));
        if (spec_.bits) keep_bits(*at->second, *spec_.bits);
      } catch (const unreadable& failure) {
        std::vector<std::size_t>& lengths = failures_[failure.what()];
        if (takes_bytes) lengths.push_back(length);
      }
    }
    return at->second ? &*at->second : nullptr;
  }

  static void keep_bits(graph& code, bit_field bits) {
    const node_id shifted = code.append(
        {.kind = op::shift_right, .width = code[code.output].width, .a = code.output, .number = bits.first});
    code.output = code.append({.kind = op::resize, .width = bits.width(), .a = shifted});
  }

  /// Whether the graph gives the values that the checker sees, whatever stands between it and the function.
  [[nodiscard]] bool is_the_subject(const graph& code) const {
    seed_batch batch{.words = words_.fork("subject"), .count = 8};
    const std::vector<subject_key> keys{std::uint64_t{0}, spec_.max_key / 3, spec_.max_key};
    std::vector<std::uint64_t> values(batch.count * keys.size() * spec_.value_words());
    box_.evaluate(batch, keys, values);
    input given{std::vector<std::uint64_t>(spec_.seeds.words)};
    for (std::size_t at = 0; at < batch.count * keys.size(); ++at) {
      if (at % keys.size() == 0) spec_.seeds.next(batch, given.seed);
      given.set_integer(std::get<std::uint64_t>(keys[at % keys.size()]));
      if (evaluate(code, given)[code.output] != value_at(values, at, spec_.is_wide())) return false;
    }
    return true;
  }

  check::source_findings prove_on_integers(const claim& claimed) {
    const auto declined = [](const std::string& why) {
      return check::source_findings{.notes = {"No proof: " + why + '.'}};
    };
    const graph& code = *graph_for(false, 8);
    if (spec_.takes_bytes)
      return declined("the file also hashes strings, and only a function on integers can be proved");
    if (spec_.seeds.count != 0 || spec_.signs || spec_.max_key == 0 || !is_the_subject(code))
      return declined("one from the source needs a seed of whole bits, and the function's own values");
    if (!recognised_) {
      recognised_ = recognise(code, shape_of(spec_), words_.fork("prove"));
      if (recognised_->flaw) defect_ = confirmed(*recognised_->flaw, recognised_->match->family);
    }
    if (defect_) return {.defect = defect_};
    if (recognised_->match) return proof_of_claim(*recognised_->match, claimed, spec_);
    return declined(recognised_->ran_out_of_work
                        ? "the source was read, but is past the limit of what the prover works through"
                        : "the source was read, but is none of the families that kwise can prove");
  }

  std::optional<check::source_defect> confirmed(const defect& flaw, const std::string& family) {
    const std::vector<uint128> seen = compiled_function{library()}.values_at({&flaw.given, 1});
    if (seen.empty() || (spec_.bits ? spec_.bits->of(seen[0]) : seen[0]) != flaw.value) return std::nullopt;
    std::vector<std::uint64_t> seed = flaw.given.seed;
    while (seed.size() > 1 && seed.back() == 0) seed.pop_back();
    return check::source_defect{family, seed, flaw.given.integer(), flaw.value, flaw.right_value, flaw.place};
  }

  std::optional<std::string> search_graphs(check::detail::search& hunt, bool takes_bytes,
                                           std::vector<std::size_t> lengths) {
    const auto key_of = [&](const std::string& bytes) {
      return takes_bytes ? subject_key(bytes)
                         : subject_key(input{.key = bytes}.integer() & low_word(mask_of(bit_width(spec_.max_key))));
    };
    std::optional<std::string> reason;
    const pair_search asked{.graph_for = [&](std::size_t length) { return graph_for(takes_bytes, length); },
                            .lengths = std::move(lengths),
                            .draw_seed = [&](word_stream& words) { return draw_seed(spec_.seeds, words); },
                            .allowed = 1 / spec_.value_count(),
                            .depth = hunt.depth(),
                            .offer =
                                [&](const suspect_pair& pair) {
                                  const check::event collision{.kind = check::event_kind::collision,
                                                               .keys = {key_of(pair.first), key_of(pair.second)}};
                                  if (hunt.propose(collision, pair.draws, pair.stage)) reason = pair.reason;
                                  return reason.has_value();
                                },
                            .record =
                                [&](const std::string& stage, std::uint64_t tried, std::uint64_t draws) {
                                  hunt.record({stage, tried, draws});
                                }};
    find_pairs(asked, hunt.source().fresh_stream());
    return reason;
  }

  std::filesystem::path file_;
  const subject& box_;
  const subject_spec& spec_;
  word_stream words_;
  std::filesystem::path library_;
  std::optional<lifted_source> source_;
  std::map<std::pair<bool, std::size_t>, std::optional<graph>> graphs_;
  std::map<std::string, std::vector<std::size_t>>
      failures_;  // each reason, and the lengths of string that it holds for
  std::optional<recognition> recognised_;
  std::optional<check::source_defect> defect_;
};

}  // namespace

std::shared_ptr<check::source_reader> open_reader(const std::filesystem::path& file, const subject& box,
                                                  std::uint64_t seed) {
  return std::make_shared<file_reader>(file, box, seed);
}

}  // namespace kwise::read
