// The headings that people use, and the values under them.
#include "formats/read/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "burstcode/errors.h"
#include "common/conditions.h"
#include "common/system/json.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"

namespace burstcode {
namespace {

struct Heading {
  Layout::Column column;
  std::size_t rank;  ///< Where a file has two names for a column, the lower rank counts.
  const Base* base = nullptr;
};

Layout::Column condition_column(std::size_t index) {
  return static_cast<Layout::Column>(Layout::first_condition_column + index);
}

/// The known headings, under the names that heading_key makes of them.
std::map<std::string, Heading> list_headings() {
  std::map<std::string, Heading> headings;
  const auto add = [&](Layout::Column column, std::string_view names) {
    for (const std::string_view name : split(names, ' '))
      headings.emplace(name, Heading{column, headings.size()});
  };
  const std::pair<std::string, const Base*> suffixes[] = {
      {"", nullptr},     {"hex", &hexadecimal}, {"hexadecimal", &hexadecimal},
      {"octal", &octal}, {"oct", &octal},       {"decimal", &decimal},
      {"dec", &decimal}};
  for (const std::string_view stem :
       split("generator polynomial generatorpolynomial generatorpoly genpoly poly gx g ", ' ')) {
    for (const auto& [suffix, base] : suffixes) {
      for (const std::string& name : {std::string(stem) + suffix, std::string(stem) + "in" + suffix,
                                      suffix + std::string(stem)}) {
        if (!name.empty() && (base != nullptr || name == stem))
          headings.emplace(name, Heading{Layout::generator_column, headings.size(), base});
      }
    }
  }
  add(Layout::burst_column, "burst b burstlength maxburst burstbits");
  add(Layout::wrap_column, "wrap l ell wraparound wraplength");
  add(Layout::length_column, "n length blocklength codelength blockbits");
  add(Layout::data_bits_column, "k databits messagebits messagelength dimension");
  add(Layout::data_bytes_column, "databytes");
  add(Layout::size_column, "n,k");
  add(Layout::check_bits_column, "checkbits paritybits degree redundancy nk r");
  add(Layout::width_column, "width");
  add(Layout::notation_column, "notation");
  add(Layout::guard_column, "guard guardspace");
  add(Layout::cyclic_column, "cyclic");
  add(Layout::miscorrection_column, "miscorrection");
  add(Layout::max_miscorrection_column, "maxmiscorrection");
  for (std::size_t index = 0; index < all_conditions().size(); ++index)
    add(condition_column(index), simplified(all_conditions()[index].column));
  return headings;
}

std::string heading_key(const std::string& heading) {
  // A capital R is the rate.
  return heading == "R" ? "rate" : simplified(with_plain_letters(heading), ",");
}

void agree_on(std::optional<std::int64_t>& known, std::optional<std::int64_t> other,
              const char* name) {
  if (known && other && *known != *other)
    throw InputError(fmt::format("its columns give {} as both {} and {}", name, *known, *other));
  if (other) known = other;
}

std::int64_t count_in(std::string_view text, const char* name) {
  const auto value = read_count(text);
  if (!value || *value > max_length) {
    throw InputError(fmt::format("{} must be a whole number up to {}, in plain digits, not {}",
                                 name, max_length, quoted_text(text)));
  }
  return *value;
}

/// No share has thousands to mark, so a comma in one is a decimal comma.
double share_in(std::string_view field, const char* name) {
  // A whole number of JSON has this mark.
  std::string text(field.substr(field.starts_with("0d") ? 2 : 0));
  std::ranges::replace(text, ',', '.');
  return read_probability(name, text);
}

/// Half a unit of the last digit that a share is written with. A spreadsheet may keep only a few.
double rounding_of(std::string_view text, double value) {
  const std::string digits = simplified(text.substr(0, text.find_first_of("eE*x^")));
  const std::size_t leading = digits.find_first_not_of('0');
  if (value <= 0 || leading == std::string::npos) return 0;
  constexpr std::size_t most_digits = 12;
  const auto kept = static_cast<double>(std::min(digits.size() - leading, most_digits));
  return 0.5001 * std::pow(10.0, std::floor(std::log10(value) + 1e-12) + 1 - kept);
}

}  // namespace

Layout::Layout(const Fields& names, Source source) : width_(names.size()), source_(source) {
  static const std::map<std::string, Heading> headings = list_headings();
  std::array<const Heading*, column_count> chosen{};
  std::array<bool, column_count> twice{};
  for (std::size_t place = 0; place < names.size(); ++place) {
    const auto found = headings.find(heading_key(names[place]));
    if (found == headings.end()) continue;
    const Heading& heading = found->second;
    if (chosen[heading.column] == &heading) twice[heading.column] = true;
    if (chosen[heading.column] != nullptr && chosen[heading.column]->rank <= heading.rank) continue;
    chosen[heading.column] = &heading;
    twice[heading.column] = false;
    places_[heading.column] = place;
  }
  for (std::size_t column = 0; column < column_count; ++column) {
    if (twice[column]) repeated_ = heading_key(names[places_[column].value_or(0)]);
  }
  if (chosen[generator_column] != nullptr) bare_base_ = chosen[generator_column]->base;
  for (std::size_t place = 0; place < names.size(); ++place) {
    if (std::ranges::count(places_, place) == 0 && is_filled(names[place]))
      ignored_.push_back(names[place]);
  }
}

bool Layout::usable() const {
  if (!places_[generator_column]) {
    return places_[burst_column] &&
           (places_[size_column] ||
            (places_[data_bits_column] && (places_[length_column] || places_[guard_column])));
  }
  return places_[burst_column] &&
         (places_[length_column] || places_[guard_column] || places_[size_column] ||
          places_[data_bits_column] || places_[data_bytes_column]);
}

bool Layout::is_comment(const Fields& fields) const {
  const auto filled = std::count_if(fields.begin(), fields.end(), is_filled);
  return starts_comment(fields.front()) &&
         (filled == 1 || (fields.front().starts_with("# ") && fields.size() < width_));
}

ClaimedCode Layout::read(const Fields& fields, std::string place) const {
  if (!repeated_.empty())
    throw InputError(fmt::format("there are two columns named {}", repeated_));
  ClaimedCode row;
  row.place = std::move(place);
  try {
    read_values(fields, row);
  } catch (const InputError& error) {
    row.unreadable = error.what();
    if (!std::ranges::all_of(fields, is_utf8))
      row.unreadable += ". The row is not in UTF-8, so save the file as that";
  }
  return row;
}

std::string_view Layout::field(const Fields& fields, Column column) const {
  const auto place = places_[column];
  std::string_view text = place && *place < fields.size() ? std::string_view(fields[*place]) : "";
  // Two ways to make a spreadsheet keep text as text: 'text and ="text".
  if (text.starts_with('\'')) text.remove_prefix(1);
  if (text.size() > 2 && text.starts_with("=\"") && text.ends_with('"'))
    text = text.substr(2, text.size() - 3);
  return text;
}

std::optional<std::int64_t> Layout::number(const Fields& fields, Column column,
                                           const char* name) const {
  const std::string_view text = field(fields, column);
  if (text.empty()) return std::nullopt;
  return count_in(text, name);
}

std::optional<bool> Layout::truth(const Fields& fields, Column column, const char* name) const {
  const std::string_view text = field(fields, column);
  if (text.empty()) return std::nullopt;
  const std::string word = simplified(text, "-.");
  for (const char* yes : {"true", "yes", "y", "t", "1", "0d1", "wahr", "vrai", "verdadero"}) {
    if (word == yes) return true;
  }
  for (const char* no : {"false", "no", "n", "f", "0", "0d0", "falsch", "faux", "falso"}) {
    if (word == no) return false;
  }
  throw InputError(
      fmt::format("{} must be true, false, yes or no, not {}", name, quoted_text(text)));
}

std::optional<Notation> Layout::notation(const Fields& fields) const {
  const std::string_view text = field(fields, notation_column);
  const std::string word = simplified(text);
  if (text.empty()) return std::nullopt;
  if (word == "normal" || word == "whole") return Notation::normal;
  if (word == "reversed" || word == "reflected") return Notation::reversed;
  if (word == "koopman") return Notation::koopman;
  throw InputError("notation must be normal, reversed or koopman, not " + quoted_text(text));
}

void Layout::read_sizes(const Fields& fields, ClaimedCode& row,
                        std::optional<std::int64_t>& length) const {
  length = number(fields, length_column, "n");
  row.data_bits = number(fields, data_bits_column, "k");
  if (const auto bytes = number(fields, data_bytes_column, "data bytes"))
    agree_on(row.data_bits, 8 * *bytes, "k");
  if (const std::string_view text = field(fields, size_column); !text.empty()) {
    const std::size_t first = std::min(text.find_first_not_of("[("), text.size());
    const auto both = split(text.substr(first, text.find_first_of("])") - first), ',');
    if (both.size() != 2) throw InputError("[n,k] must be two numbers, not " + quoted_text(text));
    agree_on(length, count_in(trimmed(both[0]), "n"), "n");
    agree_on(row.data_bits, count_in(trimmed(both[1]), "k"), "k");
  }
  row.check_bits = number(fields, check_bits_column, "check bits");
  agree_on(row.check_bits, number(fields, width_column, "width"), "the degree");
}

void Layout::read_generator(const Fields& fields, ClaimedCode& row,
                            std::optional<std::int64_t> length) const {
  std::string_view text = field(fields, generator_column);
  // A JSON number under a heading with a base is the digits that were meant.
  if (bare_base_ != nullptr && source_ == Source::json && text.starts_with("0d"))
    text.remove_prefix(2);
  if (text.empty()) throw InputError("it has no generator");
  Convention convention{{}, notation(fields)};
  if (row.check_bits) convention.width = static_cast<int>(*row.check_bits);
  NumberUse use;
  if (length && row.data_bits) use.degree = *length - *row.data_bits;
  row.code.generator = read_cell_polynomial(text, convention, use, bare_base_);
}

void Layout::read_miscorrection(const Fields& fields, ClaimedCode& row) const {
  if (const std::string_view text = field(fields, max_miscorrection_column); !text.empty())
    row.max_miscorrection = share_in(text, "max_miscorrection");
  if (const std::string_view text = field(fields, miscorrection_column); !text.empty()) {
    const double value = share_in(text, "miscorrection");
    row.miscorrection = value;
    row.miscorrection_rounding = rounding_of(text, value);
  }
}

void Layout::read_values(const Fields& fields, ClaimedCode& row) const {
  if (fields.size() > width_ &&
      std::any_of(fields.begin() + static_cast<std::ptrdiff_t>(width_), fields.end(), is_filled)) {
    throw InputError("it has more fields than the header, so its columns may have slipped");
  }
  std::optional<std::int64_t> length;
  read_sizes(fields, row, length);
  row.has_generator = places_[generator_column] || !usable();
  if (row.has_generator) read_generator(fields, row, length);
  if (!row.has_generator && !row.data_bits) throw InputError("it has no k");
  const auto burst = number(fields, burst_column, "burst");
  const std::int64_t wrap = number(fields, wrap_column, "wrap").value_or(1);
  row.guard = number(fields, guard_column, "guard");
  if (!length && row.guard) length = *row.guard + wrap;
  // If there is no column for n, it follows from k. If there is one and it is empty, that is an
  // error.
  if (!length && row.data_bits && !places_[length_column] && row.has_generator)
    length = *row.data_bits + row.code.check_bits();
  if (!burst || !length) throw InputError("it has no burst, or no n");
  row.code.cell = {*length, static_cast<int>(*burst), static_cast<int>(wrap)};
  read_miscorrection(fields, row);
  row.cyclic = truth(fields, cyclic_column, "cyclic");
  for (std::size_t index = 0; const Condition& condition : all_conditions()) {
    const Column column = condition_column(index++);
    condition.set(row.conditions,
                  condition.is_flag()
                      ? int{truth(fields, column, condition.column).value_or(false)}
                      : static_cast<int>(number(fields, column, condition.column).value_or(0)));
  }
}

}  // namespace burstcode
