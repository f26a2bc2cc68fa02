// The parameters that messages name, as the command line spells them.
#include "cli/commands/shared/parameters.h"

#include <gtest/gtest.h>

namespace burstcode::commands {
namespace {

TEST(Parameters, IsSpeltAsOptions) {
  const auto typed = [](const char* text, const Arguments& arguments = {}) {
    return spelt(text, as_command_line, arguments);
  };
  EXPECT_EQ(typed("`data_bits`, `POLY`, `length = 9` and `check_order = big`."),
            "--k, POLY, --n 9 and --check-order big.");
  EXPECT_EQ(typed("`--k` or `data_bits`", {{"--data-bytes", "2"}}), "--data-bytes or --data-bytes");
  EXPECT_EQ(typed("`table(burst = 5..9, all)` `repair()` `reflect = false`"),
            "burstcode table --burst 5..9 --all burstcode repair --no-reflect");
}

TEST(Parameters, LeavesAUsersTextAsItIs) {
  EXPECT_EQ(spelt("my`length`.csv: `length`", as_command_line, {{"FILE", "my`length`.csv"}}),
            "my`length`.csv: `length`");
  EXPECT_EQ(spelt("a`b: needs `burst` `` `", as_command_line), "a`b: needs --burst `` `");
}

}  // namespace
}  // namespace burstcode::commands
