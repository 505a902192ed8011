# One set of flags for our code and the peers alike. None of it reaches users of kwise::impl.
include(CheckCXXCompilerFlag)
include(CheckLinkerFlag)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Contraction would make counted figures depend on whether the CPU has fused multiply-add.
set(kwise_code_flags -ffp-contract=off)
if(KWISE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  list(APPEND kwise_code_flags -Og -D_GLIBCXX_ASSERTIONS ${sanitizers})
  add_link_options(${sanitizers})
elseif(NOT CMAKE_BUILD_TYPE)
  list(APPEND kwise_code_flags -O2)
endif()
if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  # Abseil's layout must match that of its library, and its assertions would slow it down as a peer.
  list(APPEND kwise_code_flags -DNDEBUG)
endif()
check_cxx_compiler_flag(-march=native KWISE_HAS_MARCH_NATIVE)
if(KWISE_NATIVE AND KWISE_HAS_MARCH_NATIVE)
  list(APPEND kwise_code_flags -march=native)
elseif(NOT CMAKE_CXX_FLAGS MATCHES "-m(arch|cpu)=")
  # Spelt out, so that it overrides the -march of a project that links to kwise::command.
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    list(APPEND kwise_code_flags -march=x86-64)
  elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
    list(APPEND kwise_code_flags -march=armv8-a)
  endif()
endif()

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " kwise_all_flags ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${kwise_code_flags})

# Designated initializers leave fields at their defaults on purpose.
add_compile_options(${kwise_code_flags} -Wall -Wextra -Wconversion -Wno-missing-field-initializers)
if(NOT KWISE_NATIVE)
  # Without AVX, GCC notes at every word_stream parameter that its passing changed in version 4.6.
  add_compile_options(-Wno-psabi)
endif()
if(KWISE_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 raises these inside its own headers: in std::string's operator+, and in its AVX-512 intrinsics.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()

# GCC spends a tenth of a large file on collecting its garbage, which a machine with the memory can spare it.
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
cmake_host_system_information(RESULT mebibytes QUERY AVAILABLE_PHYSICAL_MEMORY)
math(EXPR mebibytes_needed "${cores} * 4096")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND mebibytes GREATER mebibytes_needed)
  set(roomy ON)
endif()
option(KWISE_ROOMY_COMPILER "Let the compiler use more memory, to build sooner" ${roomy})
if(KWISE_ROOMY_COMPILER)
  add_compile_options(--param=ggc-min-heapsize=1500000)
endif()

# Every test file is a program of its own, so the linker's speed matters.
check_linker_flag(CXX -fuse-ld=mold KWISE_HAS_MOLD)
if(KWISE_HAS_MOLD)
  add_link_options(-fuse-ld=mold)
endif()
