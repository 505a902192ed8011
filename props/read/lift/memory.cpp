#include "props/read/lift/memory.hpp"

#include <algorithm>

namespace kwise::read {
namespace {

/// `offset` as a constant plus a node, mod 2^64.
std::pair<std::uint64_t, node_id> split_offset(builder& build, node_id offset) {
  const node it = build[offset];
  if (it.is_constant()) return {low_word(it.number), build.constant(0, 64)};
  if (it.kind == op::add) {
    const auto [first, first_rest] = split_offset(build, it.a);
    const auto [second, second_rest] = split_offset(build, it.b);
    return {first + second, build.binary(op::add, first_rest, second_rest)};
  }
  if (it.kind == op::shift_left) {
    const auto [fixed, rest] = split_offset(build, it.a);
    return {fixed << it.number, build.shift_left(rest, static_cast<unsigned>(it.number))};
  }
  return {0, offset};
}

}  // namespace

void memory::create(object_id id, role kind, std::uint64_t bytes, std::uint64_t seed_bits) {
  const bool is_input = kind == role::seed || kind == role::key;
  if (!is_input && bytes > 1 << 22) throw unreadable("it uses an object of more than 4 MiB");
  objects_[id] = std::make_shared<object>(object{kind, bytes, seed_bits, std::vector<cell>(is_input ? 0 : bytes)});
}

void memory::freeze(object_id id) { objects_.at(id)->kind = role::constant; }

const memory::object& memory::find(scalar address) const {
  const auto found = objects_.find(address.object);
  if (found == objects_.end()) throw unreadable("it uses memory that is not its own, or whose content is not known");
  return *found->second;
}

std::uint64_t memory::fixed_offset(scalar address, std::uint64_t bytes) const {
  const object& in = find(address);
  const node offset = (*build_)[address.bits];
  if (!offset.is_constant()) throw unreadable("it writes or copies at an address that depends on the data");
  if (offset.number + bytes <= in.bytes) return low_word(offset.number);
  throw unreadable(in.kind == role::seed  ? "it reads past the seed's end (see --seed-words)"
                   : in.kind == role::key ? "it reads outside the key"
                                          : "it reaches outside an object");
}

std::span<memory::cell> memory::writable(scalar address, std::uint64_t bytes) {
  const std::uint64_t offset = fixed_offset(address, bytes);
  std::shared_ptr<object>& target = objects_.at(address.object);
  if (target->kind >= role::constant) throw unreadable("it writes to a constant, the seed or the key");
  if (target->kind == role::global && started_) warn_(build_->constant(1, 1), "state that is kept between calls");
  if (target.use_count() > 1) target = std::make_shared<object>(*target);
  return std::span(target->cells).subspan(offset, bytes);
}

node_id memory::read_seed(const object& seed, std::uint64_t offset, unsigned bytes) {
  const auto here = std::min(bytes, 8 - static_cast<unsigned>(offset % 8));
  const auto drawn = static_cast<unsigned>(std::min<std::uint64_t>(64, seed.seed_bits - offset / 8 * 64));
  const node_id word = build_->with_constant(op::bit_and, build_->leaf(op::seed, offset / 8, 64), mask_of(drawn));
  const node_id low = build_->slice(word, static_cast<unsigned>(offset % 8 * 8), 8 * here);
  return here == bytes ? low : build_->join(read_seed(seed, offset + here, bytes - here), low);
}

scalar memory::read(const object& from, std::uint64_t offset, unsigned bytes) {
  if (from.kind == role::seed) return {read_seed(from, offset, bytes)};
  unsigned run = std::min(bytes, 8U);
  node_id low = 0;
  if (from.kind == role::key) {
    low = build_->leaf(op::key, offset, 8 * run);
  } else {
    const std::span cells = std::span(from.cells).subspan(offset, bytes);
    const cell first = cells[0];
    const auto follows = [&](unsigned i) {
      return cells[i] == cell{first.of, static_cast<std::uint8_t>(first.byte + i), first.state};
    };
    for (run = 1; run < bytes && follows(run);) ++run;
    if (first.state != filling::set) warn_(build_->constant(1, 1), "a read of memory that was never written");
    if (first.of.object != 0 && run == 8 && bytes == 8) return first.of;
    if (first.of.object != 0) throw unreadable("it takes an address apart");
    low = first.state == filling::unset ? build_->constant(0, 8 * run)
                                        : build_->slice(first.of.bits, 8U * first.byte, 8 * run);
  }
  if (run == bytes) return {low};
  const scalar high = read(from, offset + run, bytes - run);
  if (high.object != 0) throw unreadable("it takes an address apart");
  return {build_->join(high.bits, low)};
}

node_id memory::read_at_unknown(const object& from, node_id offset, unsigned bytes) {
  builder& build = *build_;
  if (bytes > from.bytes) throw unreadable("it reaches outside an object");
  const std::uint64_t last = from.bytes - bytes;
  warn_(build.binary(op::less, build.constant(last, 64), offset), "a read outside an array");
  if (from.kind == role::seed) return build.lookup(offset, 8 * bytes);

  const auto [start, index] = split_offset(build, offset);
  const std::uint64_t varying = low_word(build[index].ones);
  if (count_ones(varying) > 12) throw unreadable("it looks up more than 4,096 entries outside the seed");
  std::vector<node_id> bits;
  for (std::uint64_t rest = varying; rest != 0; rest &= rest - 1)
    bits.push_back(build.slice(index, trailing_zeros(rest), 1));

  std::vector<node_id> entries;
  bool copies_seed = bytes == 8;
  std::uint64_t step = 0;
  do {
    const scalar entry = start + step <= last ? read(from, start + step, bytes) : scalar{build.constant(0, 8 * bytes)};
    if (entry.object != 0) throw unreadable("it picks an address from a table");
    entries.push_back(entry.bits);
    copies_seed = copies_seed && build[entry.bits].kind == op::seed &&
                  8 * build[entry.bits].number == 8 * build[entries[0]].number + step;
    step = (step - varying) & varying;
  } while (step != 0);
  if (copies_seed) return build.lookup(build.with_constant(op::add, index, 8 * build[entries[0]].number), 64);
  return build.pick(bits, entries);
}

scalar memory::load(scalar address, unsigned bytes) {
  const object& from = find(address);
  if ((*build_)[address.bits].is_constant()) return read(from, fixed_offset(address, bytes), bytes);
  return {read_at_unknown(from, address.bits, bytes)};
}

void memory::store(scalar address, scalar value) {
  std::uint8_t byte = 0;
  for (cell& each : writable(address, (*build_)[value.bits].width / 8)) each = {value, byte++, filling::set};
}

void memory::copy(scalar to, scalar from, std::uint64_t bytes) {
  if (bytes == 0) return;
  if (find(from).cells.empty() || !(*build_)[from.bits].is_constant()) {
    for (std::uint64_t done = 0; done < bytes; done += 8) {
      const auto after = [&](scalar at) { return scalar{build_->with_constant(op::add, at.bits, done), at.object}; };
      store(after(to), load(after(from), static_cast<unsigned>(std::min<std::uint64_t>(8, bytes - done))));
    }
    return;
  }
  const std::span source = std::span(find(from).cells).subspan(fixed_offset(from, bytes), bytes);
  const std::vector<cell> moved(source.begin(), source.end());
  std::ranges::copy(moved, writable(to, bytes).begin());
}

void memory::fill(scalar to, node_id byte, std::uint64_t bytes) {
  if (bytes != 0) std::ranges::fill(writable(to, bytes), cell{{byte}, 0, filling::set});
}

bool memory::is_whole_value(std::span<const cell> cells, std::size_t bytes) const {
  if (bytes > cells.size() || (*build_)[cells[0].of.bits].width != 8 * bytes) return false;
  for (std::size_t i = 0; i < bytes; ++i) {
    if (cells[i] != cell{cells[0].of, static_cast<std::uint8_t>(i), cells[0].state}) return false;
  }
  return true;
}

void memory::merge_cells(node_id condition, std::span<const cell> if_true, std::span<cell> cells) {
  for (std::size_t at = 0; at < cells.size(); ++at) {
    const cell yes = if_true[at];
    const cell no = cells[at];
    if (yes == no) continue;
    if (yes.state == filling::unset || no.state == filling::unset) {
      cells[at] = yes.state == filling::unset ? no : yes;
      cells[at].state = filling::maybe_set;
      continue;
    }
    const filling state = std::max(yes.state, no.state);
    const std::size_t bytes = (*build_)[yes.of.bits].width / 8;
    if (yes.of.object == no.of.object && is_whole_value(if_true.subspan(at), bytes) &&
        is_whole_value(cells.subspan(at), bytes)) {
      const scalar either{build_->select(condition, yes.of.bits, no.of.bits), no.of.object};
      for (std::uint8_t byte = 0; byte < bytes; ++byte) cells[at + byte] = {either, byte, state};
      at += bytes - 1;
    } else if (yes.of.object == 0 && no.of.object == 0) {
      const node_id first = build_->slice(yes.of.bits, 8U * yes.byte, 8);
      cells[at] = {{build_->select(condition, first, build_->slice(no.of.bits, 8U * no.byte, 8))}, 0, state};
    } else {
      cells[at] = {};
    }
  }
}

void memory::merge(node_id condition, const memory& if_true) {
  // What only one arm holds was made or freed there, and any later use of it fails.
  std::erase_if(objects_, [&](const auto& each) { return !if_true.objects_.contains(each.first); });
  for (auto& [id, mine] : objects_) {
    const std::shared_ptr<object>& theirs = if_true.objects_.at(id);
    if (mine == theirs) continue;
    mine = std::make_shared<object>(*mine);
    merge_cells(condition, theirs->cells, mine->cells);
  }
}

}  // namespace kwise::read
