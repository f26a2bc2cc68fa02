// Holds each row of a file against what its generator really does.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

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

}  // namespace

Verification verify_rows(const std::vector<ClaimedCode>& rows, bool optimal,
                         const SearchOptions& options) {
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
