// What `channel` prints.
#include <fmt/format.h>

#include "formats/write/code_writer.h"
#include "formats/write/data.h"
#include "formats/write/grid.h"
#include "formats/write/reports.h"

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
  Json object = object_of(code.row);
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
        "A block of {} bits, for {}, has a failure of {:.6e}. With no code it "
        "has {:.6e}.",
        report.cell->length, burst_and_wrap(report.cell->burst, report.cell->wrap), report.failure,
        report.uncoded_failure);
  }
  const double most = report.most_failure.value_or(0);
  if (!report.nearest)
    return fmt::format(
        "These are the catalogue's highest rates whose failure for a block is at most {:g}.", most);
  const Code& code = report.nearest->row.code;
  return fmt::format(
      "No code of the catalogue has a failure of {:g} or less. The nearest is {}, for {}, with "
      "{:.5e}.",
      most, size_of(code), burst_and_wrap(code.cell.burst, code.cell.wrap),
      report.nearest->failure);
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
  std::vector<const char*> columns;
  for (const DataColumn& column : data_columns()) columns.push_back(column.name);
  for (const auto& [name, value] : figures_of({})) columns.push_back(name);
  write(out, format, object, codes, columns);
}

}  // namespace burstcode
