#include "common/conditions.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "burstcode/search.h"
#include "common/distance/scattered.h"
#include "common/system/limits.h"
#include "common/system/text.h"
#include "common/verifier/span_scan.h"

namespace burstcode {
namespace {

using Reason = Condition::Reason;

Reason cyclic_fault(const Code& code, int /*value*/, const ScanProgress& /*progress*/) {
  return code.cyclic() ? Reason() : "not cyclic";
}

Reason detection_fault(const Code& code, int detect, const ScanProgress& progress) {
  const int span = detect > code.cell.burst ? detection_span(code, detect, progress) : detect;
  return span == detect ? Reason() : fmt::format("the detection span is {}, not {}", span, detect);
}

Reason detection_bound(const Cell& cell, int check_bits, int detect) {
  if (detect <= cell.burst || check_bits >= cell.burst + detect) return std::nullopt;
  return fmt::format(
      "Reiger's bound: to correct {} bits and detect {} needs at least {} check bits", cell.burst,
      detect, cell.burst + detect);
}

Reason distance_fault(const Code& code, int distance, const ScanProgress& progress) {
  const auto word = lighter_codeword(code.generator, code.cell.length, distance, progress);
  if (!word) return std::nullopt;
  return fmt::format("the distance is under {}: x^{{{}}} is a codeword", distance,
                     fmt::join(*word, ", "));
}

/// With an even distance, one bit can be struck out of each word to leave the odd distance below.
Reason distance_bound(const Cell& cell, int check_bits, int distance) {
  if (distance > check_bits + 1)
    return fmt::format("Singleton's bound: distance {} needs at least {} check bits", distance,
                       distance - 1);
  // Only an extended Hamming code is so long. Its words are all even, and so x + 1 divides its
  // generator, whose period is then too short.
  if (distance == 4 && check_bits > 3 &&
      static_cast<Uint128>(cell.length) == Uint128{1} << (check_bits - 1))
    return fmt::format("no generator of degree {} has both distance 4 and a period of {} or more",
                       check_bits, cell.length);
  const int struck = 1 - distance % 2;
  double patterns = 0;
  for (int errors = 0; 2 * errors < distance - struck; ++errors)
    patterns += choices(static_cast<double>(cell.length - struck), errors);
  // The margin is far wider than any rounding, so that no perfect code is ruled out.
  if (distance <= 3 || patterns <= std::ldexp(1 + 1e-10, check_bits - struck)) return std::nullopt;
  return fmt::format(
      "Hamming's bound: distance {} in a block of {} bits needs more than {} check bits", distance,
      cell.length, check_bits);
}

/// Half of all generators have a factor x + 1, and so no odd words and twice as many even ones.
double distance_rarity(const Cell& cell, int check_bits, int distance) {
  double words[2] = {0, 0};
  for (int weight = 3; weight < distance; ++weight)
    words[weight % 2] +=
        std::ldexp(choices(static_cast<double>(cell.length), weight - 1), -check_bits);
  return std::min(words[0] + words[1], 2 * words[0] + std::log(2));
}

double distance_cost(const Cell& cell, int check_bits, int distance) {
  return distance_steps(cell.length, check_bits, distance);
}

/// An undetected error less one bit is taken for that bit, so only miscorrections need be sought.
Reason errors_fault(const Code& code, int most, const ScanProgress& progress) {
  StepBudget unbounded(progress);
  for (int errors = 2; errors <= most; ++errors) {
    if (count_scattered({code}, errors, unbounded, 0).miscorrected > 0)
      return fmt::format("some errors of {} bits are miscorrected", errors);
  }
  return std::nullopt;
}

Reason errors_bound(const Cell& cell, int check_bits, int most) {
  if (most > 1 && check_bits < cell.burst + most)
    return fmt::format("to correct {} bits and detect {} errors needs at least {} check bits",
                       cell.burst, most, cell.burst + most);
  const Reason reason = distance_bound(cell, check_bits, most + 2);
  if (!reason) return std::nullopt;
  return fmt::format("{}, and a code that detects {} errors has that distance", *reason, most);
}

double errors_rarity(const Cell& cell, int check_bits, int most) {
  double matches = 0;
  for (int errors = 2; errors <= most; ++errors)
    matches += (errors + 1) * choices(static_cast<double>(cell.length), errors);
  return std::ldexp(matches, cell.burst - 1 - check_bits);
}

double errors_cost(const Cell& cell, int /*check_bits*/, int most) {
  const auto length = static_cast<double>(cell.length);
  if (choices(length, most) > 0x1p100) return HUGE_VAL;
  return 2 * SumPlan(2 * length, most).steps +
         storing_steps * cell.wrap * choices(cell.burst, most);
}

constexpr Condition condition_table[] = {
    {.name = "cyclic",
     .column = "cyclic_only",
     .member = &Conditions::cyclic,
     .demand = "be cyclic",
     .fault = cyclic_fault,
     .passes_to_multiples = false,
     .is_quicker_than_verifier = true,
     .most_check_bits = max_proof_degree},
    {.name = "detect",
     .column = "detect",
     .member = &Conditions::detect,
     .most = max_search_burst,
     .demand = "detect bursts of {} bits",
     .fault = detection_fault,
     .bound = detection_bound},
    {.name = "distance",
     .column = "distance",
     .member = &Conditions::distance,
     .most = max_degree + 1,
     .demand = "have distance {}",
     .fault = distance_fault,
     .bound = distance_bound,
     .rarity = distance_rarity,
     .steps = distance_cost,
     .has_reach = true,
     .is_quicker_than_verifier = true},
    {.name = "detect_errors",
     .column = "detect_errors",
     .member = &Conditions::detect_errors,
     .most = max_counted_errors,
     .demand = "detect {} errors",
     .fault = errors_fault,
     .bound = errors_bound,
     .rarity = errors_rarity,
     .steps = errors_cost,
     .has_reach = true},
};

/// Whether Conditions can be initialised from so many values.
template <std::size_t... index>
constexpr bool takes_values(std::index_sequence<index...> /*count*/) {
  return requires {
    Conditions{(index == 0)...};
  };
}

static_assert(!takes_values(std::make_index_sequence<std::size(condition_table) + 1>()),
              "each member of Conditions needs a row in the table, or searches would ignore it");

}  // namespace

int Condition::value_in(const Conditions& conditions) const {
  return std::visit([&](auto pointer) { return static_cast<int>(conditions.*pointer); }, member);
}

void Condition::set(Conditions& conditions, int value) const {
  std::visit([&](auto pointer) { conditions.*pointer = value; }, member);
}

std::span<const Condition> all_conditions() {
  return condition_table;
}

std::vector<std::pair<const Condition*, int>> asked_in(const Conditions& conditions) {
  std::vector<std::pair<const Condition*, int>> asked;
  for (const Condition& condition : condition_table) {
    if (const int value = condition.value_in(conditions)) asked.emplace_back(&condition, value);
  }
  return asked;
}

void validate(const Conditions& conditions) {
  for (const auto& [condition, value] : asked_in(conditions))
    require_range(marked(condition->name), value, 0, condition->most);
}

Conditions beyond_burst(Conditions conditions, int burst) {
  if (conditions.detect <= burst) conditions.detect = 0;
  if (conditions.distance <= 3) conditions.distance = 0;
  if (conditions.detect_errors <= 1) conditions.detect_errors = 0;
  return conditions;
}

bool holds_with(const Code& code, const Conditions& conditions, const ScanProgress& progress) {
  const auto meets = [&](bool quick) {
    return std::ranges::none_of(condition_table, [&](const Condition& condition) {
      const int value = condition.value_in(conditions);
      return value != 0 && condition.is_quicker_than_verifier == quick &&
             condition.fault(code, value, progress);
    });
  };
  return meets(true) && holds_and_detects(code, 0, progress) && meets(false);
}

bool may_reach(const Code& code, const Conditions& conditions, const ScanProgress& progress) {
  return std::ranges::none_of(asked_in(conditions), [&](auto asked) {
    const auto [condition, value] = asked;
    return condition->has_reach && condition->is_quicker_than_verifier &&
           condition->fault(code, value, progress);
  });
}

/// The strides double until one fails, and then halve. Most codes fail soon, and so take few tests.
std::int64_t reach_meeting(Code code, std::int64_t limit, const Conditions& conditions,
                           const ScanProgress& progress) {
  auto asked = asked_in(conditions);
  std::erase_if(asked, [](auto one) { return !one.first->has_reach; });
  if (limit < code.cell.length) return 0;
  if (asked.empty()) return limit;
  const auto meets_at = [&](std::int64_t length) {
    return length <= limit && std::ranges::none_of(asked, [&](auto one) {
             return one.first
                 ->fault({code.generator, {length, code.cell.burst, 1}}, one.second, progress)
                 .has_value();
           });
  };
  std::int64_t reach = code.cell.length;
  if (!meets_at(reach)) return 0;
  std::int64_t stride = 1;
  for (; meets_at(reach + stride); stride *= 2) reach += stride;
  while ((stride /= 2) > 0) reach += meets_at(reach + stride) ? stride : 0;
  return reach;
}

double rarity_of(const Cell& cell, int check_bits, const Conditions& conditions) {
  double rarity = 0;
  for (const auto& [condition, value] : asked_in(conditions))
    rarity += condition->rarity != nullptr ? condition->rarity(cell, check_bits, value) : 0;
  return rarity;
}

double steps_to_prove(const Cell& cell, int check_bits, const Conditions& conditions) {
  double steps = 0;
  for (const auto& [condition, value] : asked_in(conditions))
    steps += condition->steps != nullptr ? condition->steps(cell, check_bits, value) : 0;
  return steps;
}

double steps_to_test(const Cell& cell, int check_bits, const Conditions& conditions) {
  const double steps = steps_to_prove(cell, check_bits, conditions);
  const double table =
      storing_steps * std::min(static_cast<double>(cell.length), std::exp2(check_bits / 2.0));
  return steps == 0 ? 0 : 1000 + table + steps / (1 + rarity_of(cell, check_bits, conditions));
}

void require_provable(const Cell& cell, int check_bits, const Conditions& conditions) {
  if (steps_to_prove(cell, check_bits, conditions) <= most_proving_steps) return;
  Cell longest{check_bits, cell.burst, cell.wrap};
  for (std::int64_t stride = max_length; stride > 0; stride /= 2) {
    if (steps_to_prove({longest.length + stride, cell.burst, cell.wrap}, check_bits, conditions) <=
        most_proving_steps)
      longest.length += stride;
  }
  throw InputError(
      fmt::format("for codes that must {}, the limit is a block of {} bits, not {}: a longer one "
                  "takes too long to test",
                  demands_of(conditions), longest.length, cell.length));
}

std::vector<std::string> faults_of(const Code& code, const Conditions& conditions,
                                   const ScanProgress& progress) {
  std::vector<std::string> faults;
  for (const auto& [condition, value] : asked_in(conditions)) {
    if (Reason fault = condition->fault(code, value, progress)) faults.push_back(std::move(*fault));
  }
  return faults;
}

Reason excluding_bound(const Cell& cell, int check_bits, const Conditions& conditions) {
  for (const auto& [condition, value] : asked_in(conditions)) {
    if (condition->bound == nullptr) continue;
    if (Reason reason = condition->bound(cell, check_bits, value)) return reason;
  }
  return excluding_bound(cell, check_bits);
}

bool passes_to_multiples(const Conditions& conditions) {
  return std::ranges::all_of(asked_in(conditions),
                             [](auto asked) { return asked.first->passes_to_multiples; });
}

int most_check_bits(const Conditions& conditions) {
  int most = max_degree;
  for (const auto& [condition, value] : asked_in(conditions))
    most = std::min(most, condition->most_check_bits);
  return most;
}

std::string demands_of(const Conditions& conditions) {
  std::string text;
  for (const auto& [condition, value] : asked_in(conditions))
    text.append(text.empty() ? "" : " and ")
        .append(fmt::format(fmt::runtime(condition->demand), value));
  return text;
}

}  // namespace burstcode
