// SHA-256, as FIPS 180-4 defines it. The wheel and the bundle may load no library that has it.
#pragma once

#include <array>
#include <cstdint>
#include <ostream>
#include <streambuf>
#include <string>

namespace burstcode {

/// Passes its bytes on to another stream, whose exceptions it lets through, and hashes them.
class Sha256Output : private std::streambuf, public std::ostream {
 public:
  explicit Sha256Output(std::ostream& target);

  /// In hexadecimal, as sha256sum prints it. Nothing may be written afterwards.
  std::string finish();

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override;
  std::streambuf::int_type overflow(std::streambuf::int_type byte) override;
  int sync() override { return target_.flush() ? 0 : -1; }
  void add(unsigned char byte);

  std::ostream& target_;
  std::array<std::uint32_t, 8> state_{};
  std::array<std::uint32_t, 64> words_{};  ///< The first 16 are the block that is being filled.
  std::uint64_t size_ = 0;
};

}  // namespace burstcode
