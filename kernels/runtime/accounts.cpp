#include "runtime/accounts.h"

#include <algorithm>
#include <set>
#include <string>

namespace burstcode::gpu {
namespace {

void require_same_items(Digest got, Digest expected, std::string_view name) {
  if (got == expected) return;
  const std::string items = std::to_string(expected.count) + " items";
  throw WrongAnswer("its " + std::string(name) +
                    (got.count == expected.count
                         ? " has other items in place of some of its " + items
                         : " accounts for " + std::to_string(got.count) + " of its " + items));
}

void recheck(const Account& account, std::span<const Decision> samples) {
  for (const Decision& decision : samples) {
    if (!account.is_right(decision)) {
      throw WrongAnswer("block " + std::to_string(decision.block) + " of its " +
                        std::string(account.name) + " made a decision that the CPU finds wrong");
    }
  }
}

std::size_t count_blocks(std::span<const Decision> samples) {
  std::set<std::uint32_t> blocks;
  for (const Decision& decision : samples) blocks.insert(decision.block);
  return blocks.size();
}

}  // namespace

void confirm(std::span<const Account> accounts, const Statement& statement,
             const StageObserver& observer) {
  Digest survivors;
  for (StageId stage = 0; stage < accounts.size(); ++stage) {
    const Account& account = accounts[stage];
    const Totals& totals = statement.totals[stage];
    const Digest given =
        account.source ? statement.totals[*account.source].passed : account.candidates;
    require_same_items(account.makes_pairs ? totals.dropped : totals.dropped + totals.passed, given,
                       account.name);
    if (account.is_last) survivors = survivors + totals.passed;

    const auto samples = statement.samples.subspan(
        stage * statement.room, std::min<std::size_t>(totals.samples, statement.room));
    recheck(account, samples);
    if (!observer) continue;
    observer({.name = account.name,
              .taken = given.count,
              .dropped = totals.dropped.count,
              .passed = totals.passed.count,
              .sampled = samples.size(),
              .sampled_blocks = count_blocks(samples),
              .covered = account.decisions_each * std::min(account.sampled_items, given.count)});
  }
  require_same_items(statement.survivors, survivors, "list of survivors");
}

}  // namespace burstcode::gpu
