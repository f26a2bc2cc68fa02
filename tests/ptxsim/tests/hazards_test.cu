// Races and reads of unwritten memory. Each is planted, and is then mended by the one line that it
// lacks, so that the detector is seen both to speak and to keep quiet.
#include <functional>

#include "ptxsim.h"
#include "support.cuh"

namespace {

enum class Wait { none, vote, own_half, warp, block };

__device__ void wait(Wait kind) {
  if (kind == Wait::vote) static_cast<void>(__any_sync(~0U, 1));
  if (kind == Wait::own_half) __syncwarp(threadIdx.x % 32 < 16 ? 0xFFFF : 0xFFFF0000);
  if (kind == Wait::warp) __syncwarp();
  if (kind == Wait::block) __syncthreads();
}

enum class Order { read_after_write, write_after_read, write_after_write };

/// Each thread touches its own item, and then that of the thread `partner` away.
template <class Item>
__global__ void swap_shared(int* out, Order order, unsigned partner, Wait between) {
  __shared__ Item items[64];
  items[threadIdx.x] = 1;
  __syncthreads();
  if (order == Order::write_after_read) {
    out[threadIdx.x] = static_cast<unsigned char>(items[threadIdx.x]);
  } else {
    items[threadIdx.x] = 2;
  }
  wait(between);
  if (order == Order::read_after_write) {
    out[threadIdx.x] = static_cast<unsigned char>(items[threadIdx.x ^ partner]);
  } else {
    items[threadIdx.x ^ partner] = 3;
  }
}

/// All threads read one word, and then the last of them writes it.
__global__ void overwrite_after_readers(int* words, Wait between) {
  words[1 + blockIdx.x * blockDim.x + threadIdx.x] = words[0];
  wait(between);
  if (blockIdx.x == gridDim.x - 1 && threadIdx.x == blockDim.x - 1) words[0] = 1;
}

__global__ void count_plainly(int* count) {
  ++*count;
}

__global__ void clear_and_count(int* count, Wait between) {
  if (threadIdx.x == 0) *count = 0;
  wait(between);
  atomicAdd(count, 1);
}

__global__ void read_shared(int* out, unsigned writing_blocks, int written_bytes) {
  extern __shared__ int words[];
  for (int byte = 0; blockIdx.x < writing_blocks && byte < written_bytes; ++byte)
    reinterpret_cast<volatile char*>(words)[byte] = 1;
  out[blockIdx.x] = *static_cast<volatile int*>(words);
}

class Hazards : public testing::Test {
 protected:
  void SetUp() override { words_ = upload(std::vector<int>(200)); }

  /// What the simulator prints about the work. It must also fail exactly if it prints.
  static std::string report_of(const std::function<void()>& work) {
    testing::internal::CaptureStderr();
    work();
    const bool failed = cudaDeviceSynchronize() != cudaSuccess;
    std::string report = testing::internal::GetCapturedStderr();
    EXPECT_EQ(failed, !report.empty()) << report;
    ptxsim::reset();
    return report;
  }

  static void expect_report(const char* phrase, const std::function<void()>& work) {
    const std::string report = report_of(work);
    EXPECT_NE(report.find(phrase), std::string::npos) << report;
  }

  int* words_ = nullptr;
};

TEST_F(Hazards, NeedTheWaitThatSpansBothThreads) {
  const std::pair<unsigned, Wait> least_waits[] = {
      {0, Wait::none}, {1, Wait::own_half}, {16, Wait::warp}, {32, Wait::block}};
  for (const auto kernel : {swap_shared<int>, swap_shared<char>, swap_shared<long long>}) {
    for (const Order order :
         {Order::read_after_write, Order::write_after_read, Order::write_after_write}) {
      for (const auto& [partner, least] : least_waits) {
        for (const Wait given : {Wait::none, Wait::vote, Wait::own_half, Wait::warp, Wait::block}) {
          const unsigned distance = partner;
          const std::string report =
              report_of([&] { kernel<<<1, 64>>>(words_, order, distance, given); });
          EXPECT_EQ(report.find("of shared memory, which races") != std::string::npos,
                    given < least)
              << "partner " << partner << ", wait " << static_cast<int>(given) << ": " << report;
        }
      }
    }
  }
}

TEST_F(Hazards, AreFoundWithAnyOfManyReaders) {
  const auto run = [this](int blocks, int threads, Wait between) {
    return [=, this] { overwrite_after_readers<<<blocks, threads>>>(words_, between); };
  };
  EXPECT_EQ(report_of(run(1, 32, Wait::warp)), "");
  EXPECT_EQ(report_of(run(1, 64, Wait::block)), "");
  expect_report("races with a read", run(1, 32, Wait::own_half));
  expect_report("races with", run(1, 64, Wait::warp));
  expect_report("races with", run(2, 64, Wait::block));
}

TEST_F(Hazards, BetweenBlocksEndWithTheLaunch) {
  expect_report("races with a write", [this] { count_plainly<<<2, 1>>>(words_); });
  EXPECT_EQ(report_of([this] {
              for (int launch = 0; launch < 2; ++launch) count_plainly<<<1, 1>>>(words_);
            }),
            "");
}

TEST_F(Hazards, SpareAtomicsOnlyAmongThemselves) {
  expect_report("races with", [this] { clear_and_count<<<1, 32>>>(words_, Wait::none); });
  EXPECT_EQ(report_of([this] { clear_and_count<<<1, 64>>>(words_, Wait::block); }), "");
}

TEST_F(Hazards, IncludeSharedMemoryThatThisBlockHasNotWritten) {
  const auto run = [this](unsigned writing_blocks, int written_bytes) {
    return [=, this] { read_shared<<<2, 1, 4>>>(words_, writing_blocks, written_bytes); };
  };
  EXPECT_EQ(report_of(run(2, 4)), "");
  expect_report("of shared memory, which nothing has written", run(2, 3));
  expect_report("nothing has written, in thread (0,0,0) of block (1,0,0)", run(1, 4));
}

TEST_F(Hazards, IncludeGlobalMemoryThatNothingHasWritten) {
  int* fresh = nullptr;
  OK(cudaMalloc(&fresh, 2 * sizeof(int)));
  OK(cudaMemset(fresh, 0, sizeof(int) + 1));
  EXPECT_EQ(report_of([&] { count_plainly<<<1, 1>>>(fresh); }), "");
  expect_report("offset 4 of memory of 8 bytes on device 0, which nothing has written",
                [&] { count_plainly<<<1, 1>>>(fresh + 1); });

  const auto copy = [&](std::size_t bytes) {
    return [=] {
      int on_host[2];
      cudaMemcpy(on_host, fresh, bytes, cudaMemcpyDeviceToHost);
    };
  };
  EXPECT_EQ(report_of(copy(5)), "");
  expect_report("a copy reads offset 5", copy(6));
}

}  // namespace
