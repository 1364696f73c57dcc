// GoogleTest tests that share one device, and all make the same mistake.

#include <gtest/gtest.h>

extern "C" void make_instance(), make_device(), make_images(), make_mistake(const char *name);

// Without the assertion, the optimiser would turn the call into a jump.
#define MISTAKE(name) make_mistake(name); EXPECT_FALSE(HasFailure())

TEST(Sky, Day) { MISTAKE("sun"); }

namespace {
TEST(Sky, Night) { MISTAKE("moon"); }
}

struct Sea : testing::TestWithParam<int> {};
TEST_P(Sea, Waves) { MISTAKE("foam"); }
INSTANTIATE_TEST_SUITE_P(Deep, Sea, testing::Values(1, 2));

int main(int count, char **arguments) {
    testing::InitGoogleTest(&count, arguments);
    make_instance(), make_device(), make_images();
    return RUN_ALL_TESTS();
}
