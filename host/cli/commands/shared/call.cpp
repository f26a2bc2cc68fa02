// The readers that every command uses.
#include "cli/commands/shared/call.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "burstcode/errors.h"
#include "common/math/scan_progress.h"
#include "common/system/stoppable_input.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"

namespace burstcode::commands {
namespace {

/// The one of "a|b|c" that the text is, in either letter case.
std::string read_choice(const std::string& name, const std::string& text,
                        const std::string& choices) {
  std::vector<std::string> words;
  for (const std::string_view word : split(choices, '|')) words.emplace_back(word);
  std::string word = simplified(text);
  // CUDA is the only backend for a GPU, so the word has one meaning.
  if (word == "gpu" && std::ranges::count(words, "cuda") > 0) return "cuda";
  if (word.size() == text.size() && std::ranges::count(words, word) > 0) return word;
  throw InputError(name + " must be one of " + choices + ", not " + quoted_text(text) +
                   suggesting(nearest(text, words)));
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("%+,-./:=@_").find(letter) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const char letter : text)
    word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return word + "'";
}

}  // namespace

std::vector<std::string> Option::choices() const {
  if (kind != Kind::choice) return {};
  const std::vector<std::string_view> words = split(value, '|');
  return {words.begin(), words.end()};
}

Options join(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Call::Call(Options options, Arguments arguments, Client& client)
    : options_(std::move(options)), arguments_(std::move(arguments)), client_(client) {
  spelling_errors([this] { check_arguments(); });
}

void Call::check_arguments() {
  for (const Option& option : options_) {
    if (!has(option.name)) {
      if (option.required) throw InputError(marked(option.name) + " is required");
    } else if (option.kind == Option::Kind::choice) {
      arguments_[option.name] = chosen(option);
    } else if (option.names_file()) {
      add_file(option);
    }
  }
  if (!client_.uses_standard_streams()) return;
  using enum RunFiles::Access;
  if (!has("--output")) files_.add({"standard output", append, identity_of(STDOUT_FILENO)});
  files_.add({"standard error", append, identity_of(STDERR_FILENO)});
}

void Call::add_file(const Option& option) {
  using enum RunFiles::Access;
  const std::string path = text(option.name);
  if (option.kind == Option::Kind::input_file && path == "-") return;
  if (path == "-") throw InputError(marked(option.name) + " needs the name of a file, and not -");
  RunFiles::Use use{marked(option.name), replace, identity_of(path), path};
  if (option.kind == Option::Kind::input_file) use.access = read;
  if (option.kind == Option::Kind::result_file) {
    // After `--output log >> log`, replacing the file would destroy what the shell was to keep.
    const bool is_standard_output = client_.uses_standard_streams() && use.file &&
                                    option.name == std::string_view("--output") &&
                                    use.file == identity_of(STDOUT_FILENO);
    Descriptor stream = is_standard_output ? Descriptor(dup(STDOUT_FILENO)) : open_if_stream(path);
    if (stream.is_open()) {
      use.access = append;
      files_.streams[option.name] = std::move(stream);
    }
  }
  files_.add(std::move(use));
}

std::istream& Call::input() const {
  if (client_.uses_standard_streams())
    files_.add({"standard input", RunFiles::Access::read, identity_of(STDIN_FILENO)});
  return client_.input();
}

std::ostream& Call::output() const {
  client_.hide_progress();
  return outcome_ ? outcome_->output : client_.output();
}

Ending Call::run(const Command& command) try {
  return spelling_errors([&] { return command.run(*this); });
} catch (const ScanCancelled&) {
  return stopped_ending(false);
}

void Call::report(double fraction) const {
  client_.on_fraction(fraction);
  if (stopped()) throw ScanCancelled();
}

std::string Call::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? arguments_.at(name) : otherwise;
}

int Call::number(const std::string& name, Range allowed, int otherwise) const {
  return has(name) ? static_cast<int>(read_number(marked(name), text(name), allowed)) : otherwise;
}

double Call::probability(const std::string& name, double otherwise) const {
  return has(name) ? read_probability(marked(name), text(name)) : otherwise;
}

double Call::real(const std::string& name, double otherwise) const {
  return has(name) ? read_real(marked(name), text(name)) : otherwise;
}

std::int64_t Call::bits(const std::string& name, Range allowed) const {
  return read_length(marked(name), text(name), allowed);
}

Range Call::range(const std::string& name, Range allowed) const {
  return read_range(marked(name), text(name), allowed);
}

std::string Call::chosen(const Option& option) const {
  return has(option.name) ? read_choice(marked(option.name), text(option.name), option.value) : "";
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
    throw InputError("`--bits` takes only 0 and 1, not " + quoted_text(bits));
  return bits;
}

void Call::allow_only_one_of(const std::vector<std::string>& names) const {
  std::vector<std::string> given;
  for (const std::string& name : names) {
    if (has(name)) given.push_back(marked(name));
  }
  if (given.size() > 1)
    throw InputError(fmt::format("give only one of {} and {}", given[0], given[1]));
}

std::string Call::typed_arguments() const {
  std::string line;
  for (const Option& option : options_) {
    if (!has(option.name)) continue;
    if (!option.positional()) line += fmt::format(" {}", option.name);
    if (option.kind != Option::Kind::flag) line += " " + shell_word(text(option.name));
  }
  return line;
}

void Call::read_file(const std::function<void(std::istream&)>& read,
                     const std::string& name) const {
  const std::string path = text(name);
  std::istream* const piped = path == "-" ? &input() : nullptr;
  try {
    if (piped != nullptr) return read(*piped);
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw InputError("it is a folder");
    // Opening a named pipe would otherwise wait for its writer, and heed no stop meanwhile.
    const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (!file.is_open()) throw InputError(std::generic_category().message(errno));
    StoppableInput contents(file.number(), client_.stop_flag());
    read(contents);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot read {}: {}", path == "-" ? client_.input_name() : path, error.what()));
  }
}

}  // namespace burstcode::commands
