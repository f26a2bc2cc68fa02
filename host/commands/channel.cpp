// `channel`: how often a cell fails on a bursty channel, or which codes are good enough for it.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "commands/shared/result_file.h"
#include "commands/shared/searching.h"
#include "commands/shared/sizes.h"
#include "commands/steps.h"
#include "formats/write/code_columns.h"
#include "formats/write/code_writer.h"
#include "formats/write/json.h"

namespace burstcode {
namespace {

double per_data_bit(const RatedCode& code) {
  return code.failure / static_cast<double>(code.row.code.data_bits());
}

/// The columns that a code gains on a channel.
std::vector<std::pair<const char*, double>> figures_of(const RatedCode& code) {
  return {{"failure", code.failure},
          {"failure_per_bit", per_data_bit(code)},
          {"uncoded_failure", code.uncoded_failure}};
}

Json json_of(const RatedCode& code) {
  Json object = Json::parse(burstcode::json_of(code.row, std::nullopt));
  for (const auto& [name, value] : figures_of(code)) object[name] = value;
  return object;
}

void write_channel_text(std::ostream& out, const ChannelReport& report) {
  const Channel& channel = report.channel;
  out << fmt::format(
      "The channel turns bad with a chance of {:.6g} a bit, and good with {:.6g}. Its bit error "
      "rate is {:.6g}.\n\n",
      channel.to_bad, channel.to_good, channel.bit_error_rate());
  if (!report.cell) {
    Grid grid(out, Format::text,
              {"burst", "guard", "wrap", "[n,k]", "rate", "failure", "a data bit", "with no code",
               "generator"});
    for (const RatedCode& rated : report.nearest ? std::vector{*report.nearest} : report.codes) {
      const Code& code = rated.row.code;
      grid.add({std::to_string(code.cell.burst), std::to_string(code.cell.guard()),
                std::to_string(code.cell.wrap), size_of(code), fmt::format("{:.4f}", code.rate()),
                fmt::format("{:.5e}", rated.failure), fmt::format("{:.5e}", per_data_bit(rated)),
                fmt::format("{:.5e}", rated.uncoded_failure), to_hex(code.generator)});
    }
    grid.finish();
    out << '\n';
  }
  out << verdict_of(report) << '\n';
}

}  // namespace

std::string verdict_of(const ChannelReport& report) {
  if (report.cell) {
    return fmt::format(
        "A block of {} bits, with burst {} and wrap {}, has a failure of {:.6e}. With no code it "
        "has {:.6e}.",
        report.cell->length, report.cell->burst, report.cell->wrap, report.failure,
        report.uncoded_failure);
  }
  const double most = report.most_failure.value_or(0);
  if (!report.nearest)
    return fmt::format(
        "These are the catalogue's highest rates whose failure for a block is at most {:g}.", most);
  const Code& code = report.nearest->row.code;
  return fmt::format(
      "No code of the catalogue has a failure of {:g} or less. The nearest is {}, for burst {} and "
      "wrap {}, with {:.5e}.",
      most, size_of(code), code.cell.burst, code.cell.wrap, report.nearest->failure);
}

void write_channel(std::ostream& out, const ChannelReport& report, Format format) {
  if (format != Format::json && format != Format::csv) return write_channel_text(out, report);
  const Channel& channel = report.channel;
  Json object = {{"to_bad", channel.to_bad},
                 {"to_good", channel.to_good},
                 {"error_bad", channel.error_bad},
                 {"error_good", channel.error_good},
                 {"ber", channel.bit_error_rate()}};
  if (report.cell) {
    object.update({{"n", report.cell->length},
                   {"burst", report.cell->burst},
                   {"wrap", report.cell->wrap},
                   {"failure", report.failure},
                   {"uncoded_failure", report.uncoded_failure}});
    return write(out, format, object, Json::array({object}),
                 {"n", "burst", "wrap", "failure", "uncoded_failure"});
  }
  Json codes = Json::array();
  for (const RatedCode& code : report.codes) codes.push_back(json_of(code));
  object.update({{"codes", codes},
                 {"nearest", report.nearest ? json_of(*report.nearest) : Json()},
                 {"verdict", verdict_of(report)}});
  std::vector<const char*> columns = code_column_names();
  for (const auto& [name, value] : figures_of({})) columns.push_back(name);
  write(out, format, object, codes, columns);
}

namespace commands {
namespace {

Channel read_channel(const Call& call) {
  const auto count = [&call](const char* one, const char* other) {
    return (call.has(one) ? 1 : 0) + (call.has(other) ? 1 : 0);
  };
  const int chances = count("--to-bad", "--to-good");
  if (chances + count("--mean-burst", "--ber") != 2 || chances == 1) {
    throw InputError(fmt::format("give the channel as {} and {}, or as {} and {}",
                                 argument("--to-bad"), argument("--to-good"),
                                 argument("--mean-burst"), argument("--ber")));
  }
  const Channel given{.to_bad = call.probability("--to-bad"),
                      .to_good = call.probability("--to-good"),
                      .error_bad = call.probability("--error-bad", 0.5),
                      .error_good = call.probability("--error-good")};
  if (chances == 2) return given;
  return channel_from_bursts(call.real("--mean-burst"), call.probability("--ber"), given.error_bad,
                             given.error_good);
}

Ending run_channel(Call& call) {
  PlotFile plot(call);
  const ChannelReport report = judge_channel(call);
  write_channel(call.output(), report, call.format());
  const bool none = report.most_failure && report.codes.empty();
  if (none) note_verdict(call, verdict_of(report));
  if (!plot.draw(true, [&](std::ostream& out) { write_plot(out, report); }))
    return {Ending::failed};
  return {none ? Ending::no : Ending::done};
}

}  // namespace

ChannelReport judge_channel(const Call& call) {
  const Channel channel = read_channel(call);
  if (call.has("--max-failure")) {
    if (call.has("--n") || call.has("--burst") || call.has("--wrap")) {
      throw InputError(fmt::format("{} goes through the catalogue, and takes no {}, {} or {}",
                                   argument("--max-failure"), argument("--n"), argument("--burst"),
                                   argument("--wrap")));
    }
    return choose_codes(channel, call.probability("--max-failure"),
                        call.number("--count", {1, 1000}, 5));
  }
  if (!call.has("--n") || !call.has("--burst") || call.has("--count")) {
    throw InputError(fmt::format("give {} and {}, or else {} and perhaps {}", argument("--n"),
                                 argument("--burst"), argument("--max-failure"),
                                 argument("--count")));
  }
  const int burst = call.number("--burst", {1, max_channel_burst});
  return judge_cell(channel, {.length = call.bits("--n", {2, max_length}),
                              .burst = burst,
                              .wrap = call.number("--wrap", {1, burst}, 1)});
}

Command channel_command() {
  return {
      .name = "channel",
      .summary = "Tell how often a code fails on a bursty channel, or which codes are good enough",
      .options =
          {{"--to-bad", "P", "The chance, for each bit, that the good state turns bad"},
           {"--to-good", "P", "The chance that the bad state turns good"},
           {"--mean-burst", "BITS",
            "The mean stay in the bad state; with --ber, in place of those two"},
           {"--ber", "P", "The bit error rate"},
           {"--error-bad", "P", "The chance of an error in the bad state (default: 0.5)"},
           {"--error-good", "P", "The chance of an error in the good state (default: 0)"},
           length_option,
           burst_option,
           wrap_option,
           {"--max-failure", "P",
            "In place of one cell: the catalogue's highest rates that fail at most so often"},
           {"--count", "N", "How many of those (default: 5)"},
           plot_option("Also draw rate against failure, as SVG"),
           report_format},
      .examples = {"channel --to-bad 1e-6 --to-good 0.5 --n 255 --burst 6",
                   "channel --mean-burst 2 --ber 1e-6 --max-failure 1e-7 --plot failure.svg"},
      .run = run_channel};
}

}  // namespace commands
}  // namespace burstcode
