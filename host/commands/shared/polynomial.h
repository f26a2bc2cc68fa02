// The options that give a generator, and the model of its frames.
#pragma once

#include "commands/call.h"

namespace burstcode::commands {

/// POLY or MODEL, with the options that say how to read it.
Options polynomial_options();
Options named_model_options();

/// The options that set the parts of a model, such as --init.
Options model_part_options();

Convention read_convention(const Call& call);

/// Reads POLY, and says in a note how it was understood.
Polynomial read_generator(const Call& call);

/// POLY with its block length, --burst and --wrap.
Code read_code(const Call& call);

ModelOptions read_model_parts(const Call& call);
bool has_model_parts(const Call& call);

/// Reads the argument as a model, and says in a note how it was understood.
Model read_named_model(const Call& call, const std::string& name);

/// The model of POLY, with no note. A name for a generator alone gives plain codewords.
Model read_model_of_polynomial(const Call& call);

/// Whether POLY is a name whose real frames are not plain codewords.
bool names_other_frames(const Call& call);

}  // namespace burstcode::commands
