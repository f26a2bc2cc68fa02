// A command's options as text, read as the library's types by the code that reads them for the
// command itself. Every reader throws an InputError that names the option and what it allows.
// This class is kept for the programs that use it, and gains nothing new.
#pragma once

#include <cstdint>
#include <functional>
#include <istream>
#include <string>

#include "burstcode/arguments.h"
#include "burstcode/channel.h"
#include "burstcode/design.h"
#include "burstcode/export.h"
#include "burstcode/frame.h"
#include "burstcode/report.h"

namespace burstcode {

class Request {
 public:
  /// `on_note` hears how polynomials and files were read, and of any doubt about that.
  Request(Arguments arguments, OnNote on_note)
      : arguments_(std::move(arguments)), on_note_(std::move(on_note)) {}

  void note(Severity severity, const std::string& text) const { on_note_(severity, text); }

  [[nodiscard]] bool has(const std::string& name) const { return arguments_.contains(name); }
  [[nodiscard]] std::string text(const std::string& name, const std::string& otherwise = {}) const;

  /// Without the option, `otherwise`.
  [[nodiscard]] int number(const std::string& name, Range allowed, int otherwise = 0) const;

  /// A number of bits, or with a unit, of bytes.
  [[nodiscard]] std::int64_t bits(const std::string& name, Range allowed) const;
  [[nodiscard]] Range range(const std::string& name, Range allowed) const;

  /// Empty without the option.
  [[nodiscard]] std::string choice(const std::string& name, const std::string& choices) const;

  [[nodiscard]] Sizes sizes() const;

  /// From --width or --check-bits, and --notation.
  [[nodiscard]] Convention convention() const;

  /// It is echoed as it was understood.
  [[nodiscard]] Polynomial generator() const;

  [[nodiscard]] ModelOptions model_options() const;
  [[nodiscard]] bool has_model_options() const;

  /// It is echoed too.
  [[nodiscard]] Model model(const std::string& name) const;

  /// The model of POLY and the options, with no echo. A name for a generator alone gives a plain
  /// one.
  [[nodiscard]] Model model_of_polynomial() const;

  /// --bits, without its spaces.
  [[nodiscard]] std::string typed_bits() const;

  /// Opens FILE, or standard input for -, and names it in any InputError.
  void read_file(const std::function<void(std::istream&)>& read) const;

  /// POLY with its block length, --burst and --wrap.
  [[nodiscard]] Code code() const;

  /// All but the stop flag, the progress callback and the cluster.
  [[nodiscard]] SearchOptions search_options() const;
  [[nodiscard]] SearchQuery search_query() const;
  [[nodiscard]] DesignQuery design_query() const;
  [[nodiscard]] Range bursts() const;
  [[nodiscard]] Range guards() const;

  /// Its length is 0 if none is given.
  [[nodiscard]] RepairOptions repair_options(const Model& model) const;

  // These do the whole of a command, but for its output.
  [[nodiscard]] Best best(const SearchOptions& options) const;
  [[nodiscard]] CheckReport check(const OnFraction& on_fraction) const;
  [[nodiscard]] Profile profile(const OnFraction& on_fraction) const;
  [[nodiscard]] VerifyReport verify(CodeFile file, const SearchOptions& options) const;
  [[nodiscard]] ChannelReport channel() const;
  [[nodiscard]] WordReport encode_word() const;
  [[nodiscard]] WordReport decode_word() const;
  void encode(std::istream& input, std::ostream& output) const;
  [[nodiscard]] StreamReport decode(std::istream& input, std::ostream& output) const;
  [[nodiscard]] std::string exported() const;

 private:
  Arguments arguments_;
  OnNote on_note_;
};

}  // namespace burstcode
