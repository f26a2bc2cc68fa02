#include "engine/job.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "burstcode/errors.h"
#include "math/conditions.h"
#include "system/text.h"

namespace burstcode {
namespace {

template <class Number>
Number stored_number(std::string_view text) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size())
    throw InputError(quoted_text(text) + " is not a number");
  return number;
}

}  // namespace

const char* name_of(Prefer prefer) {
  return prefer == Prefer::smallest ? "smallest" : prefer == Prefer::safest ? "safest" : "sparsest";
}

Job& Job::with(std::string_view parameter, std::string_view value) {
  text += fmt::format(" --{}{}{}", parameter, value.empty() ? "" : " ", value);
  return *this;
}

Job& Job::with(std::string_view parameter, std::optional<std::int64_t> value) {
  return value ? with(parameter, std::to_string(*value)) : *this;
}

Job& Job::with(const Conditions& conditions) {
  for (const auto& [condition, value] : asked_in(conditions))
    with(condition->name, condition->is_flag() ? "" : std::to_string(value));
  return *this;
}

Job& Job::with(Prefer prefer) {
  return prefer == Prefer::smallest ? *this : with("prefer", name_of(prefer));
}

Job& Job::with_max_miscorrection(double most) {
  return most == 1 ? *this : with("max-miscorrection", fmt::format("{}", most));
}

std::string_view Job::command() const {
  return std::string_view(text).substr(0, text.find(' '));
}

std::optional<std::string_view> Job::value(std::string_view parameter) const {
  const std::vector<std::string_view> words = split(text, ' ');
  auto word = std::ranges::find(words, fmt::format("--{}", parameter));
  if (word == words.end()) return std::nullopt;
  return ++word == words.end() || word->starts_with("--") ? std::string_view() : *word;
}

std::optional<int> Job::number(std::string_view parameter) const {
  const std::optional<std::string_view> digits = value(parameter);
  return digits ? std::optional(stored_number<int>(*digits)) : std::nullopt;
}

Range Job::range(std::string_view parameter) const {
  const std::string_view ends = value(parameter).value_or("");
  return {stored_number<std::int64_t>(ends.substr(0, ends.find('.'))),
          stored_number<std::int64_t>(ends.substr(ends.rfind('.') + 1))};
}

Conditions Job::conditions() const {
  Conditions asked;
  for (const Condition& condition : all_conditions()) {
    condition.set(asked, condition.is_flag() ? int{value(condition.name).has_value()}
                                             : number(condition.name).value_or(0));
  }
  return asked;
}

Prefer Job::preference() const {
  if (!value("prefer")) return Prefer::smallest;
  return value("prefer") == name_of(Prefer::safest) ? Prefer::safest : Prefer::sparsest;
}

double Job::max_miscorrection() const {
  return stored_number<double>(value("max-miscorrection").value_or("1"));
}

}  // namespace burstcode
