// Memory for whole vectors. Highway's own allocator is in its compiled library, which the wheel
// cannot carry: see usable_targets() in lattice_filter.cpp.
#pragma once

#include <cstddef>
#include <memory>
#include <new>

namespace burstcode {

inline constexpr std::align_val_t vector_alignment{128};

struct AlignedDelete {
  void operator()(void* memory) const { operator delete[](memory, vector_alignment); }
};

template <class Number>
using AlignedArray = std::unique_ptr<Number[], AlignedDelete>;

template <class Number>
AlignedArray<Number> aligned_zeros(std::size_t size) {
  return AlignedArray<Number>(new (vector_alignment) Number[size]());
}

}  // namespace burstcode
