// Each reader, on seeded random values that are written in seeded random ways.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "common/system/lines.h"
#include "formats/read/frame_text.h"
#include "formats/read/quantity.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

using Cells = std::vector<std::vector<std::string>>;

class ReaderProperty : public testing::Test {
 protected:
  std::size_t below(std::size_t count) { return random_() % count; }
  std::string any_of(const std::vector<std::string>& all) { return all[below(all.size())]; }

  /// The first row is the header. It adds a column of notes, and shuffles the columns.
  std::string saved(Cells rows) {
    const std::string separator = any_of({",", ";", "\t", "|"});
    const std::string end = any_of({"\n", "\r\n", "\r"});
    const std::mt19937_64 order(random_());
    std::string text = any_of({"", "\uFEFF"}) +
                       any_of({"", "Run 7, lane 2; 5\" disk" + end, "2026-05-01" + end + end});
    for (std::vector<std::string>& row : rows) {
      const bool is_header = &row == rows.data();
      if (is_header && below(2) == 0) row[0][0] -= 'a' - 'A';
      for (std::string& cell : row)
        cell = fmt::format(fmt::runtime(any_of({"{}", " {} ", "\"{}\""})), cell);
      row.push_back(is_header
                        ? "note"
                        : any_of({"", "caf\xE9", "\"a,b;c\td|e\"", "\"two" + end + "lines\""}));
      std::shuffle(row.begin(), row.end(), std::mt19937_64(order));
      text += fmt::format("{}", fmt::join(row, separator)) + end;
      text += any_of({"", "", end, separator + end, "# aside" + end});
    }
    return text;
  }

  std::vector<std::int64_t> some_places(std::int64_t bits) {
    std::vector<std::int64_t> places;
    for (auto place = static_cast<std::int64_t>(below(50)); place < bits;
         place += 1 + below(bits / 8))
      places.push_back(place);
    return places;
  }

  static std::vector<std::int64_t> places_of(const Trace& trace) {
    std::vector<std::int64_t> places;
    trace.for_each([&places](std::int64_t place) { places.push_back(place); });
    return places;
  }

  std::mt19937_64 random_{37};
};

TEST_F(ReaderProperty, LinesDoNotDependOnHowTheTextArrives) {
  for (int turn = 0; turn < 300; ++turn) {
    std::vector<std::string> lines;
    std::string text;
    const std::string end = any_of({"\n", "\r\n", "\r"});
    while (below(9) != 0) text += lines.emplace_back(below(4), 'a') + end;
    std::vector<std::string> read;
    LineCutter cutter(
        [&](std::uint64_t /*number*/, std::string_view line) { read.emplace_back(line); });
    for (std::size_t at = 0, size = 0; at < text.size(); at += size)
      cutter.add(text.substr(at, size = 1 + below(5)));
    cutter.finish();
    ASSERT_EQ(read, lines);
  }
}

TEST_F(ReaderProperty, CodesComeBackFromAnyCsv) {
  for (int turn = 0; turn < 300; ++turn) {
    Cells rows = {{"generator", "n", "k", "burst"}};
    std::vector<Code> codes;
    for (int row = 0; row < 4; ++row) {
      const auto degree = static_cast<int>(1 + below(max_degree));
      const auto data_bits = static_cast<int>(1 + below(9999));
      codes.push_back({random_generator(random_, degree), {degree + data_bits, 1 + row, 1}});
      rows.push_back({to_hex(codes.back().generator), std::to_string(degree + data_bits),
                      std::to_string(data_bits), std::to_string(1 + row)});
    }
    std::istringstream file(saved(rows));
    std::vector<Code> read;
    for (const ClaimedCode& row : read_codes(file).rows) read.push_back(row.code);
    ASSERT_EQ(read, codes) << file.str();
  }
}

TEST_F(ReaderProperty, PlacesComeBackFromAnyCsvAndNoRowIsLost) {
  for (int turn = 0; turn < 300; ++turn) {
    const std::vector<std::int64_t> places = some_places(1'000'000);
    Cells rows = {{"position", "time"}};
    for (const std::int64_t place : places)
      rows.push_back({std::to_string(place), std::to_string(below(1000))});
    const TraceText text{1'000'000, any_of({"", "position"})};
    std::istringstream file(saved(rows));
    ASSERT_EQ(places_of(read_trace(file, text)), places) << file.str();
    rows[1 + below(places.size())][0] = any_of({"", "#N/A", "#WERT!", "NaN", "-", "1.5", "-1"});
    std::istringstream spoilt(saved(rows));
    ASSERT_THROW(read_trace(spoilt, text), InputError) << spoilt.str();
  }
}

TEST_F(ReaderProperty, ACaptureHasTheSameErrorsInEveryForm) {
  // The last size needs more than one read, and ends inside a byte.
  for (const std::size_t size : {800, 4096, 600'003}) {
    std::string sent(size, '0');
    for (char& bit : sent) bit = static_cast<char>('0' + below(2));
    std::string received = sent;
    const std::vector<std::int64_t> places = some_places(static_cast<std::int64_t>(size));
    for (const std::int64_t place : places) received[place] ^= 1;
    for (const CaptureForm form :
         {CaptureForm::packed, CaptureForm::unpacked, CaptureForm::hex, CaptureForm::bits}) {
      const bool reflect = below(2) == 0;
      const bool has_bytes = form == CaptureForm::packed || form == CaptureForm::hex;
      const auto spelt = [&](const std::string& bits) {
        std::string text;
        for (std::size_t at = 0; at < size; at += 8) {
          std::string byte = bits.substr(at, 8);
          if (has_bytes) byte.resize(8, '0');
          if (has_bytes && reflect) std::ranges::reverse(byte);
          const int value = std::stoi(byte, nullptr, 2);
          if (form == CaptureForm::packed) byte = {static_cast<char>(value)};
          if (form == CaptureForm::hex) byte = fmt::format("{:02x}", value);
          for (char& bit : byte)
            bit = static_cast<char>(bit - (form == CaptureForm::unpacked ? '0' : 0));
          text += byte + (form >= CaptureForm::hex ? any_of({" ", " ", "\r\n"}) : "");
        }
        return std::istringstream(text);
      };
      std::istringstream one = spelt(sent);
      std::istringstream other = spelt(received);
      const Trace trace = compare_streams(one, other, {}, reflect, form);
      EXPECT_EQ(places_of(trace), places);
      EXPECT_EQ(trace.bits(), has_bytes ? (size + 7) / 8 * 8 : size);
      if (form == CaptureForm::packed) continue;
      one = spelt(sent);
      other = spelt(received);
      EXPECT_TRUE(contains(error_of([&] { compare_streams(one, other); }), "`form`"));
    }
  }
}

TEST_F(ReaderProperty, HexComesBackAndAnOffsetNeverPassesForData) {
  for (int turn = 0; turn < 500; ++turn) {
    std::vector<std::uint8_t> bytes(2 + below(20));
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random_());
    const std::string gap = any_of({"", " ", ":", "-", "."});
    const std::string text =
        fmt::format(fmt::runtime(any_of({"{:02X}", "{:02x}", "{:#04x}"})), fmt::join(bytes, gap));
    std::vector<std::uint8_t> read;
    read_hex(text, read);
    ASSERT_EQ(read, bytes) << text;
    ASSERT_THROW(read_hex(fmt::format("{:04x}: {}", below(65536), text), read), InputError) << text;
    ASSERT_THROW(read_hex(fmt::format("[{}]", fmt::join(bytes, ", ")), read), InputError) << text;
  }
}

TEST_F(ReaderProperty, AModelsGeneratorIsNeverTakenWithoutItsTopTerm) {
  for (int turn = 0; turn < 1000; ++turn) {
    const int width = 8 << below(4);
    Model model;
    model.generator = random_generator(random_, width);
    model.init = random_generator(random_, width - 1) ^ below(2);
    model.reflect_in = model.reflect_out = below(2) == 0;
    ASSERT_TRUE(read_model(model_line(model)).model == model);
    // With only its lowest bytes set, it is also a whole generator of fewer bytes.
    const Polynomial rest = model.generator ^ Polynomial { 1 } << width;
    const std::string text = fmt::format("0x{:0{}X}", rest, width / 4);
    if (degree(rest) % 8 == 0 && degree(rest) > 0) continue;
    ASSERT_THROW(read_model(text), InputError) << text;
  }
}

TEST_F(ReaderProperty, ACountComesBackFromAnyLocaleOrIsRefused) {
  for (int turn = 0; turn < 2000; ++turn) {
    const auto count = static_cast<std::int64_t>(1 + below(std::size_t{10} << below(30)));
    std::string text = std::to_string(count);
    ASSERT_EQ(read_length("n", text + " bytes", {1, INT64_MAX}), 8 * count);
    const std::string mark = any_of({"", ",", ".", " ", "'", "\u00A0"});
    for (auto at = std::ssize(text) - 3; at > 0; at -= 3) text.insert(at, mark);
    const bool may_be_fraction = count % 1000 == 0 && count < 1'000'000;
    ASSERT_EQ(read_count(text).value_or(may_be_fraction ? count : 0), count) << text;
    ASSERT_EQ(read_count(fmt::format("{:.2E}", 1.0 * count)).value_or(count), count);
  }
}

}  // namespace
}  // namespace burstcode::test
