// Request is the public face of the commands' readers. Each of its methods makes a Call and passes
// it on.
#include "burstcode/request.h"

#include "commands/shared/polynomial.h"
#include "commands/shared/searching.h"
#include "commands/shared/sizes.h"
#include "commands/shared/tables.h"
#include "commands/steps.h"

namespace burstcode {
namespace {

class RequestClient final : public commands::Client {
 public:
  RequestClient(const Arguments& arguments, const OnNote& on_note)
      : call({}, arguments, *this), on_note_(on_note) {}

  /// A request's arguments are spelt as options, so its messages spell them so too.
  [[nodiscard]] Caller caller() const override { return Caller::command_line; }
  void note(Severity severity, const std::string& text) override { on_note_(severity, text); }

  const commands::Call call;

 private:
  const OnNote& on_note_;
};

}  // namespace

std::string Request::text(const std::string& name, const std::string& otherwise) const {
  return RequestClient(arguments_, on_note_).call.text(name, otherwise);
}

int Request::number(const std::string& name, Range allowed, int otherwise) const {
  return RequestClient(arguments_, on_note_).call.number(name, allowed, otherwise);
}

std::int64_t Request::bits(const std::string& name, Range allowed) const {
  return RequestClient(arguments_, on_note_).call.bits(name, allowed);
}

Range Request::range(const std::string& name, Range allowed) const {
  return RequestClient(arguments_, on_note_).call.range(name, allowed);
}

std::string Request::typed_bits() const {
  return RequestClient(arguments_, on_note_).call.typed_bits();
}

void Request::read_file(const std::function<void(std::istream&)>& read) const {
  RequestClient(arguments_, on_note_).call.read_file(read);
}

Range Request::bursts() const {
  return RequestClient(arguments_, on_note_).call.range("--burst", commands::any_table_burst);
}

Range Request::guards() const {
  return RequestClient(arguments_, on_note_).call.range("--guard", commands::any_guard);
}

Sizes Request::sizes() const {
  return read_sizes(RequestClient(arguments_, on_note_).call);
}

Convention Request::convention() const {
  return read_convention(RequestClient(arguments_, on_note_).call);
}

Polynomial Request::generator() const {
  return read_generator(RequestClient(arguments_, on_note_).call);
}

ModelOptions Request::model_options() const {
  return read_model_parts(RequestClient(arguments_, on_note_).call);
}

bool Request::has_model_options() const {
  return has_model_parts(RequestClient(arguments_, on_note_).call);
}

Model Request::model(const std::string& name) const {
  return read_named_model(RequestClient(arguments_, on_note_).call, name);
}

Model Request::model_of_polynomial() const {
  return read_model_of_polynomial(RequestClient(arguments_, on_note_).call);
}

Code Request::code() const {
  return read_code(RequestClient(arguments_, on_note_).call);
}

SearchQuery Request::search_query() const {
  return read_search_query(RequestClient(arguments_, on_note_).call);
}

DesignQuery Request::design_query() const {
  return read_design_query(RequestClient(arguments_, on_note_).call);
}

RepairOptions Request::repair_options(const Model& model) const {
  return read_repair_options(RequestClient(arguments_, on_note_).call, model);
}

Best Request::best(const SearchOptions& options) const {
  return find_best(RequestClient(arguments_, on_note_).call, options);
}

CheckReport Request::check(const OnFraction& on_fraction) const {
  return check_code(RequestClient(arguments_, on_note_).call, on_fraction);
}

Profile Request::profile(const OnFraction& on_fraction) const {
  return profile_generator(RequestClient(arguments_, on_note_).call, on_fraction);
}

VerifyReport Request::verify(CodeFile file, const SearchOptions& options) const {
  return verify_file(RequestClient(arguments_, on_note_).call, std::move(file), options);
}

ChannelReport Request::channel() const {
  return judge_channel(RequestClient(arguments_, on_note_).call);
}

WordReport Request::encode_word() const {
  return commands::encode_word(RequestClient(arguments_, on_note_).call);
}

WordReport Request::decode_word() const {
  return commands::decode_word(RequestClient(arguments_, on_note_).call);
}

void Request::encode(std::istream& input, std::ostream& output) const {
  encode_bytes(RequestClient(arguments_, on_note_).call, input, output);
}

StreamReport Request::decode(std::istream& input, std::ostream& output) const {
  return decode_bytes(RequestClient(arguments_, on_note_).call, input, output);
}

std::string Request::exported() const {
  return export_code(RequestClient(arguments_, on_note_).call);
}

std::string Request::choice(const std::string& name, const std::string& choices) const {
  return has(name) ? read_choice(name, text(name), choices) : "";
}

SearchOptions Request::search_options() const {
  SearchOptions options = read_search_options(RequestClient(arguments_, on_note_).call);
  options.on_note = on_note_;
  return options;
}

}  // namespace burstcode
