// Warps, barriers, atomics, variables, and the order of work in streams.
#include "support.cuh"

constexpr unsigned everyone = ~0U;

__constant__ int weights[4];
__device__ int primes[] = {2, 3, 5, 7};
__device__ unsigned long long total;
__device__ int failures;

__device__ void expect(bool condition) {
  if (!condition) atomicAdd(&failures, 1);
}

__global__ void shuffle_sum() {
  unsigned long long value = (blockIdx.x * blockDim.x + threadIdx.x) * weights[1] * primes[2];
  for (int step = 16; step > 0; step /= 2) value += __shfl_down_sync(everyone, value, step);
  if (threadIdx.x % 32 == 0) atomicAdd(&total, value);
}

__global__ void exchanges() {
  const unsigned lane = threadIdx.x % 32;
  expect(__shfl_xor_sync(everyone, lane, 5) == (lane ^ 5));
  expect(__shfl_up_sync(everyone, lane, 3, 8) == (lane % 8 < 3 ? lane : lane - 3));
  expect(__shfl_sync(everyone, lane, 2, 4) == lane / 4 * 4 + 2);
  expect(__ballot_sync(everyone, lane % 4 == 1) == 0x22222222);
  expect(__any_sync(everyone, lane == 7) && !__all_sync(everyone, lane != 7));
  const unsigned peers = __match_any_sync(everyone, lane % 2);
  expect(peers == 0x55555555U << lane % 2);
  expect(__ballot_sync(peers, 1) == peers);
#if __CUDA_ARCH__ >= 800
  expect(__reduce_add_sync(peers, lane) == 240 + 16 * (lane % 2));
  expect(__reduce_min_sync(everyone, 5 - static_cast<int>(lane)) == -26);
#endif
  expect(__syncthreads_count(threadIdx.x % 3 == 0) == 32);
  expect(__syncthreads_or(threadIdx.x == 95) && !__syncthreads_and(threadIdx.x != 95));
}

/// Lanes of one warp wait for each other, and so do warps.
__global__ void waits() {
  __shared__ int lock;
  __shared__ volatile int counter, turn;
  if (threadIdx.x == 0) lock = 0, counter = 0, turn = blockDim.x - 1;
  __syncthreads();
  while (atomicCAS(&lock, 0, 1) != 0) {
  }
  counter = counter + 1;
  __threadfence_block();
  atomicExch(&lock, 0);
  while (turn != static_cast<int>(threadIdx.x)) {
  }
  turn = threadIdx.x - 1;
  __syncthreads();
  expect(counter == static_cast<int>(blockDim.x));
}

__global__ void atomics(int* out) {
  const int value = static_cast<int>(threadIdx.x + threadIdx.y * blockDim.x + blockIdx.z * 20) - 10;
  atomicMin(out, value);
  atomicMax(out + 1, value);
  atomicOr(out + 2, 1 << (value & 7));
  atomicInc(reinterpret_cast<unsigned*>(out + 3), 6);
}

__global__ void add_one(int* value) {
  ++*value;
}

TEST(Threads, DoQueuedWorkOnlyWhenItIsWaitedFor) {
  int* pinned = nullptr;
  cudaStream_t stream, other;
  cudaEvent_t event;
  OK(cudaMallocHost(&pinned, sizeof(int)));
  OK(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
  OK(cudaStreamCreateWithFlags(&other, cudaStreamNonBlocking));
  OK(cudaEventCreate(&event));
  int* value = upload(std::vector<int>{0});
  cudaGraph_t graph;
  cudaGraphExec_t twice;
  OK(cudaStreamBeginCapture(stream, cudaStreamCaptureModeGlobal));
  for (int turn = 0; turn < 2; ++turn) add_one<<<1, 1, 0, stream>>>(value);
  OK(cudaStreamEndCapture(stream, &graph));
  OK(cudaGraphInstantiate(&twice, graph));
  for (int turn = 0; turn < 3; ++turn) OK(cudaGraphLaunch(twice, stream));
  OK(cudaEventRecord(event, stream));
  OK(cudaStreamWaitEvent(other, event));
  *pinned = -1;
  OK(cudaMemcpyAsync(pinned, value, sizeof(int), cudaMemcpyDeviceToHost, other));
  EXPECT_TRUE(*pinned == -1);
  OK(cudaStreamSynchronize(other));
  EXPECT_TRUE(*pinned == 6);
}

TEST(Threads, ShareVariables) {
  const int values[] = {0, 3, 0, 0};
  OK(cudaMemcpyToSymbol(weights, values, sizeof values));
  shuffle_sum<<<10, 128>>>();
  unsigned long long sum = 0;
  OK(cudaMemcpyFromSymbol(&sum, total, sizeof sum));
  EXPECT_TRUE(sum == 15ULL * 1280 * 1279 / 2);
}

TEST(Threads, ExchangeAndWait) {
  exchanges<<<2, 96>>>();
  waits<<<2, 70>>>();
  int failed = -1;
  OK(cudaMemcpyFromSymbol(&failed, failures, sizeof failed));
  EXPECT_TRUE(failed == 0);
}

TEST(Threads, AddAtomically) {
  int* out = upload(std::vector<int>(4));
  atomics<<<dim3(1, 1, 2), dim3(4, 5)>>>(out);
  EXPECT_TRUE((download(out, 4) == std::vector<int>{-10, 29, 255, 40 % 7}));
}
