// Lets objects that were built for different CPUs share a program.
//
// The linker keeps one copy of each inline function, so a file built for any x86-64 could end up calling the copy from
// a file built with -march=native. Here the instruction set is part of each function's symbol. Public types keep their
// names and layout, so a map can still be passed from one such file to another.
#pragma once

#if defined(__AVX512VBMI2__) || defined(__ARM_FEATURE_SVE2)
#define KWISE_CPU_LEVEL 6
#elif defined(__AVX512F__) || defined(__ARM_FEATURE_SVE)
#define KWISE_CPU_LEVEL 5
#elif defined(__AVX2__)
#define KWISE_CPU_LEVEL 4
#elif defined(__AVX__)
#define KWISE_CPU_LEVEL 3
#elif defined(__SSE4_2__) || defined(__ARM_FEATURE_ATOMICS)
#define KWISE_CPU_LEVEL 2
#elif defined(__SSE3__)
#define KWISE_CPU_LEVEL 1
#else
#define KWISE_CPU_LEVEL 0
#endif

#if defined(__PCLMUL__) || defined(__ARM_FEATURE_AES)
#define KWISE_CPU_CLMUL c
#else
#define KWISE_CPU_CLMUL
#endif

#if defined(__BMI2__)
#define KWISE_CPU_BMI b
#else
#define KWISE_CPU_BMI
#endif

// A function that aborts must not stand in for one that throws, either.
#if defined(__cpp_exceptions)
#define KWISE_CPU_THROWS
#else
#define KWISE_CPU_THROWS n
#endif

#define KWISE_JOIN_AS_IS(a, b, c, d) cpu##a##b##c##d
#define KWISE_JOIN(a, b, c, d) KWISE_JOIN_AS_IS(a, b, c, d)
#define KWISE_QUOTE_AS_IS(name) #name
#define KWISE_QUOTE(name) KWISE_QUOTE_AS_IS(name)

/// The inline namespace of everything in `detail`.
#define KWISE_CPU KWISE_JOIN(KWISE_CPU_LEVEL, KWISE_CPU_CLMUL, KWISE_CPU_BMI, KWISE_CPU_THROWS)

/// Marks a public function.
#define KWISE_PER_CPU [[gnu::abi_tag(KWISE_QUOTE(KWISE_CPU))]]
