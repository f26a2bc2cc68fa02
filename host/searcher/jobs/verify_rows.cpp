// Holds each row of a file against what its generator really does.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "burstcode/code_file.h"
#include "burstcode/errors.h"
#include "burstcode/search.h"
#include "burstcode/verifier.h"
#include "common/conditions.h"
#include "common/system/text.h"
#include "searcher/jobs/parts.h"

namespace burstcode {
namespace {

/// Empty if the row is right.
std::string faults_of(const ClaimedCode& row, const ScanProgress& progress) {
  const Code& code = row.code;
  try {
    validate(code);
    validate(row.conditions);
  } catch (const InputError& error) {
    return error.what();
  }
  std::vector<std::string> faults;
  if (row.data_bits && *row.data_bits != code.data_bits()) {
    faults.push_back(fmt::format("the degree is {}, but [{},{}] needs {}", code.check_bits(),
                                 code.cell.length, *row.data_bits,
                                 code.cell.length - *row.data_bits));
  }
  if (row.check_bits && *row.check_bits != code.check_bits())
    faults.push_back(fmt::format("the degree is {}, not {}", code.check_bits(), *row.check_bits));
  if (row.guard && *row.guard != code.cell.guard()) {
    faults.push_back(
        fmt::format("the guard is n - wrap = {}, not {}", code.cell.guard(), *row.guard));
  }
  if (!holds(code)) {
    const auto inside = find_collision({code.generator, {code.cell.length, code.cell.burst, 1}});
    faults.push_back(inside ? fmt::format("burst {} fails: {}", code.cell.burst, describe(*inside))
                            : fmt::format("wrap {} fails: {}", code.cell.wrap,
                                          describe(find_collision(code).value())));
  } else {
    require_provable(code.cell, code.check_bits(), row.conditions);
    std::ranges::move(faults_of(code, row.conditions, progress), std::back_inserter(faults));
    const double garbled = miscorrection_of(code.cell, code.check_bits());
    const auto differs = [&](const char* how, double stated) {
      faults.push_back(fmt::format("it miscorrects {} of garbled blocks, {} {}", share(garbled, 6),
                                   how, share(stated, 6)));
    };
    if (row.miscorrection && std::abs(garbled - *row.miscorrection) > row.miscorrection_rounding)
      differs("not", *row.miscorrection);
    if (garbled > row.max_miscorrection) differs("which is over", row.max_miscorrection);
  }
  if (row.cyclic && *row.cyclic != code.cyclic()) {
    faults.emplace_back(*row.cyclic ? "it is marked cyclic, but is not"
                                    : "it is cyclic, but is marked as not");
  }
  return fmt::format("{}", fmt::join(faults, "; "));
}

/// Empty if a row of sizes alone is one whose k can be compared. Throws InputError past a limit.
std::string faults_of_size(const ClaimedCode& row) {
  const Cell& cell = row.code.cell;
  try {
    validate(cell);
  } catch (const InputError& error) {
    return error.what();
  }
  if (cell.burst > max_table_burst || row.conditions != Conditions{} || row.max_miscorrection < 1) {
    throw InputError(
        fmt::format("{}: with no generators, `optimal` takes bursts up to {}, and no conditions",
                    row.place, max_table_burst));
  }
  if (row.guard && *row.guard != cell.guard())
    return fmt::format("the guard is n - wrap = {}, not {}", cell.guard(), *row.guard);
  if (row.check_bits && *row.check_bits != cell.length - row.data_bits.value())
    return fmt::format("n - k is not {}", *row.check_bits);
  return cell.length > 2 * std::int64_t{cell.burst} ? "" : "no code is as short as two bursts";
}

Verification verify_sizes(const std::vector<ClaimedCode>& rows, const SearchOptions& options) {
  std::vector<std::string> reasons;
  std::vector<Cell> cells;
  for (const ClaimedCode& row : rows) {
    reasons.push_back(row.unreadable.empty() ? faults_of_size(row) : row.unreadable);
    if (reasons.back().empty()) cells.push_back(row.code.cell);
  }
  const Table table = fill_cells(cells, options);
  const auto key_of = [](const Cell& cell) {
    return std::tuple(cell.burst, cell.length, cell.wrap);
  };
  std::map<std::tuple<int, std::int64_t, int>, Code> optimal;
  for (const Row& row : table.rows) optimal[key_of(row.code.cell)] = row.code;
  Verification result{.failures = {}, .complete = table.complete};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const auto found = optimal.find(key_of(rows[index].code.cell));
    if (!reasons[index].empty()) {
      result.failures.push_back({index, reasons[index]});
    } else if (found != optimal.end() && rows[index].data_bits != found->second.data_bits()) {
      const Code& code = found->second;
      result.failures.push_back(
          {index,
           fmt::format("the optimal k is {}, by {}, and not {}", code.data_bits(),
                       to_hex(code.generator), rows[index].data_bits.value()),
           code});
    }
  }
  return result;
}

}  // namespace

Verification verify_rows(const std::vector<ClaimedCode>& rows, bool optimal,
                         const SearchOptions& options) {
  const auto is_size = [](const ClaimedCode& row) { return !row.has_generator; };
  if (std::ranges::any_of(rows, is_size)) {
    if (optimal && std::ranges::all_of(rows, [&](const ClaimedCode& row) {
          return is_size(row) || !row.unreadable.empty();
        }))
      return verify_sizes(rows, options);
    throw InputError(
        "no column is named generator, polynomial or generator_hex. With `optimal`, each k alone "
        "is compared with the true one");
  }
  Verification result;
  const auto is_stopped = [&options] { return options.stop != nullptr && options.stop->load(); };
  std::vector<Code> sound;
  std::vector<Demands> demands;
  std::vector<std::size_t> sound_rows;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    if (is_stopped()) return result;
    const ClaimedCode& row = rows[index];
    std::string reason = row.unreadable;
    try {
      if (reason.empty()) reason = faults_of(row, ScanProgress::cancelled_if(is_stopped));
    } catch (const ScanCancelled&) {
      return result;
    } catch (const InputError& error) {
      throw InputError(row.place + ": " + error.what());
    }
    if (!reason.empty()) {
      result.failures.push_back({index, std::move(reason)});
    } else if (optimal && row.code.check_bits() - 1 > max_proof_degree) {
      throw InputError(fmt::format("{}: `optimal` searches degrees up to {}, and this row needs {}",
                                   row.place, max_proof_degree, row.code.check_bits() - 1));
    } else {
      sound.push_back(row.code);
      demands.push_back({row.conditions, row.max_miscorrection});
      sound_rows.push_back(index);
    }
  }
  result.complete = true;
  if (!optimal) return result;

  const Rivals rivals = find_rivals_meeting(sound, demands, options);
  result.complete = rivals.complete;
  for (std::size_t index = 0; index < sound.size(); ++index) {
    if (const auto& better = rivals.better[index]) {
      result.failures.push_back(
          {sound_rows[index],
           fmt::format(
               "not optimal: {} does it with {} check bits, if n is fixed at {} and k grows to {}",
               to_hex(better->generator), better->check_bits(), better->cell.length,
               better->data_bits())});
    }
  }
  std::sort(result.failures.begin(), result.failures.end(),
            [](const RowFailure& left, const RowFailure& right) { return left.row < right.row; });
  return result;
}

}  // namespace burstcode
