// The Highway targets that are built. Include it before any other Highway header.
#pragma once

#include <hwy/detect_compiler_arch.h>

// Only those that the tests cover. The stages also need vectors of a known size.
#if HWY_ARCH_X86
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_DISABLED_TARGETS (~(HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif
#define HWY_COMPILE_ALL_ATTAINABLE
