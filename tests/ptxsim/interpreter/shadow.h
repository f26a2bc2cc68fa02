// The detector of races and of reads of unwritten memory. Beside each word of memory it keeps the
// latest writes and reads, and it asks of each new access whether those came before it.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <unordered_set>
#include <vector>

#include "interpreter/program.h"

namespace ptxsim {

/// One access, or several that nothing orders among themselves.
struct Access {
  /// Blocks are numbered through all launches. These two numbers come before any real block's.
  static constexpr u32 nobody = 0;
  static constexpr u32 host = 1;
  /// In place of a warp's number.
  static constexpr u32 several_warps = 254;
  static constexpr u32 several_blocks = 255;

  u32 block = nobody;
  u32 barriers = 0;    ///< How many barriers its block had passed.
  u32 warp_syncs = 0;  ///< How many __syncwarp its warp had passed.
  Mask lanes = 0;
  u32 warp = 0;
};

/// Where a warp stands among the barriers that order its accesses.
struct WarpOrder {
  u32 block = Access::nobody;
  u32 barriers = 0;
  u32 warp_syncs = 0;
  u32 last_whole_sync = 0;  ///< The value of warp_syncs after the last one that all lanes shared.
  /// The same for each pair of lanes, for those that only some lanes shared.
  std::array<std::array<u32, warp_size>, warp_size> last_shared_sync{};

  /// Notes a __syncwarp, at which each lane of `lanes` meets those of its entry in `members`.
  void sync(Mask lanes, const std::array<Mask, warp_size>& members, Mask alive);
};

/// What is wrong with an access.
enum class Hazard { none, unwritten, races_with_write, races_with_read };

/// The end of a sentence that names the memory.
const char* describe(Hazard hazard);

/// The records of one allocation, or of one block's shared memory.
class Shadow {
 public:
  /// What the accesses of one instruction have in common.
  struct Visit {
    const WarpOrder* order;
    u32 warp;
    u32 first_rival;  ///< Blocks before this one have finished.
    u32 first_valid;  ///< What blocks before this one wrote does not count as written.
    bool reads;
    bool writes;
    bool strong;  ///< Atomic or volatile. Two such accesses never race.
  };

  /// Several lanes may read the same bytes in one call, but only one may write.
  Hazard check(u64 offset, u64 bytes, const Visit& visit, Mask lanes);

  void note_host_write(u64 offset, u64 bytes);
  std::optional<u64> first_unwritten(u64 offset, u64 bytes);

 private:
  struct Cell {
    Access writes[2];  ///< Plain, and strong.
    Access reads[2];
    u32 split = 0;  ///< For a word that was accessed in parts: 1 + its place in split_words_.

    u32 last_writer() const { return std::max(writes[0].block, writes[1].block); }
  };

  static constexpr u64 word_bytes = 4;
  static constexpr u64 page_words = 256;

  static Hazard check_cell(Cell& cell, const Visit& visit, Mask lanes);

  /// Calls visit(cell, offset) for the cells of these bytes, until it returns true.
  template <class Visitor>
  void for_cells(u64 offset, u64 bytes, Visitor visit);

  /// Calls visit(offset, bytes, page) for the part of these bytes in each page. It gives the page's
  /// number only if the part is all of it, and it has no cells yet.
  template <class Visitor>
  void for_pages(u64 offset, u64 bytes, Visitor visit);

  /// Pages that the host wrote whole. Most of a large buffer is only cleared and copied back, and
  /// so never needs its cells.
  std::unordered_set<u64> written_by_host_;
  std::vector<std::unique_ptr<std::array<Cell, page_words>>> pages_;  ///< Made when first used.
  std::vector<std::array<Cell, word_bytes>> split_words_;
};

}  // namespace ptxsim
