// Asks what a standard polynomial corrects, designs a shorter one, and corrects a burst with it.
#include <burstcode/burstcode.h>

#include <cstdint>
#include <iostream>
#include <vector>

int main() try {
  const burstcode::Polynomial crc = burstcode::read_polynomial("CRC-32").generator;
  const burstcode::CheckReport report = burstcode::check(crc, 4096 + 32);
  std::cout << "On 512 bytes, CRC-32 corrects bursts of " << report.burst << " bits.\n";

  burstcode::DesignQuery query;
  query.data_bits = 4096;
  query.burst = 6;
  const burstcode::Code code = burstcode::design(query).code.value();
  std::cout << "Bursts of 6 need " << code.check_bits()
            << " check bits: " << burstcode::to_hex(code.generator) << '\n';

  const burstcode::Codec codec(code);
  std::vector<std::uint8_t> sent(codec.word_bytes());
  codec.encode(std::vector<std::uint8_t>(512, 0x5A), sent);
  std::vector<std::uint8_t> received = sent;
  received[100] ^= 0b0010'1101;
  std::cout << codec.decode(received).exponents.size() << " wrong bits were corrected.\n";
  return received == sent ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
