// The very source that nvcc compiles, here with the emulator's platform header.
#include "cuda_filter.cu"
