// A witness with smaller keys is easier to understand.
#pragma once

#include "props/check/search.hpp"

namespace kwise::check::detail {

/// Cuts down the keys of the search's witness while its event stays about as frequent, and confirms the result afresh.
void shrink_witness(search& hunt);

}  // namespace kwise::check::detail
