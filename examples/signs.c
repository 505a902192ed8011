/* The sign that one row of a sketch gives a key. Signs are independent in pairs, but not in fours:
 *
 *   kwise check examples/signs.c --key-bits 32 --signs --claim 4-independent */
#include <stdint.h>

int64_t kwise_hash(const uint64_t* seed, uint64_t key) { return (seed[0] * key + seed[1]) >> 63 ? -1 : 1; }
