// The keys of `frame` and `repair`.
#include "burstcode/frame_writer.h"

#include <fmt/format.h>

#include "burstcode/report.h"
#include "formats/write/data.h"
#include "tools/codec/frames/wire.h"

namespace burstcode {

std::string check_text(const Model& model, Polynomial value) {
  return fmt::format("0x{:0{}X}", value, (model.width() + 3) / 4);
}

void FrameWriter::spell(std::span<const std::uint8_t> frame, std::int64_t length,
                        Spelling spelling) {
  if (spelling == Spelling::raw) {
    text_.assign(frame.begin(), frame.end());
  } else if (spelling == Spelling::bits) {
    const Wire wire{model_, length};
    // Padding is left out, but not bits that came after the codeword.
    text_.resize(8 * frame.size());
    for (std::int64_t place = 0; place < std::ssize(text_); ++place)
      text_[place] = (frame[place / 8] & wire.mask(place)) != 0 ? '1' : '0';
    if (given_bits_ != 0) {
      text_.resize(given_bits_);
    } else if (std::ssize(text_) < length + 8 && text_.find('1', length) == std::string::npos) {
      text_.resize(length);
    }
  } else {
    text_.resize(2 * frame.size());
    char* next = text_.data();
    for (const std::uint8_t byte : frame) {
      *next++ = "0123456789ABCDEF"[byte >> 4];
      *next++ = "0123456789ABCDEF"[byte & 15];
    }
  }
}

void FrameWriter::add_text(std::span<const std::uint8_t> frame, std::int64_t length) {
  spell(frame, length, spelling_);
  if (spelling_ != Spelling::raw) text_ += '\n';
  out_ << text_;
}

template <class Object>
void FrameWriter::add_data(std::uint64_t line, std::span<const std::uint8_t> frame,
                           std::int64_t length, Object object, const Object& last) {
  spell(frame, length, Spelling::hex);
  object["frame"] = text_;
  object["n"] = length;
  if (spelling_ == Spelling::bits) {
    spell(frame, length, spelling_);
    object["bits"] = text_;
  }
  if (line != 0) object["line"] = line;
  // Newer keys come last, so that the older columns of CSV keep their places.
  if (!last.is_null()) object.update(last);
  if (format_ == Format::json) {
    out_ << dump(object, line == 0 ? JsonWriter::lines : JsonWriter::compact) << '\n';
    return;
  }
  std::string header;
  std::string row;
  for (const auto& member : object.items()) {
    header += "," + member.key();
    row += "," + csv_field(member.value());
  }
  if (!started_) out_ << header.substr(1) << '\n';
  started_ = true;
  out_ << row.substr(1) << '\n';
}

void FrameWriter::add(std::uint64_t line, const Frame& frame) {
  given_bits_ = 0;
  if (format_ == Format::text) return add_text(frame.bytes, frame.length);
  add_data(line, frame.bytes, frame.length,
           Json{{"frame", ""}, {"check", check_text(model_, frame.check)}}, Json());
}

void FrameWriter::add(std::uint64_t line, std::span<const std::uint8_t> frame, const Repair& repair,
                      const std::vector<std::string>& clean_under, std::int64_t given_bits) {
  given_bits_ = given_bits;
  const std::int64_t shown = repair.length - (repair.check ? model_.width() : 0);
  if (format_ == Format::text) return add_text(frame, shown);
  Json object = {{"status", name_of(repair.status)},
                 {"frame", ""},
                 {"flipped", repair.flipped},
                 {"remainder", check_text(model_, repair.remainder)},
                 {"miscorrection", repair.miscorrection},
                 {"in_doubt", repair.in_doubt},
                 {"clean_under", clean_under}};
  if (repair.spare_bits) object["spare_bits"] = *repair.spare_bits;
  Json last = {{"n", repair.length},
               {"candidates", repair.candidates},
               {"more_candidates", repair.more_candidates}};
  if (repair.check) last["check"] = check_text(model_, *repair.check);
  if (has_mode_s_overlays(model_)) last["overlay"] = last["overlay_kind"] = nullptr;
  if (repair.overlay) {
    last["overlay"] = check_text(model_, repair.overlay->value);
    last["overlay_kind"] =
        repair.overlay->kind == Overlay::address ? "address" : "interrogator code";
  }
  add_data(line, frame, shown, std::move(object), last);
}

}  // namespace burstcode
