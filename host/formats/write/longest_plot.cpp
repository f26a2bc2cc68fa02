// The longest block against the check bits, as SVG. It holds numbers only, and no text of the
// user's.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "burstcode/output.h"
#include "formats/write/canvas.h"

namespace burstcode {
namespace {

class LongestPlot : Canvas {
 public:
  LongestPlot(std::ostream& out, const LongestBlocks& blocks)
      : Canvas(out), distance_(blocks.distance) {
    for (const Code& code : blocks.codes) {
      series_[code.cell.burst].push_back(code);
      const double level = std::log2(static_cast<double>(code.cell.length));
      first_ = std::min(first_, code.check_bits() - 1);
      last_ = std::max(last_, code.check_bits() + 1);
      lowest_ = std::min(lowest_, static_cast<int>(level));
      highest_ = std::max(highest_, static_cast<int>(level + 1.5));
    }
    if (series_.empty()) {
      first_ = lowest_ = 0;
      last_ = highest_ = 1;
    }
  }

  void write() {
    open("The longest block for each burst and number of check bits" +
             (distance_ > 3 ? fmt::format(", at distance {}", distance_) : ""),
         0);
    axes();
    std::size_t series = 0;
    for (const auto& [burst, codes] : series_) curve(burst, codes, colour(series++));
    text(right + 16, top + 14, "start", "Numbers are bursts.");
    dot(right + 22, top + 34, "#555", true);
    text(right + 34, top + 38, "start", "cyclic code");
    out_ << "</svg>\n";
  }

 private:
  [[nodiscard]] double x(int check_bits) const {
    return left + (right - left) * (check_bits - first_) / (last_ - first_);
  }

  /// The scale is logarithmic, since each check bit about doubles the block.
  [[nodiscard]] double y(std::int64_t length) const {
    return bottom - (bottom - top) * (std::log2(static_cast<double>(length)) - lowest_) /
                        (highest_ - lowest_);
  }

  void axes() {
    const int step = last_ - first_ > 20 ? 2 : 1;
    for (int bits = (first_ + step - 1) / step * step; bits <= last_; bits += step) {
      line(x(bits), top, x(bits), bottom, "#e6e6e6");
      text(x(bits), bottom + 18, "middle", std::to_string(bits));
    }
    for (int level = lowest_; level <= highest_; ++level) {
      const std::int64_t length = std::int64_t{1} << level;
      line(left, y(length), right, y(length), "#e6e6e6");
      text(left - 6, y(length) + 4, "end",
           level < 10   ? std::to_string(length)
           : level < 20 ? fmt::format("{} Ki", length >> 10)
                        : fmt::format("{} Mi", length >> 20));
    }
    frame("check bits", "block length (bits)");
  }

  /// The curves do not cross, so each can be named at its own end. With a distance they may meet.
  void curve(int burst, const std::vector<Code>& codes, const std::string& stroke) {
    std::string points;
    for (const Code& code : codes)
      points += fmt::format("{:.1f},{:.1f} ", x(code.check_bits()), y(code.cell.length));
    polyline(points, stroke, R"( stroke-width="2")");
    for (const Code& code : codes)
      dot(x(code.check_bits()), y(code.cell.length), stroke, code.cyclic());
    const double end_x = x(codes.back().check_bits());
    const double end_y = y(codes.back().cell.length);
    const auto beside = std::ranges::count_if(
        named_, [&](auto end) { return end.first == end_x && std::abs(end.second - end_y) < 12; });
    named_.emplace_back(end_x, end_y);
    text(end_x + 3 + 12 * static_cast<double>(beside), end_y - 7, "start", std::to_string(burst),
         fmt::format(R"( fill="{}" font-weight="bold")", stroke).c_str());
  }

  int distance_;
  std::map<int, std::vector<Code>> series_;
  std::vector<std::pair<double, double>> named_;  ///< The ends of the curves so far.
  int first_ = max_degree;
  int last_ = 0;
  int lowest_ = max_degree;  ///< These two are powers of 2.
  int highest_ = 0;
};

}  // namespace

void write_plot(std::ostream& out, const LongestBlocks& blocks) {
  LongestPlot(out, blocks).write();
}

}  // namespace burstcode
