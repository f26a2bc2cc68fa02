// The steps of single commands that the public Request offers on their own. Each is defined in its
// command's file.
#pragma once

#include "commands/call.h"

namespace burstcode::commands {

SearchQuery read_search_query(const Call& call);
DesignQuery read_design_query(const Call& call);
RepairOptions read_repair_options(const Call& call, const Model& model);

Best find_best(const Call& call, const SearchOptions& options);
CheckReport check_code(const Call& call, const OnFraction& on_fraction);
Profile profile_generator(const Call& call, const OnFraction& on_fraction);
VerifyReport verify_file(const Call& call, CodeFile file, const SearchOptions& options);
ChannelReport judge_channel(const Call& call);
WordReport encode_word(const Call& call);
WordReport decode_word(const Call& call);
void encode_bytes(const Call& call, std::istream& input, std::ostream& output);
StreamReport decode_bytes(const Call& call, std::istream& input, std::ostream& output);
std::string export_code(const Call& call);

}  // namespace burstcode::commands
