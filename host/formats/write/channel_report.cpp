// The keys and the words of `channel`.
#include <fmt/format.h>

#include "burstcode/report.h"
#include "formats/write/code_writer.h"
#include "formats/write/grid.h"
#include "formats/write/json.h"

namespace burstcode {
namespace {

double per_data_bit(const RatedCode& code) {
  return code.failure / static_cast<double>(code.row.code.data_bits());
}

Json json_of(const RatedCode& code) {
  Json object = Json::parse(burstcode::json_of(code.row, std::nullopt));
  object.update({{"failure", code.failure},
                 {"failure_per_bit", per_data_bit(code)},
                 {"uncoded_failure", code.uncoded_failure}});
  return object;
}

void write_text(std::ostream& out, const ChannelReport& report) {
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
  if (format != Format::json && format != Format::csv) return write_text(out, report);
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
  write(out, format, object, codes,
        {"burst", "guard", "wrap", "n", "k", "generator", "cyclic", "best", "failure",
         "failure_per_bit", "uncoded_failure"});
}

}  // namespace burstcode
