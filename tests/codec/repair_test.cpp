// Every kind of repair, and every figure of a wire, against a list of all patterns.
#include <array>
#include <map>
#include <numeric>
#include <sstream>

#include "common/verifier/span_scan.h"
#include "support/words.h"
#include "tools/codec/frames/wire_scan.h"

namespace burstcode::test {
namespace {

Model reordered(const char* name, bool check_first, bool swapped) {
  Model model = read_model(name).model;
  model.check_first = check_first;
  if (swapped) model.check_order = model.reflect_in ? CheckOrder::big : CheckOrder::little;
  return model;
}

/// Knows a frame only by what a flip of each bit does to its remainder and to its parity.
class PlainWire {
 public:
  PlainWire(const Model& model, std::int64_t length) : framer_(model), length_(length) {
    const int parity = model.parity_bit ? 1 : 0;
    sent_ = framer_.frame(Bytes((length - model.width() - parity + 7) / 8), length).bytes;
    for (std::int64_t place = 0; place < length; ++place) {
      Bytes frame = hit(sent_, model, {place});
      columns_.push_back(2 * framer_.repair(frame, {.length = length}).remainder + parity);
    }
  }

  [[nodiscard]] Polynomial syndrome(const Pattern& places) const {
    Polynomial sum = 0;
    for (const std::int64_t place : places) sum ^= columns_[place];
    return sum;
  }

  [[nodiscard]] std::map<Polynomial, std::vector<Pattern>> by_syndrome(
      std::vector<Pattern> patterns) const {
    for (Pattern& pattern : patterns) std::ranges::sort(pattern);
    std::ranges::sort(patterns, {}, [](const Pattern& one) { return std::pair(one.size(), one); });
    std::map<Polynomial, std::vector<Pattern>> sharing;
    for (const Pattern& pattern : patterns) sharing[syndrome(pattern)].push_back(pattern);
    return sharing;
  }

  /// Damages the frame by some of the patterns, and at random. Returns how many were in doubt.
  [[nodiscard]] int expect_repairs(RepairOptions options,
                                   const std::vector<Pattern>& allowed) const {
    std::mt19937_64 random(23);
    auto sharing = by_syndrome(allowed);
    const auto unique = std::ranges::count_if(
        sharing, [](const auto& one) { return one.first != 0 && one.second.size() == 1; });
    options.length = length_;
    int doubts = 0;
    for (int turn = 0; turn < 300; ++turn) {
      Pattern places = allowed[random() % allowed.size()];
      if (turn % 4 == 0) places.push_back(static_cast<std::int64_t>(random() % length_));
      const Bytes received = hit(sent_, framer_.model(), places);
      Bytes frame = received;
      const Repair repair = framer_.repair(frame, options);
      std::vector<Pattern> fits =
          syndrome(places) == 0 ? std::vector<Pattern>{} : sharing[syndrome(places)];
      EXPECT_EQ(repair.more_candidates, fits.size() > max_candidates);
      EXPECT_EQ(repair.in_doubt, fits.size() > 1);
      EXPECT_EQ(repair.status == WordStatus::clean, syndrome(places) == 0);
      EXPECT_EQ(repair.flipped, fits.size() == 1 ? fits[0] : Pattern{});
      EXPECT_EQ(frame, hit(received, framer_.model(), repair.flipped));
      fits.resize(fits.size() > 1 ? std::min(fits.size(), max_candidates) : 0);
      EXPECT_EQ(repair.candidates, fits);
      const Wire wire{framer_.model(), length_};
      EXPECT_GE(repair.miscorrection, static_cast<double>(unique) / wire.syndromes());
      doubts += repair.in_doubt ? 1 : 0;
    }
    return doubts;
  }

  [[nodiscard]] bool corrects(int burst, int wrap) const {
    const std::vector<Pattern> patterns = patterns_of({length_, burst, wrap});
    const auto sharing = by_syndrome(patterns);
    return sharing.size() == patterns.size() && !sharing.contains(0);
  }

  [[nodiscard]] int detection_span(const Cell& cell) const {
    const auto used = by_syndrome(patterns_of(cell));
    for (int width = cell.burst + 1;; ++width) {
      for (const Pattern& places : patterns_of({length_, width, 1})) {
        const Polynomial sum = syndrome(places);
        if (sum == 0 || (used.contains(sum) && used.at(sum)[0] != places)) return width - 1;
      }
    }
  }

 private:
  Framer framer_;
  std::int64_t length_;
  Bytes sent_;
  std::vector<Polynomial> columns_;
};

std::vector<Pattern> subsets(const Pattern& places, std::size_t most) {
  std::vector<Pattern> all = {{}};
  for (const std::int64_t place : places) {
    for (std::size_t index = all.size(); index-- > 0;) {
      if (all[index].size() == most) continue;
      all.push_back(all[index]);
      all.back().push_back(place);
    }
  }
  all.erase(all.begin());
  return all;
}

/// The numbers between the first two pairs of braces in a message.
std::array<Pattern, 2> witness_in(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::istringstream words(text);
  std::array<Pattern, 2> patterns;
  for (Pattern& pattern : patterns) {
    words.clear();
    words.ignore(std::ssize(text), '{');
    for (std::int64_t place = 0; words >> place;) pattern.push_back(place);
  }
  return patterns;
}

Pattern every_place(std::int64_t length) {
  Pattern places(length);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

TEST(Repairs, OfScatteredErrorsMatchAListOfAllPatterns) {
  const auto doubts = [](const Model& model, std::int64_t length, int errors) {
    return PlainWire(model, length)
        .expect_repairs({.errors = errors}, subsets(every_place(length), errors));
  };
  EXPECT_EQ(doubts(read_model("POCSAG").model, 32, 2), 0);
  EXPECT_GT(doubts(read_model("POCSAG").model, 32, 3), 0);
  EXPECT_GT(doubts(reordered("CRC-16/MODBUS", true, true), 59, 3), 0);
  EXPECT_EQ(doubts(read_model("CRC-82/DARC").model, 150, 2), 0);
  // Past its period, bits share their syndromes, and there are more repairs than are listed.
  EXPECT_GT(doubts(read_model("CRC-3/GSM").model, 40, 3), 200);
  EXPECT_GT(doubts(read_model("CRC-5/USB").model, 40, 1), 0);
}

TEST(Repairs, WithinKnownPlacesMatchAListOfAllPatterns) {
  const RepairOptions options{.within = {{33, 35}, {2, 4}, {17, 17}, {4, 5}}};
  const Pattern places = {2, 3, 4, 5, 17, 33, 34, 35};
  for (const Model& model : {reordered("CRC-16/XMODEM", true, true), read_model("0x1D1").model}) {
    const PlainWire wire(model, 40);
    // The second has period 15, so places 2 and 17 have one syndrome.
    EXPECT_EQ(wire.expect_repairs(options, subsets(places, 8)) > 0, model.width() == 8);
    RepairOptions few = options;
    few.errors = 2;
    EXPECT_EQ(wire.expect_repairs(few, subsets(places, 2)) > 0, model.width() == 8);
  }
  EXPECT_EQ(PlainWire(read_model("POCSAG").model, 32)
                .expect_repairs({.within = {{27, 31}}}, subsets({27, 28, 29, 30, 31}, 5)),
            0);
}

TEST(Repairs, OfBurstsPastThePromiseMatchAListOfAllPatterns) {
  for (const auto& [model, length, burst] : {std::tuple{read_model("RDS-A").model, 26, 7},
                                             {read_model("POCSAG").model, 32, 6},
                                             {read_model("DAB+").model, 88, 7},
                                             {reordered("CRC-16/MODBUS", false, true), 51, 10},
                                             {reordered("CRC-8/LTE", true, false), 13, 8},
                                             {reordered("CRC-12/UMTS", true, false), 45, 5}}) {
    EXPECT_GT(
        PlainWire(model, length)
            .expect_repairs({.burst = burst, .if_unique = true}, patterns_of({length, burst, 1})),
        0)
        << describe(model);
  }
  EXPECT_EQ(PlainWire(read_model("POCSAG").model, 32)
                .expect_repairs({.burst = 3}, patterns_of({32, 3, 1})),
            0);
}

TEST(Repairs, SixErrorsAreFoundInALongWord) {
  const Model model = read_model("CRC-64/XZ").model;
  const Framer framer(model);
  const Bytes sent = framer.frame(Bytes(24, 0x5A)).bytes;
  const Pattern places = {0, 41, 42, 130, 200, 255};
  Bytes frame = hit(sent, model, places);
  EXPECT_EQ(framer.repair(frame, {.errors = 6}).flipped, places);
  EXPECT_EQ(frame, sent);
}

TEST(Repairs, PastALimitAreRefusedEvenForACleanFrame) {
  const Framer framer(read_model("CRC-16/XMODEM").model);
  const auto refusal = [&](std::size_t bytes, const RepairOptions& options) {
    Bytes frame(bytes);
    return error_of([&] { return framer.repair(frame, options); });
  };
  EXPECT_TRUE(contains(refusal(2166, {.errors = 3}), "at most 17322 bits"));
  EXPECT_TRUE(contains(refusal(511, {.errors = 4}), "at most 4084 bits"));
  EXPECT_TRUE(contains(refusal(117, {.errors = 5}), "at most 935 bits"));
  EXPECT_TRUE(contains(refusal(9, {.burst = 17, .if_unique = true}), "at most the 16 check bits"));
  EXPECT_TRUE(contains(refusal(9, {.burst = 2, .errors = 2}), "only one of"));
  EXPECT_TRUE(contains(refusal(9, {.within = {{0, 9}, {20, 26}}}), "17 bits"));
  EXPECT_TRUE(contains(refusal(9, {.check = 0x10000}), "wider"));
}

TEST(Repairs, WithTheCheckValueApartAreThoseOfTheJoinedFrame) {
  std::mt19937_64 random(24);
  for (const char* name : {"CRC-32", "CRC-12/UMTS", "CRC-16/IBM-3740", "DAB+"}) {
    const Model model = read_model(name).model;
    const Framer framer(model);
    const Framer joined(reordered(name, false, false));
    const Bytes data = random_bytes(random, 9);
    const Frame sent = joined.frame(data);
    for (std::int64_t place = 0; place < sent.length; ++place) {
      Bytes frame = hit(sent.bytes, model, {place});
      Bytes given(frame.begin(), frame.begin() + 9);
      const Polynomial check = joined.frame(given).check ^ joined.repair(frame).remainder;
      const Repair repair = framer.repair(given, {.burst = 1, .check = check});
      EXPECT_TRUE(repair.flipped == Pattern{place} && given == data && repair.check == sent.check)
          << name << place;
    }
  }
}

TEST(Repairs, NeverChangeAGoodFrameOfModeS) {
  std::mt19937_64 random(25);
  const Framer framer(read_model("MODE-S").model);
  for (const int format : {0, 4, 5, 11, 16, 17, 18, 19, 20, 21, 22, 24, 27, 31}) {
    const bool addressed = format != 11 && format != 17 && format != 18;
    for (unsigned turn = 0; turn < 80; ++turn) {
      Bytes data = random_bytes(random, format < 16 ? 4 : 11);
      data[0] = static_cast<std::uint8_t>(format << 3 | data[0] % 8);
      // Each of these addresses looks like one wrong bit.
      const Polynomial overlay = addressed ? 1U << turn % 24 : format == 11 ? turn : 0;
      const Bytes sent = Framer(read_model("MODE-S", {.xorout = overlay}).model).frame(data).bytes;
      Bytes frame = sent;
      const Repair repair = framer.repair(frame, {.errors = 2});
      ASSERT_EQ(frame, sent) << format;
      EXPECT_EQ(repair.status, addressed ? WordStatus::unconfirmed : WordStatus::clean);
      EXPECT_EQ(repair.overlay.value_or(Overlay{}).value, overlay);
      if (addressed) continue;
      const auto place = 5 + std::int64_t{turn} % (format == 11 ? 44 : 107);
      frame = hit(sent, framer.model(), {place});
      EXPECT_EQ(framer.repair(frame, {.errors = 1}).flipped, Pattern{place});
    }
  }
}

TEST(Repairs, FiguresOfAWireMatchTheDefinition) {
  std::vector<std::pair<Model, std::int64_t>> wires = {{read_model("DAB+").model, 88},
                                                       {read_model("POCSAG").model, 32}};
  for (const char* name : {"CRC-16/XMODEM", "CRC-16/DNP", "CRC-12/UMTS"}) {
    for (const std::int64_t length : {19, 30, 48}) {
      wires.emplace_back(reordered(name, true, length == 30 && name[5] == '6'), length);
      wires.emplace_back(reordered(name, false, name[5] == '6'), length);
    }
  }
  for (const auto& [model, length] : wires) {
    SCOPED_TRACE(describe(model) + ", " + std::to_string(length));
    const PlainWire wire(model, length);
    const CheckReport report = check_frames(model, length);
    EXPECT_TRUE(wire.corrects(report.burst, report.wrap) && !wire.corrects(report.burst + 1, 1));
    EXPECT_TRUE(report.wrap == report.burst || !wire.corrects(report.burst, report.wrap + 1));
    const Claim widest{report.burst, report.wrap};
    for (const auto& trade : {report.trade, check_frames(model, length, widest).trade}) {
      for (const Safety& row : {trade.front(), trade[trade.size() / 2]})
        EXPECT_EQ(row.detection_span, wire.detection_span(row.cell));
    }
    const Collision places =
        check_frames(model, length, Claim{report.burst + 1, 1}).collision_places.value();
    EXPECT_TRUE(places.first != places.second &&
                wire.syndrome(places.first) == wire.syndrome(places.second));
  }
  EXPECT_EQ(
      check_frames(reordered("CRC-16/XMODEM", false, true), 48, Claim{}).trade.at(0).detection_span,
      8);
}

TEST(Repairs, ARefusalCitesTheFiguresOfTheWire) {
  std::vector<std::pair<Model, std::int64_t>> wires = {{read_model("DAB+").model, 88},
                                                       {read_model("POCSAG").model, 32},
                                                       {read_model("RDS-A").model, 26}};
  for (const char* name : {"CRC-16/XMODEM", "CRC-16/MODBUS", "CRC-12/UMTS"}) {
    for (const std::int64_t length : {19, 48}) {
      wires.emplace_back(reordered(name, true, false), length);
      wires.emplace_back(reordered(name, false, name[5] == '6'), length);
    }
  }
  for (const auto& [model, length] : wires) {
    const PlainWire wire(model, length);
    int refusals = 0;
    for (int burst = 1; burst <= model.width() / 2 + 2; ++burst) {
      Bytes frame(11);
      try {
        std::ignore = Framer(model).repair(frame, {.burst = burst, .length = length});
      } catch (const InputError& error) {
        const std::string text = error.what();
        SCOPED_TRACE(describe(model) + ": " + text);
        const auto [first, second] = witness_in(text);
        EXPECT_TRUE(first != second && wire.syndrome(first) == wire.syndrome(second));
        for (const Pattern& one : {first, second})
          EXPECT_TRUE(one.empty() || one.back() - one.front() < burst);
        const int longest = std::stoi(text.substr(text.find("it can is ") + 10));
        EXPECT_TRUE(wire.corrects(longest, 1) && !wire.corrects(longest + 1, 1));
        ++refusals;
      }
    }
    EXPECT_GT(refusals, 0);
  }
}

// Past 1,024 bits, windows are screened together if there are check bits to spare.
TEST(Repairs, AScreenOfALongWireMissesNoCollision) {
  ScanProgress unwatched;
  int collisions = 0;
  int tried = 0;
  std::mt19937_64 random(26);
  for (int turn = 0; turn < 30; ++turn) {
    Model model = reordered("CRC-24/BLE", turn % 2 == 0, turn % 4 < 3);
    model.generator = (1 << 24) | random() % (1 << 24) | 1;
    constexpr std::int64_t length = 1030;
    const int width = 7 + turn % 3 / 2;
    if (!holds_and_detects({model.generator, {length - 24, 4, 1}}, width)) continue;
    const PlainWire wire(model, length);
    const auto others = wire.by_syndrome(patterns_of({length, 4, 1}));
    bool expected = false;
    const Wire sent{model, length};
    for (std::int64_t first = 0; first + width <= length; ++first) {
      if (!sent.is_check(first) && !sent.is_check(first + width - 1)) continue;
      Pattern run = every_place(width);
      for (std::int64_t& place : run) place += first;
      for (const Pattern& places : subsets(run, width)) {
        const auto found = others.find(wire.syndrome(places));
        expected |= wire.syndrome(places) == 0 ||
                    (found != others.end() && found->second != std::vector<Pattern>{places});
      }
    }
    EXPECT_EQ(collision_over_check_bits(sent, width, 4, unwatched).has_value(), expected) << turn;
    collisions += expected ? 1 : 0;
    ++tried;
  }
  EXPECT_TRUE(collisions >= 3 && collisions < tried - 3) << collisions;
}

}  // namespace
}  // namespace burstcode::test
