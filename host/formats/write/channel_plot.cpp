// The highest rate against the failure, for the whole catalogue and for a few of its bursts.
#include <bit>
#include <map>
#include <vector>

#include "burstcode/output.h"
#include "formats/write/canvas.h"
#include "formats/write/channel_parts.h"

namespace burstcode {
namespace {

class ChannelPlot : Canvas {
 public:
  ChannelPlot(std::ostream& out, const ChannelReport& report)
      : Canvas(out), report_(report), asked_(report.most_failure.value_or(report.failure)) {
    for (const RatedCode& code : rate_catalogue(report.channel)) {
      // Rates fall, so a code is worth having only if it fails less than all before it.
      const auto offer = [&code](std::vector<RatedCode>& front) {
        if (front.empty() || code.failure < front.back().failure) front.push_back(code);
      };
      offer(best_);
      // The curves of neighbouring bursts nearly coincide.
      const int burst = code.row.code.cell.burst;
      if (std::has_single_bit(static_cast<unsigned>(burst))) offer(fronts_[burst]);
    }
  }

  void write() {
    open(fmt::format("Rate against failure, at a bit error rate of {:.3g}",
                     report_.channel.bit_error_rate()),
         0);
    const auto [x, y] = axes();
    const auto draw = [&, &x = x, &y = y](const std::vector<RatedCode>& front, const char* stroke,
                                          const char* style) {
      std::string points;
      // Steps, since a slope between two codes would promise rates that no code has.
      double before = front.front().failure;
      for (const RatedCode& code : front) {
        points += fmt::format("{0:.1f},{2:.1f} {1:.1f},{2:.1f} ", x(before), x(code.failure),
                              y(code.row.code.rate()));
        before = code.failure;
      }
      polyline(points, stroke, style);
    };
    draw(best_, "#bbb", wide);
    std::vector<CurveEnd> ends;
    for (const auto& [burst, front] : fronts_) {
      const char* stroke = colour(ends.size());
      draw(front, stroke, R"( stroke-width="1.5")");
      ends.push_back({x(front.back().failure), y(front.back().row.code.rate()), burst, stroke});
    }
    name_curves_below(ends);
    const double legend = top + 8;
    line(right + 16, legend + 30, right + 42, legend + 30, "#bbb", wide);
    text(right + 48, legend + 34, "start", "best of all");
    text(right + 16, legend + 58, "start", "Under each curve");
    text(right + 16, legend + 74, "start", "is its burst.");
    if (!report_.codes.empty()) text(right + 16, legend + 98, "start", "Rings are choices.");
    line(x(asked_), top, x(asked_), bottom, "#555", dashes);
    line(right + 16, legend + 10, right + 42, legend + 10, "#555", dashes);
    text(right + 48, legend + 14, "start", report_.most_failure ? "the limit" : "this cell");
    for (const RatedCode& code : report_.codes)
      dot(x(code.failure), y(code.row.code.rate()), "#333", true);
    out_ << "</svg>\n";
  }

 private:
  static constexpr double floor_of_curves = bottom - 44;
  static constexpr const char* wide = R"( stroke-width="5")";

  std::pair<Decades, RateScale> axes() {
    double least = asked_ > 0 ? asked_ : 1;
    double most = asked_;
    double highest_rate = 0.9;
    const auto cover = [&](const std::vector<RatedCode>& codes) {
      for (const RatedCode& code : codes) {
        if (code.failure > 0) least = std::min(least, code.failure);
        most = std::max(most, code.failure);
        highest_rate = std::max(highest_rate, code.row.code.rate());
      }
    };
    for (const auto& [burst, front] : fronts_) cover(front);
    cover(best_);
    cover(report_.codes);
    const Decades x(least, std::max(most, least), left, right);
    const RateScale y(0, highest_rate, floor_of_curves, top);
    for (const auto& [at, label] : x.ticks()) {
      line(at, top, at, bottom, "#e6e6e6");
      text(at, bottom + 18, "middle", label);
    }
    for (const auto& [at, label] : y.ticks()) {
      line(left, at, right, at, "#e6e6e6");
      text(left - 4, at + 4, "end", label, label.size() > 6 ? R"( font-size="9")" : "");
    }
    frame("failure of a block", "rate k/n");
    return {x, y};
  }

  /// Many curves end at one place, so the names are spread along a row, and joined to their curves.
  void name_curves_below(std::vector<CurveEnd> ends) {
    constexpr double width = 20;
    std::ranges::stable_sort(ends, {}, &CurveEnd::x);
    double free = left + width / 2;
    for (const CurveEnd& end : ends) {
      const double room = width * static_cast<double>(&ends.back() - &end);
      const double at = std::max(free, std::min(end.x, right - room));
      line(end.x, end.y, at, bottom - 18, end.stroke, dots);
      text(at, bottom - 6, "middle", std::to_string(end.burst),
           fmt::format(R"( font-size="11" fill="{}")", end.stroke).c_str());
      free = at + width;
    }
  }

  const ChannelReport& report_;
  double asked_;
  std::vector<RatedCode> best_;
  std::map<int, std::vector<RatedCode>> fronts_;
};

}  // namespace

void write_plot(std::ostream& out, const ChannelReport& report) {
  report.trace ? write_trace_plot(out, *report.trace) : ChannelPlot(out, report).write();
}

}  // namespace burstcode
