// Prints a table, with a note on the guards at which a shorter guard does better.
#include "commands/shared/tables.h"

#include <fmt/format.h>

#include "commands/shared/searching.h"
#include "formats/write/code_writer.h"
#include "search/table_shape.h"

namespace burstcode::commands {
namespace {

void note_beaten_guards(const Call& call, const Table& table) {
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
  call.note(Severity::info, fmt::format("at {} of these guards, the code of a shorter guard "
                                        "also serves, with a higher rate: {}",
                                        beaten, example));
}

}  // namespace

Ending print_table(const Call& call, const std::function<Table(Range, Range)>& make_table) {
  const Range bursts = call.range("--burst", any_table_burst);
  const Range guards = call.range("--guard", any_guard);
  PlotFile plot(call);
  const Table table = make_table(bursts, guards);
  write_table(call.output(), table, call.format());
  call.output().flush();
  note_beaten_guards(call, table);
  const bool drawn = plot.draw(table.complete, [&](std::ostream& out) { write_plot(out, table); });
  return end_search(call, table.complete, drawn ? Ending::done : Ending::failed);
}

}  // namespace burstcode::commands
