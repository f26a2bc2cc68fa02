// The options that several commands share, which mean the same in each.
#include "burstcode/request.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <system_error>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "burstcode/notation.h"
#include "formats/read/quantity.h"
#include "standards/names.h"
#include "system/text.h"

namespace burstcode {
namespace {

std::vector<int> device_list(const std::string& text) {
  std::vector<int> devices;
  for (const std::string_view number : split(text, ',')) {
    devices.push_back(static_cast<int>(read_number("each of --devices", number, {0, 255})));
    if (std::ranges::count(devices, devices.back()) > 1)
      throw InputError(fmt::format("--devices has GPU {} twice", devices.back()));
  }
  return devices;
}

}  // namespace

std::string read_choice(const std::string& name, const std::string& text,
                        const std::string& choices) {
  std::vector<std::string> words;
  for (const std::string_view word : split(choices, '|')) words.emplace_back(word);
  std::string word = simplified(text);
  if (word.size() == text.size() && std::ranges::count(words, word) > 0) return word;
  throw InputError(name + " must be one of " + choices + ", not " + quoted_text(text) +
                   suggesting(nearest(text, words)));
}

std::string Request::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? arguments_.at(name) : otherwise;
}

int Request::number(const std::string& name, Range allowed, int otherwise) const {
  return has(name) ? static_cast<int>(read_number(name, text(name), allowed)) : otherwise;
}

std::int64_t Request::bits(const std::string& name, Range allowed) const {
  return read_length(name, text(name), allowed);
}

Range Request::range(const std::string& name, Range allowed) const {
  return read_range(name, text(name), allowed);
}

std::string Request::choice(const std::string& name, const std::string& choices) const {
  return has(name) ? read_choice(name, text(name), choices) : "";
}

Sizes Request::sizes() const {
  if (arguments_.count("--k") + arguments_.count("--data-bits") + arguments_.count("--data-bytes") >
      1)
    throw InputError("give only one of --k, --data-bits and --data-bytes");
  Sizes sizes;
  if (has("--n")) sizes.length = bits("--n", {2, max_length});
  for (const auto& [name, bits_each] :
       {std::pair{"--k", 1}, {"--data-bits", 1}, {"--data-bytes", 8}}) {
    if (has(name)) sizes.data_bits = read_length(name, text(name), {1, max_length - 1}, bits_each);
  }
  if (has("--check-bits"))
    sizes.check_bits = static_cast<int>(bits("--check-bits", {1, max_degree}));
  if (sizes.length && sizes.data_bits) {
    const std::int64_t difference = *sizes.length - *sizes.data_bits;
    if (difference < 1 || difference > max_degree ||
        sizes.check_bits.value_or(difference) != difference) {
      throw InputError(fmt::format(
          "--n less --k (or --data-bits) is {}, but the check bits must be {}", difference,
          sizes.check_bits ? std::to_string(*sizes.check_bits)
                           : fmt::format("from 1 to {}", max_degree)));
    }
    sizes.check_bits = static_cast<int>(difference);
  }
  if (sizes.check_bits && sizes.data_bits) sizes.length = *sizes.data_bits + *sizes.check_bits;
  if (sizes.length && sizes.check_bits && *sizes.check_bits >= *sizes.length)
    throw InputError("--check-bits must be less than --n");
  return sizes;
}

Convention Request::convention() const {
  Convention convention;
  if (has("--check-bits"))
    convention.width = static_cast<int>(bits("--check-bits", {1, max_degree}));
  if (has("--width")) {
    const int width = number("--width", {1, max_degree});
    if (convention.width.value_or(width) != width)
      throw InputError("--width and --check-bits are both the degree, and differ");
    convention.width = width;
  }
  const std::string notation = choice("--notation", "normal|reversed|koopman");
  if (notation == "reversed") convention.notation = Notation::reversed;
  if (notation == "koopman") convention.notation = Notation::koopman;
  return convention;
}

Polynomial Request::generator() const {
  const Reading reading = read_polynomial(text("POLY"), convention());
  note(Severity::info, fmt::format("read as {}: {} = {}", reading.form, to_hex(reading.generator),
                                   to_terms(reading.generator)));
  if (!reading.warning.empty()) note(Severity::warning, reading.warning);
  return reading.generator;
}

ModelOptions Request::model_options() const {
  ModelOptions options;
  options.convention = convention();
  if (has("--init")) options.init = read_value("--init", text("--init"));
  if (has("--xorout")) options.xorout = read_value("--xorout", text("--xorout"));
  if (has("--reflect") && has("--no-reflect"))
    throw InputError("give only one of --reflect and --no-reflect");
  if (has("--reflect") || has("--no-reflect")) options.reflect = has("--reflect");
  if (has("--check-order"))
    options.check_order =
        choice("--check-order", "big|little") == "big" ? CheckOrder::big : CheckOrder::little;
  options.check_first = has("--check-first");
  return options;
}

bool Request::has_model_options() const {
  return std::ranges::any_of(std::array{"--init", "--xorout", "--reflect", "--no-reflect",
                                        "--check-order", "--check-first"},
                             [this](const char* name) { return has(name); });
}

Model Request::model(const std::string& name) const {
  const ModelReading reading = read_model(text(name), model_options());
  note(Severity::info,
       fmt::format("read as {}: {}", reading.name.empty() ? "a polynomial" : reading.name,
                   describe(reading.model)));
  if (!reading.warning.empty()) note(Severity::warning, reading.warning);
  return reading.model;
}

Model Request::model_of_polynomial() const {
  ModelOptions options = model_options();
  const Name* name = find_name(trimmed(text("POLY")));
  if (name != nullptr && name->model == nullptr) options.xorout = options.xorout.value_or(0);
  return read_model(text("POLY"), options).model;
}

std::string Request::typed_bits() const {
  std::string bits = text("--bits");
  std::erase_if(bits, [](char letter) { return letter == ' ' || letter == '_'; });
  if (bits.find_first_not_of("01") != std::string::npos)
    throw InputError("--bits takes only 0 and 1, not " + quoted_text(bits));
  return bits;
}

void Request::read_file(const std::function<void(std::istream&)>& read) const {
  const std::string path = text("FILE");
  try {
    if (path == "-") return read(std::cin);
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw InputError("it is a folder");
    std::ifstream file(path, std::ios::binary);
    if (!file) throw InputError(std::generic_category().message(errno));
    read(file);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot read {}: {}", path == "-" ? "standard input" : path, error.what()));
  }
}

Code Request::code() const {
  Code code{generator(), {}};
  const Sizes given = sizes();
  if (!given.length && !given.data_bits)
    throw InputError("give the length with --n, --k or --data-bytes");
  if (given.check_bits.value_or(code.check_bits()) != code.check_bits()) {
    throw InputError(
        fmt::format("--n less --k is {0}, but the polynomial has degree {1}; if its top term "
                    "was left out, add --width {0}",
                    *given.check_bits, code.check_bits()));
  }
  code.cell.length = given.length.value_or(given.data_bits.value_or(0) + code.check_bits());
  if (code.data_bits() < 1)
    throw InputError(fmt::format("--n must be more than the degree, {}", code.check_bits()));
  if (has("--wrap") && !has("--burst")) throw InputError("--wrap needs --burst");
  code.cell.burst = number("--burst", {1, max_length}, 1);
  code.cell.wrap = number("--wrap", {1, code.cell.burst}, 1);
  return code;
}

SearchOptions Request::search_options() const {
  SearchOptions options;
  options.on_note = on_note_;
  const std::string backend = choice("--backend", "auto|cpu|cuda");
  if (backend == "cpu") options.backend = Backend::cpu;
  if (backend == "cuda") options.backend = Backend::cuda;
  if (choice("--method", "lattice|gray") == "gray") options.method = Method::gray;
  options.threads = number("--threads", {1, max_threads});
  options.vector_target = choice("--target", "avx512|avx2|neon|portable");
  if (has("--devices")) options.devices = device_list(text("--devices"));
  if (has("--devices") && options.backend == Backend::cpu)
    throw InputError("--devices names GPUs, but --backend is cpu");
  options.checkpoint = text("--checkpoint");
  if (has("--checkpoint") && options.checkpoint.empty())
    throw InputError("--checkpoint needs a file name");
  return options;
}

}  // namespace burstcode
