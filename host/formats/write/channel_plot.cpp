// The highest rate against the failure, for each burst of the catalogue.
#include <map>
#include <vector>

#include "burstcode/output.h"
#include "formats/write/canvas.h"

namespace burstcode {
namespace {

class ChannelPlot : Canvas {
 public:
  ChannelPlot(std::ostream& out, const ChannelReport& report) : Canvas(out), report_(report) {
    double least = report.most_failure.value_or(report.failure);
    double most = least;
    for (const RatedCode& code : rate_catalogue(report.channel)) {
      // Rates fall, so a code is worth having only if it fails less than all before it.
      std::vector<RatedCode>& front = fronts_[code.row.code.cell.burst];
      if (!front.empty() && front.back().failure <= code.failure) continue;
      front.push_back(code);
      if (code.failure > 0) least = least > 0 ? std::min(least, code.failure) : code.failure;
      most = std::max(most, code.failure);
    }
    lowest_ = least > 0 ? std::floor(std::log10(least)) : -1;
    highest_ = most > 0 ? std::max(std::ceil(std::log10(most)), lowest_ + 1) : 0;
  }

  void write() {
    open(fmt::format("Rate against failure, at a bit error rate of {:.3g}",
                     report_.channel.bit_error_rate()),
         fronts_.size());
    axes();
    for (const auto& [burst, front] : fronts_) {
      const char* stroke = colour(burst - 1);
      std::string points;
      for (const RatedCode& code : front)
        points += fmt::format("{:.1f},{:.1f} ", x(code.failure), y(code.row.code.rate()));
      polyline(points, stroke, R"( stroke-width="1.5")");
      text(x(front.back().failure), y(front.back().row.code.rate()) + 11, "middle",
           std::to_string(burst), R"( font-size="11")");
    }
    const double legend = top + 8;
    text(right + 16, legend + 38, "start", "Under each curve");
    text(right + 16, legend + 54, "start", "is its burst.");
    const double asked = x(report_.most_failure.value_or(report_.failure));
    line(asked, top, asked, bottom, "#555", dashes);
    line(right + 16, legend + 10, right + 42, legend + 10, "#555", dashes);
    text(right + 48, legend + 14, "start", report_.cell ? "this cell" : "the limit");
    for (const RatedCode& code : report_.codes)
      dot(x(code.failure), y(code.row.code.rate()), "#333", true);
    out_ << "</svg>\n";
  }

 private:
  /// A failure of zero is drawn at the left edge.
  [[nodiscard]] double x(double failure) const {
    return left + (right - left) * ((failure > 0 ? std::log10(failure) : lowest_) - lowest_) /
                      (highest_ - lowest_);
  }

  static double y(double rate) { return bottom - (bottom - top) * rate; }

  void axes() {
    const auto step = static_cast<int>(std::max(1.0, tick_step(highest_ - lowest_)));
    for (auto power = static_cast<int>(highest_); power >= lowest_; power -= step) {
      const double at = left + (right - left) * (power - lowest_) / (highest_ - lowest_);
      line(at, top, at, bottom, "#e6e6e6");
      text(at, bottom + 18, "middle", power == 0 ? "1" : fmt::format("1e{}", power));
    }
    for (int tenths = 0; tenths <= 10; ++tenths) {
      line(left, y(tenths / 10.0), right, y(tenths / 10.0), "#e6e6e6");
      text(left - 6, y(tenths / 10.0) + 4, "end", fmt::format("{:.1f}", tenths / 10.0));
    }
    frame("failure of a block", "rate k/n");
  }

  const ChannelReport& report_;
  std::map<int, std::vector<RatedCode>> fronts_;
  double lowest_, highest_;  ///< Powers of ten.
};

}  // namespace

void write_plot(std::ostream& out, const ChannelReport& report) {
  ChannelPlot(out, report).write();
}

}  // namespace burstcode
