// The options that give a generator, and the model of its frames.
#pragma once

#include "cli/commands/shared/call.h"
#include "formats/read/spelling.h"

namespace burstcode::commands {

/// POLY or MODEL, with the options that say how to read it.
Options polynomial_options();
Options named_model_options();

/// The options that set the parts of a model, such as --init.
Options model_part_options();

inline constexpr Option reflect_option =
    flag("--reflect", "Each byte is sent from its lowest bit up, as on a UART");
inline constexpr Option no_reflect_option =
    flag("--no-reflect", "It is not, whatever the model says");

inline constexpr Option effort_option{
    "--effort", "N", "Search N times as long for light codewords, before giving a bound"};

Convention read_convention(const Call& call);

/// Reads POLY, and says in a note how it was understood.
Polynomial read_generator(const Call& call, NumberUse use = {});

/// POLY with its block length, --burst and --wrap.
Code read_code(const Call& call, int least_burst = 1, const NumberUse& use = {});

ModelOptions read_model_parts(const Call& call);

/// For a command that makes or takes frames. Says in a note how the argument was understood.
Model read_named_model(const Call& call, const std::string& name, NumberUse use);

/// For a command that only judges POLY. A name that has several models gives plain codewords.
Model read_model_of_polynomial(const Call& call);

bool is_name_or_model_line(std::string_view text);

/// Whether POLY is a name that has several models.
bool is_loose_name(const Call& call);

/// For a command that corrects frames. Stating --init lifts the refusal.
void refuse_early_can_fd(const Call& call, const std::string& name);

}  // namespace burstcode::commands
