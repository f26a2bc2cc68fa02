// Tables as text, data, or a picture.
#pragma once

#include <ostream>
#include <string>

#include "burstcode/catalogue.h"
#include "burstcode/channel.h"
#include "burstcode/design.h"
#include "burstcode/search.h"

namespace burstcode {

enum class Format { text, json, csv, markdown, latex };

/// JSON and CSV have a row for each code. The others have the paper's shape: a row for each guard.
void write_table(std::ostream& out, const Table& table, Format format);

/// CSV has the code alone.
void write_design(std::ostream& out, const DesignResult& result, Format format);

/// Sentences on the code's risks, on what is proved, and on how to export it.
std::string verdict_of(const DesignResult& result);

std::string verdict_of(const SearchQuery& query, const SearchResult& result, bool all);
std::string verdict_of(const Best& best);

void write_best(std::ostream& out, const Best& best, Format format);

void write_longest(std::ostream& out, const LongestBlocks& blocks, Format format);
std::string verdict_of(const LongestBlocks& blocks);

void write_channel(std::ostream& out, const ChannelReport& report, Format format);
std::string verdict_of(const ChannelReport& report);

/// An SVG picture of the catalogue's best rates against their failure on the channel. With a trace,
/// it is of the lengths of bursts and gaps, measured and fitted.
void write_plot(std::ostream& out, const ChannelReport& report);

/// An SVG picture of the best rate against the guard, with Gallager's bound, for each burst.
void write_plot(std::ostream& out, const Table& table);

/// An SVG picture of the longest block against the check bits, for each burst.
void write_plot(std::ostream& out, const LongestBlocks& blocks);

}  // namespace burstcode
