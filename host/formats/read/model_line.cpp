// No part has a default, since a line that was cut short would then be another model.
#include "formats/read/model_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "burstcode/errors.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"
#include "tools/codec/frames/wire.h"

namespace burstcode {
namespace {

constexpr std::array<std::string_view, 9> line_keys = {
    "width", "poly", "init", "refin", "refout", "xorout", "check", "residue", "name"};

/// A line has several keys, or starts with its width. A lone "poly =" may be the name of a sum.
bool is_model_line(std::string_view text) {
  const std::string bare = simplified(text, "=");
  return bare.starts_with("width=") ||
         std::ranges::count_if(line_keys, [&](std::string_view key) {
           return bare.find(std::string(key) + "=") != std::string::npos;
         }) > 1;
}

class ModelLine {
 public:
  explicit ModelLine(std::string_view text) {
    while (!(text = trimmed(text)).empty()) {
      const std::size_t sign = text.find('=');
      const std::string key = simplified(trimmed(text.substr(0, sign)), " ");
      if (sign == std::string_view::npos || std::ranges::count(line_keys, key) == 0)
        throw InputError(quoted_text(text.substr(0, sign)) + " is no key of a model line");
      text = trimmed(text.substr(sign + 1));
      // Only a name may have quotes. Any other value ends at the first sign that it cannot have.
      const std::string_view value = text.substr(0, key != "name"           ? plain_length(text)
                                                    : text.starts_with('"') ? text.find('"', 1) + 1
                                                                            : text.find(' '));
      if (!values_.emplace(key, value).second) throw InputError("it has " + key + "= twice");
      text.remove_prefix(value.size());
      // The line may have been pasted from a list or a sentence.
      if (text.find_first_of(",;.") == 0) text.remove_prefix(1);
    }
  }

  [[nodiscard]] bool has(const std::string& key) const { return values_.contains(key); }

  [[nodiscard]] std::string_view text(const std::string& key) const {
    if (!has(key)) {
      throw InputError(
          "a model line needs width=, poly=, init=, refin=, refout= and xorout=, in "
          "one pair of quotes, and this has no " +
          key + "=");
    }
    return values_.at(key);
  }

  [[nodiscard]] Polynomial number(const std::string& key, int most_bits) const {
    const std::string digits = simplified(text(key));
    if (!digits.starts_with("0x") && digits != "0")
      throw InputError(fmt::format("{}= must start with 0x, not {}", key, quoted_text(text(key))));
    const Polynomial value = read_value(key + "=", digits);
    if (degree(value) >= most_bits)
      throw InputError(fmt::format("{}={} is wider than width=", key, text(key)));
    return value;
  }

  [[nodiscard]] bool truth(const std::string& key) const {
    const std::string word = simplified(text(key));
    if (word != "true" && word != "false")
      throw InputError(
          fmt::format("{}= must be true or false, not {}", key, quoted_text(text(key))));
    return word == "true";
  }

 private:
  static std::size_t plain_length(std::string_view text) {
    return std::ranges::find_if(text,
                                [](char one) {
                                  return simplified({&one, 1}).empty();
                                }) -
           text.begin();
  }

  std::map<std::string, std::string_view> values_;
};

}  // namespace

std::optional<Model> read_model_line(std::string_view text) {
  if (!is_model_line(text)) return std::nullopt;
  const ModelLine line(text);
  const auto width = static_cast<int>(read_number("width=", line.text("width"), {1, max_degree}));
  Model model;
  model.generator = line.number("poly", width + 1) | Polynomial{1} << width;
  if ((model.generator & 1) == 0)
    throw InputError("poly= has no constant term; in a model line it is never reversed");
  model.init = line.number("init", width);
  model.reflect_in = line.truth("refin");
  model.reflect_out = line.truth("refout");
  model.xorout = line.number("xorout", width);
  if (line.has("check") && line.number("check", width) != catalogue_check(model)) {
    throw InputError(
        fmt::format("its check= is {}, but its other parts give {:#x}, so one of them is wrong",
                    line.text("check"), catalogue_check(model)));
  }
  return model;
}

}  // namespace burstcode
