// What `channel` tells people.
#include <fmt/format.h>

#include <algorithm>

#include "common/system/text.h"
#include "formats/write/channel_parts.h"
#include "formats/write/grid.h"
#include "formats/write/reports.h"
#include "formats/write/risk_report.h"

namespace burstcode {
namespace {

/// Fewer events than this give no useful rate.
constexpr std::int64_t few = 10;

std::string with_bounds(const Estimate& estimate) {
  return fmt::format("{:.3g} ({:.3g} to {:.3g})", estimate.value, estimate.low, estimate.high);
}

void write_trace(std::ostream& out, const TraceReport& trace) {
  const ChannelFit& fit = trace.fit;
  out << fmt::format("The trace has {} wrong bits in {}. {}, with 95% intervals:\n", trace.errors,
                     trace.bits,
                     fit.has_bursts ? "This channel fits it best" : "They show no bursts");
  if (fit.has_bursts) {
    write_field(out, "to bad", with_bounds(fit.to_bad));
    write_field(out, "to good", with_bounds(fit.to_good));
    write_field(out, "error bad", with_bounds(fit.error_bad));
    write_field(out, "error good", with_bounds(fit.error_good));
    write_field(out, "mean burst", with_bounds(fit.mean_burst));
  }
  write_field(out, "ber", with_bounds(fit.bit_error_rate));
  out << fmt::format(
      "\nOf its {} blocks of {} bits, so many have errors that a burst does not cover:\n",
      trace.bits / trace.block_bits, trace.block_bits);
  Grid grid(out, Format::text, {"burst", "predicted", "in the trace", "agree"});
  for (const auto& [burst, predicted, observed, differs] : trace.comparisons) {
    grid.add({std::to_string(burst),
              predicted < 1 ? fmt::format("{:.2g}", predicted) : fmt::format("{:.0f}", predicted),
              std::to_string(observed), differs ? "NO" : "yes"});
  }
  grid.finish();
}

void write_rated_codes(std::ostream& out, const ChannelReport& report) {
  Grid grid(out, Format::text,
            {"burst", "guard", "wrap", "[n,k]", "rate", "failure", "a data bit", "with no code",
             "miscorrection", "generator"});
  for (const RatedCode& rated : report.nearest ? std::vector{*report.nearest} : report.codes) {
    const Code& code = rated.row.code;
    grid.add({std::to_string(code.cell.burst), std::to_string(code.cell.guard()),
              std::to_string(code.cell.wrap), size_of(code),
              fmt::format("{:.{}f}", code.rate(), code.rate() < 0.999 ? 4 : 7),
              fmt::format("{:.5e}", rated.failure), fmt::format("{:.5e}", per_data_bit(rated)),
              fmt::format("{:.5e}", rated.uncoded_failure),
              share(miscorrection_of(code.cell, code.check_bits())), to_hex(code.generator)});
  }
  grid.finish();
}

std::string in_trace(const Tally& tally) {
  const Estimate rate = tally.rate();
  return fmt::format(
      "{} of {} blocks, which is {}", tally.failed, tally.blocks,
      tally.failed < few ? fmt::format("at most {:.2g}", rate.high) : with_bounds(rate));
}

std::string on_cell(const ChannelReport& report, const Cell& cell) {
  std::string text = fmt::format(
      "{} block of {} bits, for {}, has a failure of {:.6e}. With no code it has {:.6e}.",
      report.trace ? "On the fitted channel, a" : "A", cell.length,
      burst_and_wrap(cell.burst, cell.wrap), report.failure, report.uncoded_failure);
  if (report.measured) text += "\nIn the trace it fails " + in_trace(*report.measured) + ".";
  return text;
}

std::string on_silence(const ChannelReport& report, const SilentChance& silent) {
  std::string text = fmt::format(
      "{} chance of a silent error is {}.", report.trace ? "On the fitted channel, the" : "The",
      silent.exact ? fmt::format("{:.4g}", silent.value)
      : silent.low == 0
          ? fmt::format("at most {:.2g}, and by a guess {:.1g}", silent.high, silent.value)
          : with_bounds(silent));
  if (const auto& replay = report.replay) {
    text += fmt::format(
        "\nIn the trace, {} blocks are clean, {} corrected, {} detected and {} silently wrong.",
        replay->clean, replay->corrected, replay->detected, replay->silent);
  }
  return text;
}

std::string on_reed_solomon(const ChannelReport& report, std::int64_t check_bits) {
  if (!report.reed_solomon)
    return fmt::format("No Reed-Solomon code for this block has as few as {} check bits.",
                       check_bits);
  const RatedReedSolomon& other = *report.reed_solomon;
  const bool by_trace = report.trace && !report.trace->fits && report.measured && other.measured;
  const bool is_better = by_trace ? other.measured->rate().value < report.measured->rate().value
                                  : other.failure < report.failure;
  return fmt::format(
      "Reed-Solomon with {} check bits has a failure of {:.3g}{}. It corrects {} symbol{} of {} "
      "bits{}.{}",
      other.check_bits, other.failure,
      other.measured ? fmt::format(", and in the trace fails {}", other.measured->failed) : "",
      other.corrects, other.corrects == 1 ? "" : "s", other.symbol_bits,
      other.depth == 1 ? "" : fmt::format(" in each of {} interleaved codes", other.depth),
      is_better ? " It fails less often than the burst code." : "");
}

std::string on_frame(const ChannelReport& report, std::int64_t data_bits) {
  const double most = report.most_failure.value_or(0);
  const char* const found = report.shorter_burst_may_serve ? "that was found " : "";
  if (!report.design || !report.code) {
    return fmt::format(
        "No code {}for one burst of up to {} bits gives {} data bits a failure of {:g} or less. "
        "This "
        "comes nearest, if it needs no more check bits than the bounds say:",
        found, max_search_burst, data_bits, most);
  }
  const DesignResult& design = *report.design;
  const Code& code = *report.code;
  std::string text = fmt::format(
      "Burst {} is the least {}whose failure is at most {:g}{}. Take {}.\n", code.cell.burst, found,
      most, report.trace_decided ? ", by the trace" : "", describe(code));
  if (design.risks)
    text += risks_in_words(*design.risks, miscorrection_of(code.cell, code.check_bits())) + ".\n";
  if (design.ranking) text += ranking_in_words(*design.ranking) + "\n";
  const std::string among = report.max_miscorrection == 1
                                ? ""
                                : fmt::format(" and miscorrects at most {} of garbled blocks",
                                              limit_in_words(report.max_miscorrection));
  text +=
      design.query.check_bits
          ? fmt::format(
                "Check bits were added until the chance of a silent error was at most {:g}.",
                report.max_silent)
      : design.optimal
          ? fmt::format("No code with fewer check bits corrects that burst{}.", among)
          : fmt::format("It is not proved that none with fewer check bits corrects that burst{}.",
                        among);
  return text + bare_minimum_in_words(design);
}

std::string on_catalogue(const ChannelReport& report) {
  const double most = report.most_failure.value_or(0);
  if (!report.nearest) {
    const std::string later = fmt::format(
        "\nEach later one has the next highest for a block at most {}% as long, with another burst "
        "or "
        "other check bits than any before.",
        report.percent_of_length);
    return fmt::format(
        "The first is the catalogue's highest rate whose failure for a block is at most {:g}.{}"
        "\nThese have no limit on miscorrection. For a code to ship, give the frame's "
        "`data_bytes`.",
        most, report.codes.size() > 1 ? later : "");
  }
  const Code& code = report.nearest->row.code;
  return fmt::format(
      "No code of the catalogue has a failure of {:g} or less. The nearest is {}, for {}, with "
      "{:.5e}.",
      most, size_of(code), burst_and_wrap(code.cell.burst, code.cell.wrap),
      report.nearest->failure);
}

}  // namespace

std::string verdict_of(const ChannelReport& report) {
  if (!report.complete) return "The search was stopped before it had a code.";
  if (!report.cell && report.most_failure) return on_catalogue(report);
  if (!report.cell) {
    return !report.trace        ? ""
           : report.trace->fits ? "The fitted channel agrees with the trace."
                                : "The fitted channel does not agree with the trace.";
  }
  std::string text = report.data_bits ? on_frame(report, *report.data_bits) + "\n" : "";
  text += on_cell(report, *report.cell);
  if (report.silent) text += "\n" + on_silence(report, *report.silent);
  if (report.code || report.data_bits) {
    text += "\n" + on_reed_solomon(
                       report, report.code ? report.code->check_bits()
                                           : report.cell->length - report.data_bits.value_or(0));
  }
  if (report.model) text += "\n" + export_in_words(*report.model, *report.cell);
  return text;
}

std::vector<std::string> warnings_of(const ChannelReport& report) {
  std::vector<std::string> warnings;
  if (report.shorter_burst_may_serve) {
    warnings.emplace_back(
        "a burst that was passed over would serve with fewer check bits than were found for it, "
        "and those were not ruled out");
  }
  if (!report.trace) return warnings;
  const TraceReport& trace = *report.trace;
  if (trace.seems_mirrored) {
    warnings.emplace_back(
        "the bursts would be shorter if each byte were taken from its other end, so the link "
        "probably sends it that way. `reflect` sets the order of `sent` and `received`; a list of "
        "places must be in the order of sending");
  }
  const auto contrast = [](const Comparison& one) {
    const double ratio = (static_cast<double>(one.observed) + 1) / (one.predicted + 1);
    return one.differs ? std::max(ratio, 1 / ratio) : 0;
  };
  if (!trace.fits) {
    const Comparison worst = std::ranges::max(trace.comparisons, {}, contrast);
    warnings.push_back(
        fmt::format("this link is not a Gilbert-Elliott channel, and the fit differs from the "
                    "trace: at burst {} "
                    "it predicts {:.3g} failed blocks, where the trace has {}. Trust the trace, "
                    "and not the model",
                    worst.burst, worst.predicted, worst.observed));
  }
  if (trace.is_short) {
    warnings.push_back(fmt::format(
        "the trace is too short for a sound fit, with {} wrong bits. Its intervals are rough",
        trace.errors));
  }
  const char* const basis = report.trace_decided || !trace.fits
                                ? "Capture more before you rely on it"
                                : "Anything lower rests on the fitted channel";
  const std::optional<Tally>& measured = report.measured;
  if (report.most_failure && !report.codes.empty()) {
    const Cell& cell = report.codes.front().row.code.cell;
    const double shown = measured.value_or(Tally{trace.bits / cell.length, 0}).rate().high;
    if (shown > *report.most_failure) {
      warnings.push_back(fmt::format(
          "the trace is too short to show a failure as low as {:g}: it shows at best {:.2g}. {}",
          *report.most_failure, shown, basis));
    }
  } else if (measured && measured->failed < few) {
    warnings.push_back(fmt::format(
        "the trace is too short to show this failure, but only that it is at most {:.2g}. {}",
        measured->rate().high, basis));
  }
  if (report.replay && report.replay->silent == 0 && measured && measured->failed >= few) {
    warnings.push_back(
        fmt::format("the trace is too short to show the rate of silent errors, but only that it is "
                    "at most {:.2g}",
                    Tally{report.replay->blocks, 0}.rate().high));
  }
  return warnings;
}

void write_channel_text(std::ostream& out, const ChannelReport& report) {
  const Channel& channel = report.channel;
  if (report.trace) {
    write_trace(out, *report.trace);
  } else {
    out << fmt::format(
        "The channel turns bad with a chance of {:.6g} a bit, and good with {:.6g}. Its bit error "
        "rate is {:.6g}.\n",
        channel.to_bad, channel.to_good, channel.bit_error_rate());
  }
  out << '\n';
  if (!report.cell && report.most_failure) {
    write_rated_codes(out, report);
    out << '\n';
  }
  out << verdict_of(report) << '\n';
}

}  // namespace burstcode
