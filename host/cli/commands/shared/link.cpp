#include "cli/commands/shared/link.h"

#include <algorithm>
#include <cstring>
#include <sstream>

#include "common/system/limits.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"

namespace burstcode::commands {
namespace {

/// In the order of CaptureForm.
constexpr Option capture_form_option =
    choice("--form", "packed|unpacked|hex|bits",
           "Those two are raw bytes (the default), a bit to a byte, or text of hex or of bits");

std::optional<double> chance_if_given(const Call& call, const char* name) {
  return call.has(name) ? std::optional(call.probability(name)) : std::nullopt;
}

/// The work has several stages, so no one share of it would be true.
OnFraction heartbeat_of(const Call& call) {
  return [&call](double /*fraction*/) { call.report(0); };
}

Trace read_places(const Call& call) {
  const std::int64_t bits =
      read_big_length("`--trace-bits`", call.text("--trace-bits"), max_trace_bits);
  Trace trace;
  if (const std::optional<std::string_view> array = call.client().contents_of("--trace")) {
    for (std::size_t at = 0; at < array->size() / 8; ++at) {
      std::int64_t place = 0;
      std::memcpy(&place, array->data() + 8 * at, 8);
      try {
        require_range("a place, with this `--trace-bits`,", place, 0, bits - 1);
        trace.add(place);
      } catch (const InputError& error) {
        throw InputError("element " + std::to_string(at) + " of `--trace`: " + error.what());
      }
    }
    trace.end_at(bits);
    return trace;
  }
  const TraceText text{bits, call.text("--trace-column")};
  call.read_file([&](std::istream& input) { trace = read_trace(input, text, heartbeat_of(call)); },
                 "--trace");
  return trace;
}

/// An error of `read` comes out as it is, since it is about both files and not only this one.
void open_bytes(const Call& call, const char* name,
                const std::function<void(std::istream&)>& read) {
  if (const std::optional<std::string_view> bytes = call.client().contents_of(name)) {
    std::istringstream input{std::string(*bytes)};
    return read(input);
  }
  std::exception_ptr failure;
  const auto keep_failure = [&](std::istream& input) {
    try {
      read(input);
    } catch (const InputError&) {
      failure = std::current_exception();
    }
  };
  call.read_file(keep_failure, name);
  if (failure) std::rethrow_exception(failure);
}

Trace read_differences(const Call& call, bool reflect) {
  std::optional<CaptureForm> form;
  if (call.has("--form")) {
    const std::vector<std::string> words = capture_form_option.choices();
    form = static_cast<CaptureForm>(std::ranges::find(words, call.chosen(capture_form_option)) -
                                    words.begin());
  }
  Trace trace;
  open_bytes(call, "--sent", [&](std::istream& sent) {
    open_bytes(call, "--received", [&](std::istream& received) {
      trace = compare_streams(sent, received, heartbeat_of(call), reflect, form);
    });
  });
  return trace;
}

}  // namespace

Options link_options() {
  using enum Option::Kind;
  return {{"--to-bad", "P", "The chance, for each bit, that the good state turns bad"},
          {"--to-good", "P", "The chance that the bad state turns good"},
          {"--mean-burst", "BITS", "The mean stay in the bad state, in place of --to-good"},
          {"--ber", "P", "The bit error rate; any two of these fix the channel"},
          {"--error-bad", "P", "The chance of an error in the bad state (default: 0.5, or fitted)"},
          {"--error-good", "P", "The chance of an error in the good state (default: 0, or fitted)"},
          {"--trace", "FILE",
           "A measured link: the places of its wrong bits, from 0, one to a line", input_file},
          {"--trace-bits", "N", "How many bits that capture has in all"},
          {"--trace-column", "NAME", "The column of a CSV that has the places, by name or number"},
          {"--sent", "FILE", "In place of --trace: the bytes that were sent", input_file},
          {"--received", "FILE", "The bytes that were received", input_file},
          capture_form_option};
}

void check_link_options(const Call& call) {
  call.allow_only_one_of({"--trace", "--sent"});
  for (const auto& [one, other] : {std::pair{"--trace", "--trace-bits"},
                                   {"--trace-bits", "--trace"},
                                   {"--trace-column", "--trace"},
                                   {"--form", "--sent"},
                                   {"--sent", "--received"},
                                   {"--received", "--sent"}}) {
    if (call.has(one) && !call.has(other))
      throw InputError(marked(one) + " needs " + marked(other));
  }
  if (!gives_trace(call)) return;
  if (call.text("--sent") == "-" && call.text("--received") == "-")
    throw InputError("only one of `--sent` and `--received` can be standard input");
  for (const char* figure : {"--to-bad", "--to-good", "--mean-burst", "--ber"}) {
    if (call.has(figure))
      throw InputError("the channel is fitted to the trace, so leave out " + marked(figure));
  }
}

Link read_link(const Call& call, bool reflect) {
  const KnownChances known{chance_if_given(call, "--error-bad"),
                           chance_if_given(call, "--error-good")};
  if (gives_trace(call)) {
    return Link(call.has("--trace") ? read_places(call) : read_differences(call, reflect), known,
                heartbeat_of(call));
  }
  const ChannelFigures figures{.to_bad = chance_if_given(call, "--to-bad"),
                               .to_good = chance_if_given(call, "--to-good"),
                               .mean_burst = call.has("--mean-burst")
                                                 ? std::optional(call.real("--mean-burst"))
                                                 : std::nullopt,
                               .bit_error_rate = chance_if_given(call, "--ber"),
                               .error_bad = known.error_bad.value_or(0.5),
                               .error_good = known.error_good.value_or(0)};
  return Link(channel_from(figures), heartbeat_of(call));
}

}  // namespace burstcode::commands
