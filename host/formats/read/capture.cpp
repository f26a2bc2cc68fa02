#include "formats/read/capture.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "burstcode/errors.h"
#include "common/math/candidate.h"
#include "common/system/text.h"
#include "formats/read/frame_text.h"

namespace burstcode {
namespace {

/// A dump may have a title or comments, so not every character need belong. In English about half
/// of them do, and in random bytes a seventh.
bool is_text_of_digits(std::string_view start) {
  const auto belongs = [](unsigned char letter) {
    return std::isxdigit(letter) != 0 || std::isspace(letter) != 0 ||
           std::string_view("x,:").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  return is_wide_text(start) || 4 * std::ranges::count_if(start, belongs) > 3 * std::ssize(start);
}

}  // namespace

Capture::Capture(std::istream& input, const char* name, CaptureForm form, bool reflect)
    : input_(input),
      name_(name),
      form_(form),
      reflect_(reflect),
      lines_(std::bind_front(&Capture::add_line, this)),
      buffer_(std::size_t{1} << 16, '\0') {}

std::span<const std::uint8_t> Capture::take(std::size_t count) {
  held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(last_taken_));
  const auto wanted = static_cast<std::int64_t>(8 * count);
  try {
    while (read_bits_ - taken_bits_ < wanted && !has_ended_) read_more();
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {}: {}", name_, error.what()));
  }
  taken_bits_ = std::min(taken_bits_ + wanted, read_bits_);
  last_taken_ = std::min(count, held_.size());
  return {held_.data(), last_taken_};
}

void Capture::read_more() {
  input_.read(buffer_.data(), std::ssize(buffer_));
  if (input_.bad()) throw RunError(fmt::format("reading {} failed", name_));
  const std::string_view text(buffer_.data(), input_.gcount());
  const std::span bytes(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
  has_ended_ = text.size() < buffer_.size();
  if (form_ == CaptureForm::packed) {
    if (read_bits_ == 0) starts_as_text_ = is_text_of_digits(text);
    has_only_bits_ =
        has_only_bits_ && std::ranges::all_of(bytes, [](std::uint8_t byte) { return byte <= 1; });
    add_bytes(bytes);
  } else if (form_ == CaptureForm::unpacked) {
    for (const std::uint8_t byte : bytes) {
      if (byte > 1) throw InputError(fmt::format("byte {} is {}, not 0 or 1", read_bits_, byte));
      add_bit(byte);
    }
  } else {
    lines_.add(text);
    if (has_ended_) lines_.finish();
  }
}

void Capture::add_line(std::uint64_t number, std::string_view line) try {
  line = trimmed(line);
  if (line.starts_with('#')) return;
  if (form_ == CaptureForm::hex) {
    if (read_hex(line, line_bytes_).bits % 8 != 0) throw InputError("it ends inside a byte");
    return add_bytes(line_bytes_);
  }
  for (const char& letter : line) {
    if (letter == '0' || letter == '1') {
      add_bit(letter - '0');
    } else if (std::string_view(" \t,;_[]").find(letter) == std::string_view::npos) {
      throw InputError(quoted_text({&letter, 1}) + " is not 0 or 1");
    }
  }
} catch (const InputError& error) {
  throw InputError(fmt::format("line {}: {}", number, error.what()));
}

void Capture::add_bytes(std::span<const std::uint8_t> bytes) {
  const auto first = held_.insert(held_.end(), bytes.begin(), bytes.end());
  for (auto byte = first; reflect_ && byte != held_.end(); ++byte)
    *byte = static_cast<std::uint8_t>(mirror_bytes(*byte));
  read_bits_ += 8 * std::ssize(bytes);
}

void Capture::add_bit(unsigned bit) {
  if (read_bits_ % 8 == 0) held_.push_back(0);
  held_.back() |= bit << (7 - read_bits_++ % 8);
}

}  // namespace burstcode
