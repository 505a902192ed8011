#include <gmock/gmock.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // A fixed seed makes every run repeat. Set RC_PARAMS yourself to explore further.
  setenv("RC_PARAMS", "seed=1", /*overwrite=*/0);
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
