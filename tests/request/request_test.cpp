// Request is released, so each of its methods must go on answering as it did.
#include "burstcode/request.h"

#include <sstream>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

class Requests : public testing::Test {
 protected:
  Request with(Arguments arguments) {
    return {std::move(arguments), [this](Severity, const std::string& note) { notes_ += note; }};
  }

  std::string notes_;
};

TEST_F(Requests, ReadOptions) {
  const Request request = with({{"--n", "4B"},
                                {"--k", "22"},
                                {"--burst", "3"},
                                {"--guard", "5..9"},
                                {"--backend", "CPU"},
                                {"--bits", "0_1 1"},
                                {"--cyclic", ""}});
  EXPECT_EQ(request.text("--none", "else"), "else");
  EXPECT_EQ(request.number("--burst", {1, 9}), 3);
  EXPECT_EQ(request.bits("--n", {1, 99}), 32);
  EXPECT_EQ(request.range("--guard", {1, 9}).first, request.guards().last - 4);
  EXPECT_EQ(request.bursts().last, 3);
  EXPECT_EQ(request.choice("--backend", "cpu|cuda"), "cpu");
  EXPECT_EQ(request.typed_bits(), "011");
  EXPECT_EQ(request.sizes().check_bits, 10);
  EXPECT_TRUE(request.search_query().cyclic_only);
  const SearchOptions options = request.search_options();
  EXPECT_EQ(options.backend, Backend::cpu);
  options.on_note(Severity::info, "heard");
  EXPECT_EQ(notes_, "heard");
  EXPECT_EQ(with({{"--data-bytes", "2"}}).design_query().data_bits, 16);
}

TEST_F(Requests, SpellTheirArgumentsAsOptions) {
  EXPECT_TRUE(contains(error_of([&] { (void)with({{"--n", "x"}}).sizes(); }), "--n must be"));
  EXPECT_TRUE(contains(error_of([&] {
                         (void)with({{"POLY", "0x8408"}}).generator();
                       }),
                       "--width 16"));
  EXPECT_TRUE(contains(error_of([&] { with({{"FILE", "/"}}).read_file({}); }), "it is a folder"));
}

TEST_F(Requests, ReadPolynomialsAndModels) {
  const Request request =
      with({{"POLY", "0x1021"}, {"--width", "16"}, {"--init", "0xFFFF"}, {"--k", "8"}});
  EXPECT_EQ(request.convention().width, 16);
  EXPECT_TRUE(request.generator() == 0x11021 && request.model_options().init == 0xFFFF);
  EXPECT_TRUE(contains(notes_, "read as"));
  EXPECT_TRUE(request.has_model_options() &&
              request.model("POLY") == request.model_of_polynomial());
  EXPECT_EQ(request.code().cell.length, request.repair_options(request.model("POLY")).length);
}

TEST_F(Requests, RunCommands) {
  Arguments code = {{"POLY", "0x93"}, {"--n", "27"}, {"--burst", "3"}, {"--lang", "c"}};
  EXPECT_EQ(with(code).check({}).burst, 3);
  EXPECT_EQ(with(code).profile({}).reach.back().burst, 3);
  EXPECT_EQ(with(code).exported(), export_source({0x93, {27, 3, 1}}, {.model = Model{0x93}}));
  std::stringstream data("data");
  std::stringstream coded;
  std::stringstream decoded;
  with(code).encode(data, coded);
  EXPECT_EQ(with(code).decode(coded, decoded).end, StreamEnd::whole);
  EXPECT_EQ(decoded.str(), "data");
  code["--bits"] = std::string(20, '1');
  code["--bits"] = with(code).encode_word().word;
  EXPECT_EQ(with(code).decode_word().message, std::string(20, '1'));

  EXPECT_EQ(with({{"--burst", "3"}, {"--guard", "25"}}).best({}).table.rows.size(), 3U);
  std::istringstream rows("n,b,g,l\n27,3,0x93,3");
  EXPECT_EQ(with({}).verify(read_codes(rows), {}).verification.failures.size(), 1U);
  EXPECT_EQ(with({{"--mean-burst", "2"}, {"--ber", "1e-6"}, {"--n", "9"}, {"--burst", "2"}})
                .channel()
                .cell,
            (Cell{9, 2, 1}));
}

}  // namespace
}  // namespace burstcode::test
