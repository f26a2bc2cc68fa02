// Chooses the family of a spelling, and applies --width and --notation to it.
#include "burstcode/notation.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/limits.h"
#include "common/system/text.h"
#include "formats/read/model_line.h"
#include "formats/read/spelling.h"
#include "tools/standards/names.h"

namespace burstcode {
namespace {

struct Spelled {
  Polynomial value;
  std::string form;
  std::optional<Numeral> numeral;
  bool has_top_term = false;  ///< Surely, as a name has.
};

/// Without what it was pasted with: a final full stop or semicolon, LaTeX's dollars, and a name
/// such as "g(x) =". Terms before that sign would make it an equation, which is refused.
std::string_view bare(std::string_view text) {
  text = trimmed(text);
  if (text.size() > 1 && text.find_last_of(".;,") == text.size() - 1) text.remove_suffix(1);
  text = trimmed(text);
  if (text.size() > 1 && text.front() == '$' && text.back() == '$')
    text = text.substr(1, text.size() - 2);
  if (const std::size_t equals = text.find('='); equals < text.find_first_of("+^*"))
    text.remove_prefix(equals + 1);
  return trimmed(text);
}

Spelled spell(std::string_view typed, const Base* bare_base) {
  if (typed.size() > max_polynomial_text) {
    throw InputError(fmt::format("it is longer than the limit of {} bytes", max_polynomial_text));
  }
  const std::string plain = with_plain_letters(typed);
  const std::string_view text = bare(plain);
  if (const auto model = read_model_line(typed))
    return {model->generator, "a model line", {}, true};
  if (text.empty()) throw InputError("it is empty");
  const std::string name = simplified(text, "+^(");
  if (const Name* known = name_in(typed))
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
          fmt::format("{}, {} notation", spelled.form, notation)};
}

/// The spelling as it stands, with the top term that a width implies.
Reading complete(std::string_view text, const Spelled& spelled, const Convention& convention,
                 const NumberUse& use) {
  if (spelled.value == 0) return {0, spelled.form};
  const bool may_be_in_doubt = spelled.numeral && !use.is_confirmed_later;
  if (may_be_in_doubt && convention.width) refuse_if_also_hexadecimal(text, *convention.width);
  if (convention.notation.value_or(Notation::normal) != Notation::normal)
    return read_shortened(spelled, convention);
  if (may_be_in_doubt) refuse_if_shortened(*spelled.numeral, convention, use);
  if (!convention.width || *convention.width <= degree(spelled.value) || spelled.has_top_term)
    return {spelled.value, spelled.form};
  return {spelled.value | Polynomial{1} << *convention.width,
          spelled.form + ", with the top term added"};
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

const Name* name_in(std::string_view text) {
  const std::string plain = with_plain_letters(text);
  const std::string_view name = bare(plain);
  const bool in_name_letters = simplified(name, "-_./+ ").size() == name.size();
  return in_name_letters && !read_model_line(text) ? find_name(name) : nullptr;
}

Reading read_polynomial(std::string_view text, const Convention& convention, const NumberUse& use) {
  return naming_text(text, convention, [&] {
    const Spelled spelled = spell(text, nullptr);
    Reading reading = complete(text, spelled, convention, use);
    require_generator(spelled, reading.generator, convention.width);
    return reading;
  });
}

Reading read_polynomial(std::string_view text, const Convention& convention) {
  return read_polynomial(text, convention, {});
}

Polynomial read_cell_polynomial(std::string_view text, const Convention& convention,
                                const NumberUse& use, const Base* bare_base) {
  // Under a heading that names the base, the digits have no other.
  return naming_text(text, convention, [&] {
    return complete(bare_base == nullptr ? text : "", spell(text, bare_base), convention, use)
        .generator;
  });
}

}  // namespace burstcode
