// Two accesses are ordered if one thread makes both, or if a launch, a barrier of their block or a
// __syncwarp of their two lanes lies between. Votes and shuffles order no memory, as in CUDA.
#include "interpreter/shadow.h"

#include <algorithm>

#include "interpreter/warp.h"

namespace ptxsim {
namespace {

bool comes_before(const Access& old, const Shadow::Visit& visit) {
  const Access& now = visit.access;
  if (old.block < visit.first_rival) return true;
  if (old.block != now.block || old.warp == Access::several_blocks) return false;
  if (old.barriers < now.barriers) return true;
  if (old.warp != now.warp) return false;
  if (old.warp_syncs < visit.order->last_whole_sync) return true;
  const auto& met = visit.order->last_shared_sync[std::countr_zero(now.lanes)];
  for (Mask others = old.lanes & ~now.lanes; others != 0; others &= others - 1) {
    if (met[std::countr_zero(others)] <= old.warp_syncs) return false;
  }
  return true;
}

/// Makes the record stand for the visit too. Whatever follows the visit then follows them all.
void record(Access& old, const Shadow::Visit& visit) {
  Access joined = visit.access;
  if (!comes_before(old, visit)) {
    joined.lanes |= old.lanes;
    if (old.warp != joined.warp) joined.warp = Access::several_warps;
    if (old.block != joined.block || old.warp == Access::several_blocks)
      joined.warp = Access::several_blocks;
  }
  old = joined;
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

std::string Hazard::describe() const {
  if (kind == unwritten) return "which nothing has written";
  return std::string("which races with ") + (kind == races_with_write ? "a write" : "a read") +
         " by another thread (the last at PTX line " + std::to_string(other.line) + ")";
}

template <class Visitor>
void Shadow::for_cells(u64 offset, u64 bytes, Visitor visit) {
  for (const u64 end = offset + bytes; offset < end;) {
    const u64 word = offset / word_bytes;
    if (word / page_words >= pages_.size()) pages_.resize(word / page_words + 1);
    auto& page = pages_[word / page_words];
    if (!page) page = std::make_unique<std::array<Cell, page_words>>();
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

std::optional<Hazard> Shadow::check_cell(Cell& cell, const Visit& visit) {
  if (visit.reads && cell.last_writer() < visit.first_valid) return Hazard{Hazard::unwritten, {}};
  const int rival_kinds = visit.strong ? 1 : 2;
  for (int kind = 0; kind < rival_kinds; ++kind) {
    if (!comes_before(cell.writes[kind], visit))
      return Hazard{Hazard::races_with_write, cell.writes[kind]};
    if (visit.writes && !comes_before(cell.reads[kind], visit))
      return Hazard{Hazard::races_with_read, cell.reads[kind]};
  }
  record((visit.writes ? cell.writes : cell.reads)[visit.strong], visit);
  return std::nullopt;
}

std::optional<Hazard> Shadow::check(u64 offset, u64 bytes, const Visit& visit) {
  std::optional<Hazard> hazard;
  for_cells(offset, bytes, [&](Cell& cell, u64) {
    const std::optional<Hazard> found = check_cell(cell, visit);
    if (found) hazard = found;
    return found.has_value();
  });
  return hazard;
}

void Shadow::note_host_write(u64 offset, u64 bytes) {
  for_cells(offset, bytes, [](Cell& cell, u64) {
    cell.writes[0] = {.block = Access::host};
    return false;
  });
}

std::optional<u64> Shadow::first_unwritten(u64 offset, u64 bytes) {
  std::optional<u64> first;
  for_cells(offset, bytes, [&](const Cell& cell, u64 at) {
    if (cell.last_writer() == Access::nobody) first = at;
    return first.has_value();
  });
  return first;
}

}  // namespace ptxsim
