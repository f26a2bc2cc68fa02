// Registration, and loading onto a device.
#include "runtime/kernels.h"

#include <cxxabi.h>

#include <cstring>
#include <sstream>

namespace ptxsim {
namespace {

struct Registered {
  Binary* binary;
  std::string name;
  std::map<int, Kernel> loaded{};
};

/// Kernels and variables, by their addresses on the host.
std::map<const void*, Registered>& registry() {
  static auto* const all = new std::map<const void*, Registered>;
  return *all;
}

void initialize(const Variable& variable, u8* data, const std::map<Word, u64>& addresses) {
  std::memset(data, 0, variable.bytes);
  for (const Words item : split_list(variable.initializer)) {
    std::optional<u64> value = parse_number(item);
    const Word name = item.size() == 4 && item[0] == "generic" ? item[2]
                      : item.size() == 1                       ? item[0]
                                                               : "";
    if (addresses.contains(name)) value = addresses.at(name);
    if (!value) throw Unsupported("the initializer of " + std::string(variable.name));
    std::memcpy(data, &*value, variable.type.bits / 8);
    data += variable.type.bits / 8;
  }
}

const std::map<Word, u64>& load(Binary& binary) {
  Runtime& state = runtime();
  state.require_healthy(current_device);
  if (!binary.code) {
    binary.code = read_fatbin(binary.wrapper, state.hardware.architecture);
    binary.module = parse_module(binary.code->ptx);
  }
  require(binary.code->architecture > 0, cudaErrorNoKernelImageForDevice,
          "there is no PTX for this device, and native code is not simulated");
  const auto [entry, is_new] = binary.addresses.try_emplace(current_device);
  for (const Variable& variable : binary.module.variables) {
    if (!is_new || variable.space == ".shared") continue;
    Allocation& allocation = state.memory.allocate(variable.bytes, current_device);
    allocation.read_only = variable.space == ".const";
    allocation.shadow.note_host_write(0, variable.bytes);
    entry->second[variable.name] = allocation.address;
    initialize(variable, allocation.data.get(), entry->second);
  }
  return entry->second;
}

/// Without namespaces and parameters, and without template arguments if they are long.
std::string short_name(const std::string& mangled) {
  char* demangled = abi::__cxa_demangle(mangled.c_str(), nullptr, nullptr, nullptr);
  std::string name = demangled != nullptr ? demangled : mangled;
  std::free(demangled);
  const std::string anonymous = "(anonymous namespace)";
  for (std::size_t at; (at = name.find(anonymous)) != name.npos;) name.erase(at, anonymous.size());
  const std::size_t end = std::min(name.find_first_of("<("), name.size());
  const std::size_t start = name.find_last_of(": ", end) + 1;
  const std::size_t with_arguments = std::min(name.find('(', end), name.size());
  const bool brief = with_arguments - end <= 48 && name[with_arguments - 1] == '>';
  return name.substr(start, (brief ? with_arguments : end) - start);
}

}  // namespace

int Kernel::most_threads() const {
  // Each quarter of a multiprocessor has its own registers.
  const u64 warps = Hardware::registers / 4 / block_registers(warp_size) * 4;
  return static_cast<int>(std::min(function->most_threads, warps * warp_size));
}

std::string Kernel::ptx_line(int line) const {
  std::istringstream text(binary->code->ptx);
  std::string found;
  while (line-- > 0) std::getline(text, found);
  return found;
}

Kernel& kernel_of(const void* function) {
  require(registry().contains(function), cudaErrorInvalidDeviceFunction, "not a kernel");
  auto& [binary, name, loaded] = registry().at(function);
  const auto& addresses = load(*binary);
  if (loaded.contains(current_device)) return loaded.at(current_device);
  require(binary->module.functions.contains(name), cudaErrorInvalidDeviceFunction, "not a kernel");
  const Function& source = binary->module.functions.at(name);
  const auto& counts = binary->code->registers;
  try {
    Program program = decode(binary->module, source, addresses);
    const int room = Hardware::shared_by_default - static_cast<int>(program.shared_bytes);
    return loaded[current_device] = {short_name(name),
                                     binary,
                                     &source,
                                     std::move(program),
                                     counts.contains(name) ? counts.at(name) : 32,
                                     room};
  } catch (const Unsupported& error) {
    throw Unsupported(error.what() + ("\n  in kernel " + short_name(name)));
  }
}

std::vector<KernelName> kernels_in_ptx() {
  std::vector<KernelName> kernels;
  api(__func__, [&kernels](Runtime&) {
    std::map<Binary*, std::map<Word, const void*>> entries;
    for (const auto& [address, registered] : registry())
      entries[registered.binary][registered.name] = address;
    for (auto& [binary, by_symbol] : entries) {
      load(*binary);
      for (const auto& [symbol, function] : binary->module.functions) {
        if (!function.is_kernel) continue;
        kernels.push_back(
            {std::string(symbol), short_name(std::string(symbol)), by_symbol[symbol]});
      }
    }
  });
  return kernels;
}

Allocation& variable_of(const void* symbol) {
  require(registry().contains(symbol), cudaErrorInvalidSymbol, "not a device variable");
  const Registered& variable = registry().at(symbol);
  const auto& addresses = load(*variable.binary);
  require(addresses.contains(variable.name), cudaErrorInvalidSymbol, "not a device variable");
  return *runtime().memory.near(addresses.at(variable.name));
}

}  // namespace ptxsim

using namespace ptxsim;

// nvcc's generated code calls these. They are declared in the toolkit's crt/host_runtime.h.
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  return reinterpret_cast<void**>(new Binary{wrapper});
}

void __cudaRegisterFatBinaryEnd(void** /*binary*/) {}

void __cudaUnregisterFatBinary(void** /*binary*/) {}

char __cudaInitModule(void** /*binary*/) {
  return 1;
}

void __cudaRegisterFunction(void** binary, const char* function, char*, const char* name, int,
                            uint3*, uint3*, dim3*, dim3*, int*) {
  registry().try_emplace(function, Registered{reinterpret_cast<Binary*>(binary), name});
}

void __cudaRegisterVar(void** binary, char* variable, char*, const char* name, int, size_t, int,
                       int) {
  registry().try_emplace(variable, Registered{reinterpret_cast<Binary*>(binary), name});
}
}
