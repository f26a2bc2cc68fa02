// Polynomials written as sums and products, by recursive descent:
//   sum = product {"+" product};  product = factor {["*"] factor};
//   factor = ("1" | variable | "(" sum ")") [power]
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <initializer_list>

#include "burstcode/errors.h"
#include "common/system/text.h"
#include "formats/read/spelling.h"

namespace burstcode {
namespace {

constexpr int max_nesting = 16;
constexpr std::array<std::string_view, 10> superscripts = {"⁰", "¹", "²", "³", "⁴",
                                                           "⁵", "⁶", "⁷", "⁸", "⁹"};
constexpr std::array<std::string_view, 10> plain_digits = {"0", "1", "2", "3", "4",
                                                           "5", "6", "7", "8", "9"};

bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text), rest_(text) {}

  Polynomial parse() {
    const Polynomial value = sum(0);
    if (!trimmed(rest_).empty()) fail("expected + or the end");
    return value;
  }

 private:
  /// Shows the text around the place, with a mark under it.
  [[noreturn]] void fail(const std::string& problem) const {
    constexpr std::size_t context = 40;
    const auto at = static_cast<std::size_t>(rest_.data() - text_.data());
    const std::size_t from = at - std::min(at, context);
    const std::size_t column = quoted_text(text_.substr(from, at - from)).size() - 1;
    throw InputError(fmt::format("{}\n  {}\n  {:>{}}", problem, quoted_text(text_.substr(from)),
                                 '^', column + 1));
  }

  void skip_spaces() {
    const std::string_view inner = trimmed(rest_);
    if (!inner.empty()) rest_.remove_prefix(inner.data() - rest_.data());
  }

  bool take(std::initializer_list<std::string_view> tokens) {
    skip_spaces();
    const auto* token = std::find_if(tokens.begin(), tokens.end(),
                                     [&](std::string_view one) { return rest_.starts_with(one); });
    if (token != tokens.end()) rest_.remove_prefix(token->size());
    return token != tokens.end();
  }

  std::optional<int> number(const std::array<std::string_view, 10>& alphabet) {
    std::optional<int> value;
    for (;;) {
      const auto* digit = std::find_if(alphabet.begin(), alphabet.end(), [&](std::string_view one) {
        return rest_.starts_with(one);
      });
      if (digit == alphabet.end()) return value;
      value = value.value_or(0) * 10 + static_cast<int>(digit - alphabet.begin());
      if (*value > max_degree) fail(fmt::format("this number is past the limit of {}", max_degree));
      rest_.remove_prefix(digit->size());
    }
  }

  /// With `bare`, x10 and x 10 are x^10, as text copied from a PDF has it.
  int power(bool bare) {
    skip_spaces();
    if (const auto raised = number(superscripts)) return *raised;
    if (const auto plain = bare ? number(plain_digits) : std::nullopt) return *plain;
    if (!take({"^", "**"})) return 1;
    const std::string_view closing = take({"{"}) ? "}" : take({"("}) ? ")" : "";
    skip_spaces();
    const auto exponent = number(plain_digits);
    if (!exponent) fail("expected an exponent of 0 or more");
    if (!take({closing})) fail(fmt::format("expected {}", closing));
    return *exponent;
  }

  [[nodiscard]] Polynomial times(Polynomial left, Polynomial right) const {
    if (degree(left) + degree(right) > max_degree)
      fail(fmt::format("the degree passes the limit of {}", max_degree));
    return product(left, right);
  }

  Polynomial factor(int depth) {
    after_bracket_ = false;
    if (take({"("})) {
      if (depth == max_nesting)
        fail(fmt::format("brackets nest past the limit of {}", max_nesting));
      const Polynomial inner = sum(depth + 1);
      if (!take({")"})) fail("expected + or )");
      Polynomial value = 1;
      for (int count = power(false); count > 0; --count) value = times(value, inner);
      after_bracket_ = true;
      return value;
    }
    if (!rest_.empty() && is_letter(rest_.front())) {
      const char letter = simplified(rest_.substr(0, 1)).front();
      if (variable_ != 0 && letter != variable_)
        fail(fmt::format("there are two variables, {} and {}", variable_, letter));
      variable_ = letter;
      rest_.remove_prefix(1);
      return Polynomial{1} << power(true);
    }
    const std::string_view start = rest_;
    if (number(plain_digits) == 1) return 1;
    rest_ = start;
    fail("expected 1, a power of the variable, or (");
  }

  Polynomial term(int depth) {
    Polynomial value = factor(depth);
    // The sign of multiplication may be left out only next to a bracket. Otherwise a forgotten +
    // would silently become a product.
    while (take({"*", "·", "⋅", "×", "\\cdot"}) || rest_.starts_with('(') ||
           (after_bracket_ && !rest_.empty() && is_letter(rest_.front()))) {
      value = times(value, factor(depth));
    }
    return value;
  }

  Polynomial sum(int depth) {
    Polynomial value = 0;
    Polynomial single_terms = 0;
    do {
      skip_spaces();
      const std::string_view start = rest_;
      const Polynomial next = term(depth);
      if ((next & (next - 1)) == 0) {
        if ((single_terms & next) != 0) {
          rest_ = start;
          fail(to_terms(next) + " stands twice");
        }
        single_terms |= next;
      }
      value ^= next;
    } while (take({"+", "-", "−", "⊕"}));
    return value;
  }

  std::string_view text_;
  std::string_view rest_;
  char variable_ = 0;
  bool after_bracket_ = false;
};

}  // namespace

Polynomial read_algebra(std::string_view text) {
  return Parser(text).parse();
}

}  // namespace burstcode
