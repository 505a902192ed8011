# Read by CPack itself. A refusal is made here, so that a build which must not be packaged can still be installed.
if(CPACK_KWISE_REFUSAL)
  message(FATAL_ERROR "${CPACK_KWISE_REFUSAL}")
endif()
# Only kwise-read needs LLVM, and kwise works without it. CPack has no setting for the options of this program.
set(SHLIBDEPS_EXECUTABLE dpkg-shlibdeps -xlibllvm16)
