// `channel`: how often a code fails on a bursty link, or which code is good enough for it.
#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "burstcode/channel.h"
#include "burstcode/errors.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/link.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/result_file.h"
#include "cli/commands/shared/searching.h"
#include "cli/commands/shared/sizes.h"
#include "common/system/text.h"
#include "formats/write/channel_parts.h"
#include "tools/codec/frames/wire.h"
#include "tools/standards/names.h"

namespace burstcode::commands {
namespace {

/// A trace may take seconds to read, so each question reads its other options first.
using Question = std::function<ChannelReport(const Link&)>;

void refuse_any(const Call& call, const std::vector<std::string>& names, const std::string& why) {
  for (const std::string& name : names) {
    if (call.has(name)) throw InputError(why + ", and takes no " + marked(name));
  }
}

Question about_code(const Call& call) {
  refuse_any(call,
             {"--max-failure", "--max-miscorrection", "--max-silent", "--count", "--time-limit",
              "--threads"},
             "with `POLY` it judges that code");
  if (!call.has("--burst"))
    throw InputError("give the `--burst` that the decoder corrects, or 0 if it only detects");
  const Code code = read_code(call, 0);
  // A code that does not hold is refused before the trace is read.
  if (code.cell.burst > 0 && gives_trace(call)) (void)Codec(code);
  const Model model = read_model_of_polynomial(call);
  if (!Wire{model, code.cell.length}.is_straight()) {
    throw InputError(fmt::format(
        "this model does not send a codeword's bits in their order, so a burst on its link may be "
        "none in the codeword. To judge the codeword alone, give {}",
        to_hex(model.generator)));
  }
  if (is_loose_name(call) && call.has("--sent") && !call.has("--reflect") &&
      !call.has("--no-reflect") &&
      std::ranges::any_of(models_of(model.generator), [&](const KnownModel* known) {
        return known->model.reflect_in != model.reflect_in;
      })) {
    throw InputError(
        "this name has models with either order of bits, so give `--reflect` or `--no-reflect`");
  }
  const bool exports = code.cell.burst > 0 && !is_loose_name(call) && !has_mode_s_overlays(model);
  const int effort = call.number("--effort", {1, max_effort}, 1);
  return [=](const Link& link) {
    ChannelReport report = link.judge_code(code, effort);
    if (exports) report.model = model;
    return report;
  };
}

Question about_frame(const Call& call, std::int64_t data_bits) {
  refuse_any(call, {"--count"}, "for a frame it chooses one code");
  FrameQuery query{data_bits, call.probability("--max-failure")};
  query.time_limit = read_time_limit(call);
  query.max_miscorrection = call.probability("--max-miscorrection", query.max_miscorrection);
  query.max_silent = call.probability("--max-silent", query.max_silent);
  query.reflect = call.has("--reflect");
  query.effort = call.number("--effort", {1, max_effort}, 1);
  return [&call, query, options = read_search_options(call)](const Link& link) mutable {
    options.stop = call.catch_stop();
    return link.choose_for_frame(query, options);
  };
}

Question read_question(const Call& call) {
  if (call.has("POLY")) return about_code(call);
  refuse_any(call, {"--width", "--check-bits", "--notation"},
             "without `POLY` it reads no generator");
  if (call.has("--max-failure"))
    refuse_any(call, {"--n", "--burst", "--wrap"}, "`--max-failure` chooses the code");
  const Sizes sizes = read_sizes(call);
  if (sizes.data_bits && call.has("--max-failure")) return about_frame(call, *sizes.data_bits);
  refuse_any(call, {"--max-miscorrection", "--max-silent"},
             "without `--max-failure` and `--data-bytes` it designs no code");
  refuse_any(call, {"--time-limit", "--threads", "--effort"},
             "this question has no search or sampling");
  if (call.has("--max-failure")) {
    return [most = call.probability("--max-failure"), count = call.number("--count", {1, 1000}, 5)](
               const Link& link) { return link.choose_codes(most, count); };
  }
  if (sizes.length && call.has("--burst") && !sizes.data_bits && !call.has("--count")) {
    const int burst = call.number("--burst", {1, max_channel_burst});
    const Cell cell{*sizes.length, burst, call.number("--wrap", {1, burst}, 1)};
    return [cell](const Link& link) { return link.judge_cell(cell); };
  }
  if (!gives_trace(call) || call.has("--burst") || call.has("--wrap") || call.has("--count")) {
    throw InputError(
        "give `--n` and `--burst`, perhaps with `POLY`; or else `--max-failure`, perhaps with "
        "`--data-bytes` or `--count`");
  }
  const std::optional<std::int64_t> bits = sizes.length ? sizes.length : sizes.data_bits;
  return [bits](const Link& link) { return bits ? link.describe(*bits) : link.describe(); };
}

ChannelReport judge_channel(const Call& call) {
  check_link_options(call);
  const Question question = read_question(call);
  const bool reflect = call.has("POLY") ? read_model_of_polynomial(call).reflect_in
                                        : read_model_parts(call).reflect.value_or(false);
  ChannelReport report = question(read_link(call, reflect));
  if (report.trace && report.trace->seems_mirrored && !call.has("--reflect") &&
      !call.has("--no-reflect") &&
      !(is_name_or_model_line(call.text("POLY")) && call.has("--sent"))) {
    throw InputError(
        "the bursts would be clearly shorter if each byte were taken from its other end, so the "
        "order of the bits is in doubt. Give `--reflect` or `--no-reflect`, which sets it for "
        "`--sent` and `--received`; a list of places must be in the order of sending");
  }
  return report;
}

Ending run_channel(Call& call) {
  SideFile plot = plot_file(call);
  const ChannelReport report = judge_channel(call);
  if (!report.complete) return stopped_ending(false);
  std::ostringstream text;
  write_channel(text, report, call.format());
  call.output() << call.spell(text.str());
  call.output().flush();
  if (report.trace && report.measured && report.cell &&
      report.trace->bits % report.cell->length != 0) {
    call.note(Severity::info,
              fmt::format("the trace's last {} bits fill no block, and are not counted",
                          report.trace->bits % report.cell->length));
  }
  for (const std::string& warning : warnings_of(report)) call.note(Severity::warning, warning);
  const bool none = report.most_failure && report.codes.empty();
  if (none || report.design) note_verdict(call, verdict_of(report));
  if (!plot.fill(true, [&](std::ostream& out) { write_plot(out, report); }))
    return {Ending::failed};
  return {none ? Ending::no : Ending::done};
}

}  // namespace

Command channel_command() {
  Options polynomial = polynomial_options();
  polynomial.front().required = false;
  return {.name = "channel",
          .summary = "Tell how often a code fails on a bursty link, or which code is good enough",
          .options = join(
              {polynomial,
               link_options(),
               block_options(),
               {burst_option,
                wrap_option,
                {"--max-failure", "P",
                 "Choose a code that fails at most so often: for a frame, or from the catalogue"},
                max_miscorrection_option,
                {"--max-silent", "P",
                 "For a frame: add check bits until a silent error is at most so likely"},
                reflect_option,
                no_reflect_option,
                {"--count", "N", "How many from the catalogue (default: 5)"},
                {"--time-limit", "SECONDS",
                 "For each design for a frame, in place of a fixed count of work"},
                threads_option,
                {"--effort", "N", "Work N times as long on the chance of a silent error"},
                plot_option("Also draw rate against failure, or a trace's bursts and gaps, as SVG"),
                report_format}}),
          .examples = {"channel --to-bad 1e-6 --to-good 0.5 --n 255 --burst 6",
                       "channel --mean-burst 2 --ber 1e-6 --max-failure 1e-7 --plot failure.svg",
                       "channel CRC-16/XMODEM --n 256 --burst 2 --mean-burst 3 --ber 10^-9",
                       "channel --mean-burst 2 --ber 1e-6 --data-bytes 256 --max-failure 1e-5"},
          .run = run_channel};
}

}  // namespace burstcode::commands
