// Allocation, and garbage.
#include "interpreter/memory.h"

#include <algorithm>
#include <cstring>

#include "interpreter/statistics.h"

namespace ptxsim {

void fill_with_garbage(void* memory, std::size_t bytes) {
  static u64 state = setting("PTXSIM_SEED", 0);
  for (std::size_t at = 0; at < bytes; at += sizeof state) {
    state += 0x9E3779B97F4A7C15;
    const u64 word = (state ^ (state >> 31)) * 0xD6E8FEB86659FD93;
    std::memcpy(static_cast<u8*>(memory) + at, &word, std::min(sizeof word, bytes - at));
  }
}

Allocation& Memory::allocate(u64 bytes, int device) {
  // As much alignment as CUDA promises, and no more.
  constexpr u64 alignment = 256;
  auto* data = static_cast<u8*>(std::aligned_alloc(alignment, round_up(bytes + 1, alignment)));
  if (data == nullptr) throw Unsupported("an allocation that the host has no room for");
  fill_with_garbage(data, bytes);
  const bool on_host = device == Allocation::host;
  const u64 address = on_host ? reinterpret_cast<u64>(data)
                              : (device_window << window_shift) + (slots_.size() << slot_shift) +
                                    (u64{1} << (slot_shift - 2)) + alignment;
  Allocation& allocation = on_host ? pinned_[address] : *slots_.emplace_back(new Allocation);
  allocation.address = address;
  allocation.bytes = bytes;
  allocation.device = device;
  allocation.data.reset(data);
  if (statistics().enabled()) {
    for (auto& sectors : allocation.last_request) sectors.resize(bytes / sector_bytes + 1);
  }
  used_[device] += bytes;
  return allocation;
}

void Memory::release(Allocation& allocation) {
  used_[allocation.device] -= allocation.bytes;
  allocation.data.reset();
  allocation.shadow = {};
  for (auto& sectors : allocation.last_request) sectors = std::vector<u64>();
  if (allocation.device == Allocation::host) pinned_.erase(u64{allocation.address});
}

Allocation* Memory::pinned_near(u64 address) {
  auto after = pinned_.upper_bound(address);
  if (after == pinned_.begin()) return nullptr;
  Allocation& allocation = (--after)->second;
  return allocation.holds(address, 1) ? &allocation : nullptr;
}

std::string Memory::describe(u64 address) {
  const Allocation* allocation = near(address);
  if (allocation == nullptr) return "an address that is in no allocation";
  return "offset " + std::to_string(static_cast<s64>(address - allocation->address)) + " of " +
         (allocation->data ? "" : "freed ") + (allocation->read_only ? "constant " : "") +
         "memory of " + std::to_string(allocation->bytes) + " bytes on " +
         (allocation->device == Allocation::host ? "the host"
                                                 : "device " + std::to_string(allocation->device));
}

}  // namespace ptxsim
