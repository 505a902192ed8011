// Between the two views of a family: the catalog's, which draws functions, and the checker's black box.
#pragma once

#include <memory>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/subjects/rescaled_functions.hpp"
#include "baselines/subjects/subject_options.hpp"

namespace kwise {

/// `family` on fewer keys or with fewer values. A value v of m becomes floor(v M / m), which for powers of two is its
/// top bits; `options.bits` are taken from that. Throws `subject_error` if the options widen the family or describe
/// seeds.
family_entry narrowed_family(const family_entry& family, const subject_options& options);

/// `narrowed_family(family, options)` as a black box.
std::shared_ptr<const subject> family_subject(const family_entry& family, const subject_options& options = {});

/// A subject for experiments that draw functions. A subject on strings gets an integer key as eight little-endian
/// bytes; one on wide integers gets strings through the string hash, as the catalog's families do. Throws
/// `subject_error` for values that no table can take: signs, or more than 64 bits.
family_entry as_family(const std::shared_ptr<const subject>& box);

namespace detail {
narrowing narrowing_of(const family_entry& family, const subject_options& options);
family_spec family_spec_of(const subject_spec& spec);
seed_batch draw_one_seed(word_stream& words);
/// Whether `as_family` gives this subject strings through the string hash.
bool uses_string_hash(const subject_spec& spec);
}  // namespace detail

}  // namespace kwise
