// What `channel` tells programs.
#include "formats/write/channel_parts.h"
#include "formats/write/code_writer.h"
#include "formats/write/data.h"

namespace burstcode {
namespace {

/// The columns that a code gains on a channel.
std::vector<std::pair<const char*, double>> figures_of(const RatedCode& code) {
  return {{"failure", code.failure},
          {"failure_per_bit", per_data_bit(code)},
          {"uncoded_failure", code.uncoded_failure}};
}

Json json_of(const RatedCode& code, const ChannelReport& report) {
  Json object = object_of(
      code.row, {.max_miscorrection = report.max_miscorrection, .shows_miscorrection = true});
  for (const auto& [name, value] : figures_of(code)) object[name] = value;
  return object;
}

Json json_of(const Tally& tally) {
  const Estimate rate = tally.rate();
  return {{"blocks", tally.blocks},
          {"failed", tally.failed},
          {"failure", rate.value},
          {"low", rate.low},
          {"high", rate.high}};
}

Json json_of(const RatedReedSolomon& code) {
  Json object = {
      {"symbol_bits", code.symbol_bits}, {"depth", code.depth}, {"check_bits", code.check_bits},
      {"corrects", code.corrects},       {"n", code.length},    {"failure", code.failure}};
  if (code.measured) object["measured"] = json_of(*code.measured);
  return object;
}

Json json_of(const TraceReport& trace) {
  const ChannelFit& fit = trace.fit;
  const auto bounds = [](const Estimate& one) { return Json::array({one.low, one.high}); };
  Json failures = Json::array();
  for (const auto& [burst, predicted, observed, differs] : trace.comparisons) {
    failures.push_back(
        {{"burst", burst}, {"predicted", predicted}, {"observed", observed}, {"differs", differs}});
  }
  return {{"bits", trace.bits},
          {"errors", trace.errors},
          {"has_bursts", fit.has_bursts},
          {"log_likelihood", fit.log_likelihood},
          {"intervals",
           {{"to_bad", bounds(fit.to_bad)},
            {"to_good", bounds(fit.to_good)},
            {"error_bad", bounds(fit.error_bad)},
            {"error_good", bounds(fit.error_good)},
            {"mean_burst", bounds(fit.mean_burst)},
            {"ber", bounds(fit.bit_error_rate)}}},
          {"fits", trace.fits},
          {"n", trace.block_bits},
          {"failures", failures}};
}

Json keys_of_code(const ChannelReport& report, const Code& code) {
  const SilentChance silent = report.silent.value_or(SilentChance{});
  Json object = {{"k", code.data_bits()},
                 {"check_bits", code.check_bits()},
                 {"generator", to_hex(code.generator)},
                 {"silent", silent.value},
                 {"silent_low", silent.low},
                 {"silent_high", silent.high},
                 {"silent_exact", silent.exact},
                 {"miscorrection", miscorrection_of(code.cell, code.check_bits())}};
  if (report.model) object["model"] = model_line(*report.model);
  if (const auto& replay = report.replay) {
    object["replay"] = {{"blocks", replay->blocks},
                        {"clean", replay->clean},
                        {"corrected", replay->corrected},
                        {"detected", replay->detected},
                        {"silent", replay->silent}};
  }
  if (report.design) {
    const Ranking ranking = report.design->ranking.value_or(Ranking{});
    object.update({{"optimal", report.design->optimal},
                   {"ranked", ranking.ranked},
                   {"all_ranked", ranking.all_ranked}});
  }
  return object;
}

Json json_of(const ChannelReport& report) {
  const Channel& channel = report.channel;
  Json object = {{"to_bad", channel.to_bad},
                 {"to_good", channel.to_good},
                 {"error_bad", channel.error_bad},
                 {"error_good", channel.error_good},
                 {"ber", channel.bit_error_rate()}};
  if (report.trace)
    object.update({{"trace", json_of(*report.trace)}, {"warnings", warnings_of(report)}});
  Json cell;
  if (report.cell) {
    cell = {{"n", report.cell->length},
            {"burst", report.cell->burst},
            {"wrap", report.cell->wrap},
            {"failure", report.failure},
            {"uncoded_failure", report.uncoded_failure}};
    if (report.measured) cell["measured"] = json_of(*report.measured);
  }
  const bool none_serves = report.data_bits && !report.code;
  if (report.cell && !none_serves) object.update(cell);
  if (report.code) object.update(keys_of_code(report, *report.code));
  if (report.code || report.data_bits)
    object["reed_solomon"] = report.reed_solomon ? json_of(*report.reed_solomon) : Json();
  if (report.data_bits) {
    object.update({{"trace_decided", report.trace_decided},
                   {"shorter_burst_may_serve", report.shorter_burst_may_serve}});
  }
  if (!report.most_failure) return object;
  Json codes = Json::array();
  for (const RatedCode& code : report.codes) codes.push_back(json_of(code, report));
  object.update({{"codes", codes},
                 {"nearest", report.nearest ? json_of(*report.nearest, report)
                             : none_serves  ? cell
                                            : Json()},
                 {"verdict", verdict_of(report)}});
  return object;
}

}  // namespace

void write_channel(std::ostream& out, const ChannelReport& report, Format format) {
  if (format != Format::json && format != Format::csv) return write_channel_text(out, report);
  const Json object = json_of(report);
  Json rows = object.value("codes", Json::array({object}));
  std::vector<const char*> columns;
  const auto add = [&columns](std::initializer_list<const char*> more) {
    columns.insert(columns.end(), more);
  };
  if (report.most_failure) {
    for (const DataColumn& column : data_columns()) columns.push_back(column.name);
    for (const auto& [name, value] : figures_of({})) columns.push_back(name);
  } else if (report.cell) {
    add({"n", "burst", "wrap", "failure", "uncoded_failure"});
    if (report.code) add({"generator"});
  }
  if (report.silent) add({"silent", "silent_low", "silent_high"});
  if (report.trace) add({"to_bad", "to_good", "error_bad", "error_good", "ber"});
  if (report.measured && !rows.empty()) {
    rows[0].update(
        {{"blocks", report.measured->blocks}, {"failed_blocks", report.measured->failed}});
    add({"blocks", "failed_blocks"});
  }
  if (report.replay) {
    rows[0]["silent_blocks"] = report.replay->silent;
    add({"silent_blocks"});
  }
  if (report.max_miscorrection < 1) add({"max_miscorrection"});
  if (report.code || report.most_failure) add({"miscorrection"});
  write(out, format, object, rows, columns);
}

}  // namespace burstcode
