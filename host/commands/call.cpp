// The readers that every command uses.
#include "commands/call.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "burstcode/errors.h"
#include "formats/read/quantity.h"
#include "system/atomic_file.h"
#include "system/text.h"

namespace burstcode {

std::string read_choice(const std::string& name, const std::string& text,
                        const std::string& choices) {
  std::vector<std::string> words;
  for (const std::string_view word : split(choices, '|')) words.emplace_back(word);
  std::string word = simplified(text);
  if (word.size() == text.size() && std::ranges::count(words, word) > 0) return word;
  throw InputError(name + " must be one of " + choices + ", not " + quoted_text(text) +
                   suggesting(nearest(text, words)));
}

namespace commands {
namespace {

Aliases aliases_in(const Arguments& arguments) {
  Aliases aliases;
  for (const auto& [usual, other] :
       {std::pair{"--k", "--data-bits"}, {"--k", "--data-bytes"}, {"--width", "--check-bits"}}) {
    if (arguments.contains(other) && !arguments.contains(usual)) aliases.emplace(usual, other);
  }
  return aliases;
}

}  // namespace

Call::Call(Options options, Arguments arguments, Client& client)
    : options_(std::move(options)),
      arguments_(std::move(arguments)),
      client_(client),
      scope_(client.caller(), aliases_in(arguments_)) {
  for (const Option& option : options_) {
    if (!has(option.name)) {
      if (option.required) throw InputError(argument(option.name) + " is required");
    } else if (option.kind == Option::Kind::choice) {
      arguments_[option.name] = chosen(option);
    } else if (option.kind == Option::Kind::result_file) {
      require_own_file(option);
    }
  }
}

bool Call::leads_to(const Option& option, const std::filesystem::path& path) const {
  return option.names_file() && has(option.name) && followed_path(text(option.name)) == path;
}

bool Call::uses_file(const std::filesystem::path& path) const {
  return std::ranges::any_of(options_,
                             [&](const Option& option) { return leads_to(option, path); });
}

void Call::require_own_file(const Option& result) const {
  for (const Option& other : options_) {
    if (&other != &result && leads_to(other, followed_path(text(result.name)))) {
      throw InputError(
          fmt::format("{} and {} name the same file", argument(result.name), argument(other.name)));
    }
  }
}

std::ostream& Call::output() const {
  client_.hide_progress();
  return client_.output();
}

OnFraction Call::fraction_callback() const {
  return [&client = client_](double fraction) { client.on_fraction(fraction); };
}

std::string Call::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? arguments_.at(name) : otherwise;
}

int Call::number(const std::string& name, Range allowed, int otherwise) const {
  return has(name) ? static_cast<int>(read_number(argument(name), text(name), allowed)) : otherwise;
}

double Call::probability(const std::string& name, double otherwise) const {
  return has(name) ? read_probability(argument(name), text(name)) : otherwise;
}

double Call::real(const std::string& name, double otherwise) const {
  return has(name) ? read_real(argument(name), text(name)) : otherwise;
}

std::int64_t Call::bits(const std::string& name, Range allowed) const {
  return read_length(argument(name), text(name), allowed);
}

Range Call::range(const std::string& name, Range allowed) const {
  return read_range(argument(name), text(name), allowed);
}

std::string Call::chosen(const Option& option) const {
  return has(option.name) ? read_choice(argument(option.name), text(option.name), option.value)
                          : "";
}

Format Call::format() const {
  static const std::map<std::string, Format> formats = {
      {"", Format::text},   {"text", Format::text},         {"json", Format::json},
      {"csv", Format::csv}, {"markdown", Format::markdown}, {"latex", Format::latex}};
  return formats.at(chosen(table_format));
}

std::string Call::typed_bits() const {
  std::string bits = text("--bits");
  if (bits.starts_with("0b") || bits.starts_with("0B")) bits.erase(0, 2);
  std::erase_if(bits, [](char letter) { return letter == ' ' || letter == '_'; });
  if (bits.find_first_not_of("01") != std::string::npos)
    throw InputError(argument("--bits") + " takes only 0 and 1, not " + quoted_text(bits));
  return bits;
}

void Call::allow_only_one_of(const std::vector<std::string>& names) const {
  std::vector<std::string> given;
  for (const std::string& name : names) {
    if (has(name)) given.push_back(argument(name));
  }
  if (given.size() > 1)
    throw InputError(fmt::format("give only one of {} and {}", given[0], given[1]));
}

void Call::read_file(const std::function<void(std::istream&)>& read) const {
  const std::string path = text("FILE");
  try {
    if (path == "-") return read(client_.input());
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw InputError("it is a folder");
    std::ifstream file(path, std::ios::binary);
    if (!file) throw InputError(std::generic_category().message(errno));
    read(file);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot read {}: {}", path == "-" ? client_.input_name() : path, error.what()));
  }
}

}  // namespace commands
}  // namespace burstcode
