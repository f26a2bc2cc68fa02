// Two accesses are ordered if one thread makes both, or if a launch, a barrier of their block or a
// __syncwarp of their two lanes lies between. Votes and shuffles order no memory, as in CUDA.
#include "interpreter/shadow.h"

#include <algorithm>

#include "interpreter/warp.h"

namespace ptxsim {
namespace {

[[gnu::always_inline]] inline bool comes_before(const Access& old, const Shadow::Visit& visit,
                                                Mask lanes) {
  const WarpOrder& now = *visit.order;
  if (old.block < visit.first_rival) return true;
  if (old.block != now.block || old.warp == Access::several_blocks) return false;
  if (old.barriers < now.barriers) return true;
  if (old.warp != visit.warp) return false;
  if (old.warp_syncs < now.last_whole_sync) return true;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    for (Mask others = old.lanes & ~(1U << lane); others != 0; others &= others - 1) {
      if (now.last_shared_sync[lane][std::countr_zero(others)] <= old.warp_syncs) return false;
    }
  }
  return true;
}

/// Makes the record stand for the visit too. Whatever follows the visit then follows them all.
[[gnu::always_inline]] inline void record(Access& old, const Shadow::Visit& visit, Mask lanes) {
  const WarpOrder& now = *visit.order;
  if (comes_before(old, visit, lanes)) {
    old.lanes = 0;
    old.warp = visit.warp;
  } else if (old.block != now.block) {
    old.warp = Access::several_blocks;
  } else if (old.warp != visit.warp && old.warp != Access::several_blocks) {
    old.warp = Access::several_warps;
  }
  old.lanes |= lanes;
  old.block = now.block;
  old.barriers = now.barriers;
  old.warp_syncs = now.warp_syncs;
}

}  // namespace

void WarpOrder::sync(Mask lanes, const std::array<Mask, warp_size>& members, Mask alive) {
  ++warp_syncs;
  bool whole = (alive & ~lanes) == 0;
  for_lanes(lanes, [&](int lane) { whole &= (alive & ~members[lane]) == 0; });
  if (whole) {
    last_whole_sync = warp_syncs;
    return;
  }
  // A lane also comes to follow whatever the lanes that it meets had followed.
  const auto before = last_shared_sync;
  for_lanes(lanes, [&](int lane) {
    auto& met = last_shared_sync[lane];
    for_lanes(members[lane], [&](int other) {
      for (int third = 0; third < warp_size; ++third)
        met[third] = std::max(met[third], before[other][third]);
      met[other] = warp_syncs;
    });
  });
}

const char* describe(Hazard hazard) {
  return hazard == Hazard::unwritten          ? ", which nothing has written"
         : hazard == Hazard::races_with_write ? ", which races with a write by another thread"
                                              : ", which races with a read by another thread";
}

template <class Visitor>
void Shadow::for_cells(u64 offset, u64 bytes, Visitor visit) {
  for (const u64 end = offset + bytes; offset < end;) {
    const u64 word = offset / word_bytes;
    if (word / page_words >= pages_.size()) pages_.resize(word / page_words + 1);
    auto& page = pages_[word / page_words];
    if (!page) {
      page = std::make_unique<std::array<Cell, page_words>>();
      if (written_by_host_.contains(word / page_words)) {
        for (Cell& cell : *page) cell.writes[0] = {.block = Access::host};
      }
    }
    Cell& cell = (*page)[word % page_words];
    if (cell.split == 0 && offset % word_bytes == 0 && end - offset >= word_bytes) {
      if (visit(cell, offset)) return;
      offset += word_bytes;
      continue;
    }
    if (cell.split == 0) {
      split_words_.push_back({cell, cell, cell, cell});
      cell.split = static_cast<u32>(split_words_.size());
    }
    if (visit(split_words_[cell.split - 1][offset % word_bytes], offset)) return;
    ++offset;
  }
}

[[gnu::always_inline]] inline Hazard Shadow::check_cell(Cell& cell, const Visit& visit,
                                                        Mask lanes) {
  if (visit.reads && cell.last_writer() < visit.first_valid) return Hazard::unwritten;
  const int rival_kinds = visit.strong ? 1 : 2;
  for (int kind = 0; kind < rival_kinds; ++kind) {
    if (!comes_before(cell.writes[kind], visit, lanes)) return Hazard::races_with_write;
    if (visit.writes && !comes_before(cell.reads[kind], visit, lanes))
      return Hazard::races_with_read;
  }
  record((visit.writes ? cell.writes : cell.reads)[visit.strong], visit, lanes);
  return Hazard::none;
}

Hazard Shadow::check(u64 offset, u64 bytes, const Visit& visit, Mask lanes) {
  Hazard hazard = Hazard::none;
  for_cells(offset, bytes, [&](Cell& cell, u64) {
    hazard = check_cell(cell, visit, lanes);
    return hazard != Hazard::none;
  });
  return hazard;
}

template <class Visitor>
void Shadow::for_pages(u64 offset, u64 bytes, Visitor visit) {
  constexpr u64 page_bytes = page_words * word_bytes;
  for (const u64 end = offset + bytes; offset < end;) {
    const u64 page = offset / page_bytes;
    const u64 part = std::min(end, (page + 1) * page_bytes) - offset;
    const bool has_cells = page < pages_.size() && pages_[page];
    visit(offset, part, part == page_bytes && !has_cells ? std::optional(page) : std::nullopt);
    offset += part;
  }
}

void Shadow::note_host_write(u64 offset, u64 bytes) {
  for_pages(offset, bytes, [this](u64 start, u64 part, std::optional<u64> unused_page) {
    if (unused_page) {
      written_by_host_.insert(*unused_page);
      return;
    }
    for_cells(start, part, [](Cell& cell, u64) {
      cell.writes[0] = {.block = Access::host};
      return false;
    });
  });
}

std::optional<u64> Shadow::first_unwritten(u64 offset, u64 bytes) {
  std::optional<u64> first;
  for_pages(offset, bytes, [&](u64 start, u64 part, std::optional<u64> unused_page) {
    if (first || (unused_page && written_by_host_.contains(*unused_page))) return;
    for_cells(start, part, [&](const Cell& cell, u64 at) {
      if (cell.last_writer() == Access::nobody) first = at;
      return first.has_value();
    });
  });
  return first;
}

}  // namespace ptxsim
