#include "runtime/accounts.h"

#include <algorithm>
#include <chrono>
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

std::size_t count_blocks(std::span<const Decision> samples) {
  std::set<std::uint32_t> blocks;
  for (const Decision& decision : samples) blocks.insert(decision.block);
  return blocks.size();
}

}  // namespace

void recheck(Account& account, std::span<const Decision> samples) {
  const auto start = std::chrono::steady_clock::now();
  account.samples = samples;
  const auto wrong = std::ranges::find_if_not(samples, std::cref(account.is_right));
  if (wrong != samples.end()) account.wrong = &*wrong;
  account.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void confirm(std::span<const Account> accounts, const Totals* totals, Digest survivors,
             const StageObserver& observer) {
  Digest listed;
  for (StageId stage = 0; stage < accounts.size(); ++stage) {
    const Account& account = accounts[stage];
    const auto& [dropped, passed, samples] = totals[stage];
    const Digest given = account.source ? totals[*account.source].passed : account.candidates;
    require_same_items(account.makes_pairs ? dropped : dropped + passed, given, account.name);
    if (account.is_last) listed = listed + passed;
    if (account.wrong != nullptr) {
      throw WrongAnswer("block " + std::to_string(account.wrong->block) + " of its " +
                        std::string(account.name) + " made a decision that the CPU finds wrong");
    }
    if (!observer) continue;
    observer({.name = account.name,
              .taken = given.count,
              .dropped = dropped.count,
              .passed = passed.count,
              .sampled = account.samples.size(),
              .sampled_blocks = count_blocks(account.samples),
              .covered = account.decisions_each * std::min(account.sampled_items, given.count),
              .seconds = account.seconds});
  }
  require_same_items(survivors, listed, "list of survivors");
}

}  // namespace burstcode::gpu
