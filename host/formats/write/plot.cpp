// The best rate against the guard, as SVG. It holds numbers only, and no text of the user's.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "burstcode/output.h"
#include "formats/write/canvas.h"

namespace burstcode {
namespace {

/// Gallager's bound, solved for the rate.
double bound(int burst, double guard) {
  return (guard - burst) / (guard + burst);
}

class Plot : Canvas {
 public:
  Plot(std::ostream& out, const Table& table) : Canvas(out), complete_(table.complete) {
    double lowest = 1;
    double highest = 0;
    for (const Row& row : table.rows) {
      if (!row.best) continue;
      series_[row.code.cell.burst].push_back(row.code);
      lowest = std::min(lowest, row.code.rate());
      highest =
          std::max(highest, bound(row.code.cell.burst, static_cast<double>(row.code.cell.guard())));
    }
    if (series_.empty()) std::swap(lowest, highest);
    rate_step_ = tick_step(std::max(highest - lowest, 1e-4));
    lowest_ = std::floor(lowest / rate_step_) * rate_step_;
    highest_ = std::max(std::ceil(highest / rate_step_) * rate_step_, lowest_ + rate_step_);
    const double margin = table.guards.first == table.guards.last ? 1 : 0;
    first_ = static_cast<double>(table.guards.first) - margin;
    last_ = static_cast<double>(table.guards.last) + margin;
  }

  void write() {
    open("The best rate for each burst and guard", series_.size());
    if (!complete_)
      text(right, 28, "end", "Incomplete: the search was stopped", R"( fill="#D55E00")");
    axes();
    std::vector<CurveEnd> ends;
    for (const auto& [burst, codes] : series_) {
      const char* stroke = colour(ends.size());
      curves(burst, codes, stroke);
      ends.push_back({.x = x(static_cast<double>(codes.back().cell.guard())),
                      .y = y(codes.back().rate()),
                      .burst = burst,
                      .stroke = stroke});
    }
    const double legend = name_curves(ends);
    line(right + 16, legend + 10, right + 42, legend + 10, "#555", dashes);
    text(right + 48, legend + 14, "start", "Gallager bound");
    dot(right + 29, legend + 30, "#555", true);
    text(right + 48, legend + 34, "start", "cyclic code");
    out_ << "</svg>\n";
  }

 private:
  [[nodiscard]] double x(double guard) const {
    return left + (right - left) * (guard - first_) / (last_ - first_);
  }
  [[nodiscard]] double y(double rate) const {
    return bottom - (bottom - top) * (rate - lowest_) / (highest_ - lowest_);
  }

  struct CurveEnd {
    double x, y;
    int burst;
    const char* stroke;
  };

  /// Names the curves in the right margin, each as level with its end as the others allow, and
  /// joins each name to its curve. Returns the height at which the margin is free again.
  double name_curves(std::vector<CurveEnd> ends) {
    constexpr double line_height = 16;
    constexpr const char* dots = R"( stroke-dasharray="1 2")";
    std::ranges::stable_sort(ends, {}, &CurveEnd::y);
    double free = top;
    for (const CurveEnd& end : ends) {
      const double room = line_height * static_cast<double>(&ends.back() - &end);
      const double level = std::max(free, std::min(end.y, bottom - 3 * line_height - room));
      line(end.x, end.y, right + 26, level, end.stroke, dots);
      line(right + 26, level, right + 42, level, end.stroke, R"( stroke-width="2")");
      text(right + 48, level + 4, "start", fmt::format("burst {}", end.burst));
      free = level + line_height;
    }
    return std::max(free, bottom - 2 * line_height);
  }

  void axes() {
    const double guard_step = std::max(1.0, tick_step(last_ - first_));
    for (int tick = static_cast<int>(std::ceil(first_ / guard_step)); tick * guard_step <= last_;
         ++tick) {
      line(x(tick * guard_step), top, x(tick * guard_step), bottom, "#e6e6e6");
      text(x(tick * guard_step), bottom + 18, "middle", fmt::format("{:.0f}", tick * guard_step));
    }
    const int decimals = static_cast<int>(std::ceil(-std::log10(rate_step_) - 1e-9));
    for (int tick = 0; tick <= std::lround((highest_ - lowest_) / rate_step_); ++tick) {
      const double rate = lowest_ + tick * rate_step_;
      line(left, y(rate), right, y(rate), "#e6e6e6");
      text(left - 6, y(rate) + 4, "end", fmt::format("{:.{}f}", rate, decimals));
    }
    frame("guard (bits)", "rate k/n");
  }

  void curves(int burst, const std::vector<Code>& codes, const std::string& stroke) {
    std::string rates;
    std::string bounds;
    for (const Code& code : codes) {
      const auto guard = static_cast<double>(code.cell.guard());
      rates += fmt::format("{:.1f},{:.1f} ", x(guard), y(code.rate()));
      bounds += fmt::format("{:.1f},{:.1f} ", x(guard), y(bound(burst, guard)));
    }
    const auto first_guard = static_cast<double>(codes.front().cell.guard());
    if (codes.size() == 1) {
      const double level = y(bound(burst, first_guard));
      line(x(first_guard) - 14, level, x(first_guard) + 14, level, stroke, dashes);
      dot(x(first_guard), y(codes.front().rate()), stroke, false);
    }
    polyline(bounds, stroke, dashes);
    polyline(rates, stroke, R"( stroke-width="2")");
    for (const Code& code : codes) {
      if (code.cyclic())
        dot(x(static_cast<double>(code.cell.guard())), y(code.rate()), stroke, true);
    }
  }

  bool complete_;
  std::map<int, std::vector<Code>> series_;
  double first_, last_, lowest_, highest_, rate_step_;
};

}  // namespace

void write_plot(std::ostream& out, const Table& table) {
  Plot(out, table).write();
}

}  // namespace burstcode
