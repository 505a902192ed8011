// What theory predicts, for m slots and n keys.
//
// Each formula is a template over its number type. A rational type gives the exact value. A floating-point type
// (`double` by default) takes a route that neither overflows nor cancels, and keeps at least nine digits to m = 2^30.
// An argument for which a formula has no meaning throws `std::domain_error`.
#pragma once

#include <kwise/formulas/balls_in_bins.hpp>
#include <kwise/formulas/collisions.hpp>
#include <kwise/formulas/knuth.hpp>
#include <kwise/formulas/peterson.hpp>
#include <kwise/formulas/runs.hpp>
