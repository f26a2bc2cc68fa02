// Chooses the family of a spelling, and applies --width and --notation to it.
#include "burstcode/notation.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "formats/read/model_line.h"
#include "formats/read/spelling.h"
#include "standards/names.h"
#include "system/limits.h"
#include "system/text.h"

namespace burstcode {
namespace {

struct Spelled {
  Polynomial value;
  std::string form;
  std::optional<Numeral> numeral;
  bool has_top_term = false;  ///< Surely, as a name has.
};

/// Without the full stop or semicolon of the sentence or statement that it was pasted from.
std::string_view unpunctuated(std::string_view text) {
  text = trimmed(text);
  if (text.size() > 1 && text.find_last_of(".;,") == text.size() - 1) text.remove_suffix(1);
  return trimmed(text);
}

Spelled spell(std::string_view typed, const Base* bare_base) {
  if (typed.size() > max_polynomial_text) {
    throw InputError(fmt::format("it is longer than the limit of {} bytes", max_polynomial_text));
  }
  const std::string plain = with_plain_letters(typed);
  const std::string_view text = unpunctuated(plain);
  if (text.empty()) throw InputError("it is empty");
  if (const auto model = read_model_line(typed))
    return {model->generator, "a model line", {}, true};
  const std::string name = simplified(text, "+^(");
  const bool in_name_letters = simplified(text, "-_./+ ").size() == text.size();
  if (const Name* known = in_name_letters ? find_name(text) : nullptr)
    return {known->generator, "the name of a known code", {}, true};
  if (bare_base == nullptr && simplified(text) == "dab" && text.size() == 3) {
    throw InputError(
        "it is ambiguous\n  if hexadecimal, write 0xDAB\n  if the radio standard, write DAB+");
  }
  if (const auto whole = read_koopman_pair(text))
    return {*whole, "a pair from Koopman's tables", {}, true};
  if (auto numeral = read_numeral(text, bare_base)) {
    numeral->lower_case = text.find_first_of("abcdef") != std::string_view::npos;
    return {numeral->value, numeral->base, numeral};
  }
  if (const auto list = read_list(text)) return {*list, "a list", {}};
  const bool is_word =
      simplified(text, "-_./ ").size() == text.size() && name.size() > 2 &&
      std::count_if(name.begin(), name.end(), [](char letter) { return letter >= 'a'; }) > 1 &&
      (name[0] < 'a' || name[1] >= 'a');
  if (is_word) {
    throw InputError(
        "it is not a number (0x5B9), a sum (x^3 + x + 1), a list of exponents ([3, 1, 0]) or a "
        "known "
        "name, such as CRC-32C, CRC-16/MODBUS or RDS" +
        suggesting(nearest_name(text)));
  }
  return {read_algebra(text), "algebra", {}};
}

[[noreturn]] void refuse_even(const Spelled& spelled) {
  const int bits = degree(spelled.value) + 1;
  if (!spelled.numeral || bits > max_degree)
    throw InputError("it has no constant term, and a generator must have one");
  const std::string known = known_readings(spelled.value, {});
  throw InputError(fmt::format(
      "it has no constant term, so it may be in another notation\n  if reversed, add `width = {}, "
      "notation = reversed`  ({})\n  if Koopman's, add `notation = koopman`  ({}){}",
      bits, to_hex(from_reversed(spelled.value)), to_hex((spelled.value << 1) | 1),
      known.empty() ? "" : "\n  it is " + known));
}

/// In both of these notations the highest bit is a 1, so the number shows its own width.
Reading read_shortened(const Spelled& spelled, const Convention& convention) {
  const bool koopman = convention.notation == Notation::koopman;
  const char* notation = koopman ? "Koopman" : "reversed";
  if (!spelled.numeral)
    throw InputError("`notation` applies only to a polynomial written as one number");
  const int bits = degree(spelled.value) + 1;
  if (bits > max_degree)
    throw InputError(fmt::format("its degree is past the limit of {}", max_degree));
  if (convention.width && bits != *convention.width) {
    throw InputError(fmt::format(
        "it is {} than `width = {}`: in {} notation it would have exactly that many bits, not {}",
        bits > *convention.width ? "wider" : "narrower", *convention.width, notation, bits));
  }
  return {koopman ? (spelled.value << 1) | 1 : from_reversed(spelled.value),
          fmt::format("{}, {} notation", spelled.form, notation),
          {}};
}

/// The spelling as it stands, with the top term that a width implies.
CellReading complete(const Spelled& spelled, const Convention& convention) {
  if (spelled.value == 0) return {{0, spelled.form, {}}};
  if (convention.notation != Notation::normal) return {read_shortened(spelled, convention)};
  Reading reading{spelled.value, spelled.form, {}};
  if (spelled.numeral) reading.warning = doubts_about(*spelled.numeral, convention.width);
  if (!convention.width || *convention.width <= degree(spelled.value) || spelled.has_top_term)
    return {reading};
  reading.generator |= Polynomial{1} << *convention.width;
  reading.form += ", with the top term added";
  return {.reading = reading, .top_term_added = true};
}

void require_generator(const Spelled& spelled, Polynomial generator, std::optional<int> width) {
  const int top = degree(generator);
  if (generator == 0) throw InputError("it is zero");
  if (width && top != *width) {
    throw InputError(fmt::format("it has degree {}, {} `width = {}`", top,
                                 top > *width ? "which is wider than" : "not", *width));
  }
  if ((generator & 1) == 0) refuse_even(spelled);
  if (top == 0) throw InputError("its degree is 0, so it has no check bits");
}

template <class Read>
auto naming_text(std::string_view text, const Convention& convention, Read read) {
  if (convention.width) require_range("`width`", *convention.width, 1, max_degree);
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot read the polynomial {}: {}", quoted_text(text), error.what()));
  }
}

}  // namespace

Reading read_polynomial(std::string_view text, const Convention& convention) {
  return naming_text(text, convention, [&] {
    const Spelled spelled = spell(text, nullptr);
    Reading reading = complete(spelled, convention).reading;
    require_generator(spelled, reading.generator, convention.width);
    return reading;
  });
}

std::vector<Polynomial> other_generators(std::string_view text, const Convention& convention) {
  const std::optional<Numeral> numeral = spell(text, nullptr).numeral;
  if (!numeral || convention.notation != Notation::normal) return {};
  return other_notations(*numeral, convention.width);
}

CellReading read_cell_polynomial(std::string_view text, const Convention& convention,
                                 const Base* bare_base) {
  return naming_text(text, convention,
                     [&] { return complete(spell(text, bare_base), convention); });
}

}  // namespace burstcode
