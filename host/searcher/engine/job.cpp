#include "searcher/engine/job.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <charconv>

#include "common/conditions.h"
#include "common/system/text.h"

namespace burstcode {
namespace {

/// The word after the parameter's, or nothing if the text lacks it.
std::optional<std::string_view> value_in(std::string_view text, std::string_view parameter) {
  const std::vector<std::string_view> words = split(text, ' ');
  auto word = std::ranges::find(words, fmt::format("--{}", parameter));
  return word == words.end() || ++word == words.end() ? std::nullopt : std::optional(*word);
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

Prefer Job::preference() const {
  const auto word = value_in(text, "prefer");
  if (!word) return Prefer::smallest;
  return word == name_of(Prefer::safest) ? Prefer::safest : Prefer::sparsest;
}

/// If the number is malformed this gives 1, and the checkpoint is then refused as another job's.
double Job::max_miscorrection() const {
  double most = 1;
  const std::string_view digits = value_in(text, "max-miscorrection").value_or("1");
  std::from_chars(digits.data(), digits.data() + digits.size(), most);
  return most;
}

std::string checksum_of(std::string_view bytes) {
  return fmt::format("{:08x}",
                     crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace burstcode
