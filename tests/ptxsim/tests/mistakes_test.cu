// Each mistake is made in a process of its own, and must give its report and its error.
#include <cassert>
#include <string>

#include "support.cuh"

__global__ void write_at(char* memory, int offset) {
  *reinterpret_cast<int*>(memory + offset) = 1;
}

__global__ void copy_shared(char* memory, int offset) {
  extern __shared__ int words[];
  *reinterpret_cast<int*>(memory) = words[offset];
}

__global__ void half_waits(char* memory) {
  if (threadIdx.x < 16) *memory = static_cast<char>(__ballot_sync(~0U, *memory));
  __syncthreads();
}

__global__ void spins(volatile char* memory) {
  while (*memory == 0) {
  }
}

__global__ void asserts(int value) {
  assert(value == 0);
}

__global__ void takes_a_sine(float* value) {
  *value = __sinf(*value);
}

/// Its counts are known: 2 warps, and every other word of 512 bytes.
__global__ void strides(int* words) {
  words[2 * threadIdx.x] = 1;
}

/// Prints the error that CUDA's interface then gives, and exits.
[[noreturn]] void make(const std::string& mistake) {
  int on_host = 0;
  char* memory = upload(std::vector<char>(1000));
  cudaStream_t stream;
  OK(cudaStreamCreate(&stream));
  if (mistake == "freed") OK(cudaFree(memory));
  if (mistake.starts_with("other")) OK(cudaSetDevice(1));

  if (mistake == "none") write_at<<<1, 1>>>(memory, 996);
  if (mistake == "past") write_at<<<1, 1>>>(memory, 1000);
  if (mistake == "before") write_at<<<1, 1>>>(memory, -4);
  if (mistake == "misaligned") write_at<<<1, 1>>>(memory, 2);
  if (mistake == "freed" || mistake == "other-memory") write_at<<<1, 1>>>(memory, 0);
  if (mistake == "other-stream") write_at<<<1, 1, 0, stream>>>(memory, 0);
  if (mistake == "host-pointer") write_at<<<1, 1>>>(reinterpret_cast<char*>(&on_host), 0);
  if (mistake == "big-block") write_at<<<1, 1025>>>(memory, 0);
  if (mistake == "empty-grid") write_at<<<0, 1>>>(memory, 0);
  if (mistake == "shared") copy_shared<<<1, 1, 64>>>(memory, 16);
  if (mistake == "no-opt-in") copy_shared<<<1, 1, 49 << 10>>>(memory, 0);
  if (mistake == "deadlock") half_waits<<<1, 32>>>(memory);
  if (mistake == "endless") spins<<<1, 1>>>(memory);
  if (mistake == "assert") asserts<<<1, 1>>>(1);
  if (mistake == "unknown") takes_a_sine<<<1, 1>>>(reinterpret_cast<float*>(memory));
  if (mistake == "long-copy")
    cudaMemcpy(memory, std::vector<char>(1001).data(), 1001, cudaMemcpyHostToDevice);
  if (mistake == "host-read") std::exit(*static_cast<volatile char*>(memory));
  if (mistake == "counts") strides<<<1, 64>>>(reinterpret_cast<int*>(memory));
  if (mistake == "fresh") {
    int* fresh = nullptr;
    OK(cudaMallocHost(&fresh, sizeof(int)));
    if (*fresh == 0) std::exit(1);
  }
  cudaDeviceSynchronize();
  std::fprintf(stderr, "%s\n", cudaGetErrorName(cudaGetLastError()));
  std::exit(0);
}

class Mistakes : public testing::Test {
 protected:
  void SetUp() override {
    // This style starts the program afresh, and so the simulator reads these.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    setenv("PTXSIM_DEVICES", "2", 1);
    setenv("PTXSIM_WATCHDOG", "1e6", 1);
  }

  void TearDown() override {
    for (const char* name : {"PTXSIM_DEVICES", "PTXSIM_WATCHDOG", "PTXSIM_STATS"}) unsetenv(name);
  }
};

TEST_F(Mistakes, GiveTheErrorOfADevice) {
  const std::pair<const char*, const char*> reports[] = {
      {"none", "^cudaSuccess"},
      {"fresh", "^cudaSuccess"},
      {"past",
       "write_at.*offset 1000 of memory of 1000 bytes.*PTX line "
       "[0-9]+:.*st.global.*IllegalAddress"},
      {"before", "offset -4 .*IllegalAddress"},
      {"misaligned", "MisalignedAddress"},
      {"freed", "freed memory.*IllegalAddress"},
      {"other-memory", "on device 1: .*on device 0.*IllegalAddress"},
      {"other-stream", "InvalidResourceHandle"},
      {"host-pointer", "no allocation.*IllegalAddress"},
      {"big-block", "InvalidConfiguration"},
      {"empty-grid", "InvalidConfiguration"},
      {"shared", "offset 64 of shared memory.*IllegalAddress"},
      {"no-opt-in", "dynamic shared.*InvalidValue"},
      {"deadlock", "never arrive.*LaunchTimeout"},
      {"endless", "WATCHDOG.*LaunchTimeout"},
      {"assert", "assert.*LaunchFailure"},
      {"long-copy", "1001 bytes.*InvalidValue"}};
  for (const auto& [mistake, report] : reports)
    EXPECT_EXIT(make(mistake), testing::ExitedWithCode(0), report) << mistake;
}

TEST_F(Mistakes, OfTheSimulatorEndTheProgram) {
  EXPECT_EXIT(make("unknown"), testing::ExitedWithCode(70), "not supported.*sin.approx");
}

TEST_F(Mistakes, OfTheHostAreSignals) {
  EXPECT_EXIT(
      make("host-read"), [](int status) { return WIFSIGNALED(status); }, "");
}

TEST_F(Mistakes, AreNotInTheCounts) {
  setenv("PTXSIM_STATS", "1", 1);
  EXPECT_EXIT(make("counts"), testing::ExitedWithCode(0),
              " 1 +[0-9]+ +32.0 +0 +256 +0 +16 +0  strides");
}
