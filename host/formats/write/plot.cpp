// The best rate against the guard, as SVG. It holds numbers only, and no text of the user's.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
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
    // On even scales, the curves for long guards would merge along the top.
    if (last_ > 200 && last_ > 4 * first_ && !series_.empty()) {
      first_ = last_;
      for (const auto& [burst, codes] : series_)
        first_ = std::min(first_, static_cast<double>(codes.front().cell.guard()));
      first_ = std::min(first_, last_ / 2);
      stretched_.emplace(lowest, highest, bottom, top);
    }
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
    if (!series_.empty()) {
      line(right + 16, legend + 10, right + 42, legend + 10, colour(0), dashes);
      text(right + 48, legend - 2, "start", "Gallager bound");
      text(right + 48, legend + 14, "start", fmt::format("for burst {}", series_.begin()->first));
    }
    dot(right + 29, legend + 30, "#555", true);
    text(right + 48, legend + 34, "start", "cyclic code");
    out_ << "</svg>\n";
  }

 private:
  [[nodiscard]] double x(double guard) const {
    if (stretched_)
      return left + (right - left) * std::log(guard / first_) / std::log(last_ / first_);
    return left + (right - left) * (guard - first_) / (last_ - first_);
  }
  [[nodiscard]] double y(double rate) const {
    if (stretched_) return (*stretched_)(rate);
    return bottom - (bottom - top) * (rate - lowest_) / (highest_ - lowest_);
  }

  /// Names the curves in the right margin, each as level with its end as the others allow, and
  /// joins each name to its curve. Returns the height at which the margin is free again.
  double name_curves(std::vector<CurveEnd> ends) {
    constexpr double line_height = 16;
    std::ranges::stable_sort(ends, {}, &CurveEnd::y);
    double free = top;
    for (const CurveEnd& end : ends) {
      const double room = line_height * static_cast<double>(&ends.back() - &end);
      const double level = std::max(free, std::min(end.y, bottom - 4 * line_height - room));
      line(end.x, end.y, right + 26, level, end.stroke, dots);
      line(right + 26, level, right + 42, level, end.stroke, R"( stroke-width="2")");
      text(right + 48, level + 4, "start", fmt::format("burst {}", end.burst));
      free = level + line_height;
    }
    return std::max(free + line_height, bottom - 2 * line_height);
  }

  [[nodiscard]] std::vector<double> guard_ticks() const {
    std::vector<double> guards;
    const double step = std::max(1.0, tick_step(last_ - first_));
    for (int tick = 0; !stretched_ && (std::ceil(first_ / step) + tick) * step <= last_; ++tick)
      guards.push_back((std::ceil(first_ / step) + tick) * step);
    for (int power = 0; stretched_ && power < 8; ++power) {
      for (const double factor : {1, 2, 5}) {
        const double guard = factor * std::pow(10, power);
        if (guard >= first_ && guard <= last_ && (factor == 1 || last_ < 1e4 * first_))
          guards.push_back(guard);
      }
    }
    return guards;
  }

  [[nodiscard]] Ticks rate_ticks() const {
    if (stretched_) return stretched_->ticks();
    Ticks ticks;
    const int decimals = static_cast<int>(std::ceil(-std::log10(rate_step_) - 1e-9));
    for (int tick = 0; tick <= std::lround((highest_ - lowest_) / rate_step_); ++tick) {
      const double rate = lowest_ + tick * rate_step_;
      ticks.emplace_back(y(rate), fmt::format("{:.{}f}", rate, decimals));
    }
    return ticks;
  }

  void axes() {
    for (const double guard : guard_ticks()) {
      line(x(guard), top, x(guard), bottom, "#e6e6e6");
      text(x(guard), bottom + 18, "middle", fmt::format("{:.0f}", guard));
    }
    for (const auto& [at, label] : rate_ticks()) {
      line(left, at, right, at, "#e6e6e6");
      text(left - 6, at + 4, "end", label);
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
    // Only the shortest burst has its bound, since each other would lie on its neighbour's curve.
    if (burst == series_.begin()->first) {
      const double level = y(bound(burst, first_guard));
      if (codes.size() == 1)
        line(x(first_guard) - 14, level, x(first_guard) + 14, level, stroke, dashes);
      polyline(bounds, stroke, dashes);
    }
    if (codes.size() == 1) dot(x(first_guard), y(codes.front().rate()), stroke, false);
    polyline(rates, stroke, R"( stroke-width="2")");
    for (const Code& code : codes) {
      if (code.cyclic())
        dot(x(static_cast<double>(code.cell.guard())), y(code.rate()), stroke, true);
    }
  }

  bool complete_;
  std::map<int, std::vector<Code>> series_;
  double first_, last_, lowest_, highest_, rate_step_;
  std::optional<RateScale> stretched_;  ///< If it is set, both axes are logarithmic.
};

}  // namespace

void write_plot(std::ostream& out, const Table& table) {
  Plot(out, table).write();
}

}  // namespace burstcode
