// The commands that print codes as rows.
#include <fmt/format.h>

#include <iostream>

#include "burstcode/catalogue.h"
#include "burstcode/design.h"
#include "burstcode/errors.h"
#include "burstcode/report.h"
#include "cli/command.h"
#include "cli/invocation.h"
#include "cli/plot_file.h"
#include "formats/write/code_writer.h"
#include "search/table_shape.h"

namespace burstcode::cli {
namespace {

void note_beaten_guards(const Invocation& call, const Table& table) {
  const Code* leader = nullptr;
  std::string example;
  int beaten = 0;
  for (const Row& row : table.rows) {
    if (!row.best) continue;
    if (leader == nullptr || leader->cell.burst != row.code.cell.burst ||
        !has_higher_rate(*leader, row.code)) {
      leader = &row.code;
    } else if (beaten++ == 0) {
      example = fmt::format("{} beats {} at burst {} and guard {}", size_of(*leader),
                            size_of(row.code), row.code.cell.burst, row.code.cell.guard());
    }
  }
  if (beaten == 0) return;
  call.console().note(Severity::info,
                      fmt::format("at {} of these guards, the code of a shorter guard "
                                  "also serves, with a higher rate: {}",
                                  beaten, example));
}

int print_table(Invocation& call, const std::function<Table(Range, Range)>& make_table) {
  const Range bursts = call.bursts();
  const Range guards = call.guards();
  PlotFile plot(call);
  const Table table = make_table(bursts, guards);
  call.console().clear_bar();
  write_table(std::cout, table, call.format());
  std::cout.flush();
  note_beaten_guards(call, table);
  const bool drawn = plot.draw(table.complete, [&](std::ostream& out) { write_plot(out, table); });
  return call.conclude(table.complete, drawn ? exit_done : exit_failed);
}

/// CSV has no place for it.
void tell_verdict(const Invocation& call, const std::string& verdict) {
  std::cout.flush();
  if (call.format() == Format::csv && !verdict.empty()) call.note(Severity::info, verdict);
}

}  // namespace

int run_search(Invocation& call) {
  const SearchQuery query = call.search_query();
  CodeWriter writer(std::cout, call.format());
  const auto print = [&](const Code& code) {
    call.console().clear_bar();
    writer.add({code, true});
  };
  const bool all = call.has("--all");
  const SearchResult result = all ? search_all(query, print, call.start_searching())
                                  : search(query, call.start_searching());
  if (!all && result.code) print(*result.code);
  const std::string verdict = verdict_of(query, result, all);
  call.console().clear_bar();
  writer.finish(result.complete, verdict);
  tell_verdict(call, verdict);
  return call.conclude(result.complete, result.code ? exit_done : exit_no);
}

int run_best(Invocation& call) {
  const Best result = call.best(call.start_searching());
  call.console().clear_bar();
  write_best(std::cout, result, call.format());
  tell_verdict(call, verdict_of(result));
  return call.conclude(result.table.complete, result.table.rows.empty() ? exit_no : exit_done);
}

int run_table(Invocation& call) {
  return print_table(call, [&](Range bursts, Range guards) {
    return table(bursts, guards, call.start_searching());
  });
}

int run_lookup(Invocation& call) {
  return print_table(call, lookup);
}

int run_design(Invocation& call) {
  const DesignQuery query = call.design_query();
  const DesignResult result = design(query, call.start_searching(), [&](const Code& code) {
    call.console().note(
        Severity::info,
        fmt::format("best so far: [{},{}], {} check bits, burst {}, generator {}", code.cell.length,
                    code.data_bits(), code.check_bits(), code.cell.burst, to_hex(code.generator)));
  });
  call.console().clear_bar();
  write_design(std::cout, result, call.format());
  tell_verdict(call, verdict_of(result));
  if (result.out_of_time && !result.code) {
    call.console().error("no code was found within --time-limit");
    call.mark_partial();
    return exit_failed;
  }
  return call.conclude(result.complete, result.code ? exit_done : exit_no);
}

int run_channel(Invocation& call) {
  PlotFile plot(call);
  const ChannelReport report = call.channel();
  write_channel(std::cout, report, call.format());
  if (report.most_failure && report.codes.empty()) tell_verdict(call, verdict_of(report));
  if (!plot.draw(true, [&](std::ostream& out) { write_plot(out, report); })) return exit_failed;
  return report.most_failure && report.codes.empty() ? exit_no : exit_done;
}

}  // namespace burstcode::cli
