// The risks of frames whose check bits are out of order, against a list of every pattern.
#include "support/scattered_oracle.h"
#include "support/words.h"

namespace burstcode::test {
namespace {

/// What a flip of each place does to a real frame's remainder, and to its parity.
Columns columns_of_frames(const Model& model, std::int64_t length) {
  const Framer framer(model);
  const int parity = model.parity_bit ? 1 : 0;
  const Bytes sent = framer.frame(Bytes((length - model.width() - parity + 7) / 8), length).bytes;
  Columns columns;
  for (std::int64_t place = 0; place < length; ++place) {
    Bytes frame = hit(sent, model, {place});
    columns.push_back(2 * framer.repair(frame, {.length = length}).remainder + parity);
  }
  return columns;
}

void expect_true_of_wire(const Model& model, std::int64_t length) {
  const Columns columns = columns_of_frames(model, length);
  const CheckReport largest = check_frames(model, length);
  for (const Claim claim : {Claim{0, 1},
                            {1, 1},
                            {std::min(largest.burst, 7), 1},
                            {std::min(largest.burst, 7), std::min(largest.wrap, 7)}}) {
    const CheckReport report = check_risks(model, length, claim, {.errors = 3});
    const Risks risks = report.risks.value();
    ASSERT_EQ(risks.cell, (Cell{length, claim.burst, claim.wrap}));
    for (const Scattered& row : risks.scattered)
      EXPECT_EQ(row, scattered_by_definition(columns, risks.cell, row.errors))
          << describe(model) << ' ' << length << ' ' << claim.burst << ' ' << claim.wrap;
    Polynomial sum = 0;
    for (const std::int64_t place : risks.distance.lightest_places) sum ^= columns[place];
    EXPECT_TRUE(sum == 0 && std::ssize(risks.distance.lightest_places) == risks.distance.weight);
    if (model.width() > 16 || claim.burst > 0) continue;
    EXPECT_EQ(risks.distance.weight, distance_by_syndromes(columns, model.width() + 1));
    const auto misses = [&](int span) {
      for (std::int64_t start = 0; start + span <= length; ++start) {
        if (distance_by_syndromes({columns.begin() + start, columns.begin() + start + span},
                                  model.width() + 1) <= span)
          return true;
      }
      return false;
    };
    const int span = report.trade.front().detection_span;
    EXPECT_TRUE(!misses(span) && misses(span + 1)) << describe(model) << ' ' << span;
  }
}

TEST(WireRisks, AreTrueOfTheBitsAsTheyAreSent) {
  // The last two are sparse, so that even with many check bits they miscorrect some errors.
  for (const char* name :
       {"CRC-16/MODBUS", "CRC-16/XMODEM", "0x100A00805", "0x10000000000001403"}) {
    for (const int order : {1, 2, 3}) {
      Model model = read_model(name).model;
      model.check_first = order % 2 == 1;
      if (order > 1) model.check_order = model.reflect_in ? CheckOrder::big : CheckOrder::little;
      for (const int data_bits : {8, 24}) expect_true_of_wire(model, model.width() + data_bits);
    }
  }
}

TEST(WireRisks, CountAParityBit) {
  Model model = read_model("POCSAG").model;
  expect_true_of_wire(model, 32);
  // With so many check bits, the dual code is not used.
  model.generator = 0x4000215;
  model.length = 51;
  const Columns columns = columns_of_frames(model, 51);
  const Risks risks = check_risks(model, 51, Claim{3, 2}, {.errors = 4}).risks.value();
  for (const Scattered& row : risks.scattered)
    EXPECT_EQ(row, scattered_by_definition(columns, {51, 3, 2}, row.errors));
}

}  // namespace
}  // namespace burstcode::test
