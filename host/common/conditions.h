// The table of conditions. Searches, the catalogue, checkpoints, MPI, the writers and `verify` all
// go through it, so a new row reaches every one of them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/conditions.h"
#include "common/math/scan_progress.h"

namespace burstcode {

/// A condition must give a generator and its reversal the same answer, since searches try only one
/// of the two. Its value is a number, in which 0 means that it is not asked for, and 1 a set flag.
struct Condition {
  using Reason = std::optional<std::string>;

  const char* name;    ///< Of the parameter, and of the key in a checkpoint.
  const char* column;  ///< In results, and in the files that `verify` reads.
  std::variant<bool Conditions::*, int Conditions::*> member;
  int most = 1;
  const char* demand;  ///< It follows "codes that must", with {} for the value.

  /// Why the code does not meet it, if it does not.
  Reason (*fault)(const Code& code, int value, const ScanProgress& progress);

  /// Why no code with so few check bits can meet it, if a bound shows that.
  Reason (*bound)(const Cell& cell, int check_bits, int value) = nullptr;

  /// For estimates: about one random generator in e^rarity meets it, and proving that one does
  /// takes so many steps.
  double (*rarity)(const Cell& cell, int check_bits, int value) = nullptr;
  double (*steps)(const Cell& cell, int check_bits, int value) = nullptr;
  /// Whether a generator that meets it, with any wrap, meets it in each shorter block with none.
  bool has_reach = false;
  /// Whether it still holds when a generator is multiplied by x + 1. If so, a degree with no code
  /// proves that no lower degree has one, and the estimates of cost apply.
  bool passes_to_multiples = true;
  bool is_quicker_than_verifier = false;
  int most_check_bits = max_degree;

  [[nodiscard]] bool is_flag() const { return member.index() == 0; }
  [[nodiscard]] int value_in(const Conditions& conditions) const;
  void set(Conditions& conditions, int value) const;
};

std::span<const Condition> all_conditions();

/// Those that are asked for, each with its value.
std::vector<std::pair<const Condition*, int>> asked_in(const Conditions& conditions);

/// Throws InputError.
void validate(const Conditions& conditions);

/// Leaves out what every code for the burst does anyway, so that equal questions compare equal.
Conditions beyond_burst(Conditions conditions, int burst);

/// Whether the verifier accepts the code, and it meets them all.
bool holds_with(const Code& code, const Conditions& conditions, const ScanProgress& progress = {});

/// False if a condition that has a reach, and is quick to test, rules out this block and all
/// longer.
bool may_reach(const Code& code, const Conditions& conditions, const ScanProgress& progress);

/// The longest block, from the code's own up to `limit`, in which it meets the conditions that have
/// a reach, with no wrap; or 0 if there is none. The code must hold at `limit` with no wrap.
std::int64_t reach_meeting(Code code, std::int64_t limit, const Conditions& conditions,
                           const ScanProgress& progress);

double rarity_of(const Cell& cell, int check_bits, const Conditions& conditions);
double steps_to_prove(const Cell& cell, int check_bits, const Conditions& conditions);

/// The mean steps to test a random code, since one that fails does so early.
double steps_to_test(const Cell& cell, int check_bits, const Conditions& conditions);

/// Proving that one generator meets the conditions may take at most this, which is some minutes.
inline constexpr double most_proving_steps = 0x1p39;

/// Throws InputError past that limit.
void require_provable(const Cell& cell, int check_bits, const Conditions& conditions);

/// Why the code fails each one that it fails. It must hold.
std::vector<std::string> faults_of(const Code& code, const Conditions& conditions,
                                   const ScanProgress& progress = {});

/// As excluding_bound in burstcode/code.h, with the conditions' own bounds first.
Condition::Reason excluding_bound(const Cell& cell, int check_bits, const Conditions& conditions);

bool passes_to_multiples(const Conditions& conditions);
int most_check_bits(const Conditions& conditions);

/// Such as "be cyclic and detect bursts of 10 bits".
std::string demands_of(const Conditions& conditions);

}  // namespace burstcode
