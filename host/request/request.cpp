// Request is the public face of the commands' readers. Each of its methods makes a Call and passes
// it on.
#include "burstcode/request.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "commands/all.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/searching.h"
#include "commands/shared/sizes.h"

namespace burstcode {
using commands::Call;

namespace {

class RequestClient final : public commands::Client {
 public:
  RequestClient(const Arguments& arguments, const OnNote& on_note)
      : call_({}, arguments, *this), on_note_(on_note) {}

  void note(Severity severity, const std::string& text) override { on_note_(severity, text); }

  /// Calls a reader with the Call before its own parameters.
  template <class Reader, class... Parameters>
  auto ask(Reader reader, Parameters&&... parameters) const {
    return call_.spelling_errors(
        [&] { return std::invoke(reader, call_, std::forward<Parameters>(parameters)...); });
  }

 private:
  Call call_;
  const OnNote& on_note_;
};

}  // namespace

#define ASK(...) RequestClient(arguments_, on_note_).ask(__VA_ARGS__)

// clang-format off
std::string Request::text(const std::string& name, const std::string& otherwise) const { return ASK(&Call::text, name, otherwise); }
int Request::number(const std::string& name, Range allowed, int otherwise) const { return ASK(&Call::number, name, allowed, otherwise); }
std::int64_t Request::bits(const std::string& name, Range allowed) const { return ASK(&Call::bits, name, allowed); }
Range Request::range(const std::string& name, Range allowed) const { return ASK(&Call::range, name, allowed); }
std::string Request::typed_bits() const { return ASK(&Call::typed_bits); }
void Request::read_file(const std::function<void(std::istream&)>& read) const { ASK(&Call::read_file, read, "FILE"); }
Range Request::bursts() const { return ASK(&Call::range, "--burst", commands::any_table_burst); }
Range Request::guards() const { return ASK(&Call::range, "--guard", commands::any_guard); }
Sizes Request::sizes() const { return ASK(commands::read_sizes); }
Convention Request::convention() const { return ASK(commands::read_convention); }
Polynomial Request::generator() const { return ASK(commands::read_generator, NumberUse{}); }
ModelOptions Request::model_options() const { return ASK(commands::read_model_parts); }
bool Request::has_model_options() const { return std::ranges::any_of(commands::model_part_options(), [this](const commands::Option& option) { return has(option.name); }); }
Model Request::model(const std::string& name) const { return ASK(commands::read_named_model, name, NumberUse{.changes_data = true}); }
Model Request::model_of_polynomial() const { return ASK(commands::read_model_of_polynomial); }
Code Request::code() const { return ASK(commands::read_code, 1, NumberUse{}); }
RepairOptions Request::repair_options(const Model& model) const { return ASK(commands::read_repair_options, model); }
Best Request::best(const SearchOptions& options) const { return ASK(commands::find_best, options); }
CheckReport Request::check(const OnFraction& on_fraction) const { return ASK(commands::check_code, on_fraction); }
Profile Request::profile(const OnFraction& on_fraction) const { return ASK(commands::profile_generator, on_fraction); }
VerifyReport Request::verify(CodeFile file, const SearchOptions& options) const { return ASK(commands::verify_file, std::move(file), options); }
ChannelReport Request::channel() const { return ASK(commands::judge_channel); }
WordReport Request::encode_word() const { return ASK(commands::encode_word); }
WordReport Request::decode_word() const { return ASK(commands::decode_word); }
void Request::encode(std::istream& input, std::ostream& output) const { ASK(commands::encode_bytes, input, output); }
StreamReport Request::decode(std::istream& input, std::ostream& output) const { return ASK(commands::decode_bytes, input, output); }
std::string Request::exported() const { return ASK(commands::export_code); }
std::string Request::choice(const std::string& name, const std::string& choices) const { return has(name) ? read_choice(name, text(name), choices) : ""; }
// clang-format on

SearchQuery Request::search_query() const {
  SearchQuery query = ASK(commands::read_search_query);
  query.cyclic_only = std::exchange(query.conditions.cyclic, false);
  return query;
}

DesignQuery Request::design_query() const {
  DesignQuery query = ASK(commands::read_design_query);
  query.detect = std::exchange(query.conditions.detect, 0);
  return query;
}

SearchOptions Request::search_options() const {
  SearchOptions options = ASK(commands::read_search_options);
  options.on_note = on_note_;
  return options;
}

#undef ASK

}  // namespace burstcode
