// The options that give a generator, and the model of its frames.
#pragma once

#include "codec/frames/other_models.h"
#include "commands/shared/call.h"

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
Polynomial read_generator(const Call& call);

/// POLY with its block length, --burst and --wrap.
Code read_code(const Call& call, int least_burst = 1);

ModelOptions read_model_parts(const Call& call);
bool has_model_parts(const Call& call);

/// What becomes of a number that has two readings. Only a repair refuses one, since only there
/// would a wrong guess change the user's data.
enum class Doubt { warned_of, refused };

/// Reads the argument as a model, and says in a note how it was understood.
Model read_named_model(const Call& call, const std::string& name, Doubt doubt = Doubt::warned_of);

/// What else MODEL may stand for.
ModelDoubts read_model_doubts(const Call& call);

/// The model of POLY, with no note. A name for a generator alone gives plain codewords.
Model read_model_of_polynomial(const Call& call);

/// Whether POLY is a name that does not stand for just one model.
bool is_loose_name(const Call& call);

/// Whether POLY is a name or a model line whose real frames are not plain codewords.
bool names_other_frames(const Call& call);

}  // namespace burstcode::commands
