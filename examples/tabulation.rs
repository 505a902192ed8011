// Simple tabulation on two bytes, as a shared library. It is 3-independent, and not 4-independent:
//
//   rustc -O --crate-type cdylib -o tabulation.so examples/tabulation.rs
//   kwise check ./tabulation.so --key-bits 16 --seed-words 512

/// # Safety
/// `seed` must point to 512 words.
#[no_mangle]
pub unsafe extern "C" fn kwise_hash(seed: *const u64, key: u64) -> u64 {
    let tables = std::slice::from_raw_parts(seed, 512);
    tables[key as usize & 255] ^ tables[256 + (key as usize >> 8)]
}
