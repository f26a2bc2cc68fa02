#include "common/system/sha256.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

namespace burstcode {
namespace {

/// The standard's constants: the first 32 bits of the fraction of a root of each prime.
template <std::size_t count>
std::array<std::uint32_t, count> roots_of_primes(double power) {
  std::array<std::uint32_t, count> fractions{};
  std::vector<int> primes;
  for (int number = 2; primes.size() < count; ++number) {
    if (std::ranges::any_of(primes, [number](int prime) { return number % prime == 0; })) continue;
    fractions[primes.size()] =
        static_cast<std::uint32_t>(std::ldexp(std::fmod(std::pow(number, power), 1), 32));
    primes.push_back(number);
  }
  return fractions;
}

}  // namespace

Sha256Output::Sha256Output(std::ostream& target)
    : std::ostream(this), target_(target), state_(roots_of_primes<8>(1.0 / 2)) {
  exceptions(target.exceptions());
}

std::streamsize Sha256Output::xsputn(const char* bytes, std::streamsize count) {
  for (std::streamsize at = 0; at < count; ++at) add(bytes[at]);
  return target_.write(bytes, count) ? count : 0;
}

std::streambuf::int_type Sha256Output::overflow(std::streambuf::int_type byte) {
  const auto letter = static_cast<char>(byte);
  return xsputn(&letter, 1) == 1 ? byte : std::streambuf::traits_type::eof();
}

void Sha256Output::add(unsigned char byte) {
  std::uint32_t& word = words_[size_ % 64 / 4];
  word = word << 8 | byte;
  if (++size_ % 64 != 0) return;
  static const auto constants = roots_of_primes<64>(1.0 / 3);
  using std::rotr;
  for (int at = 16; at < 64; ++at) {
    const std::uint32_t early = words_[at - 15];
    const std::uint32_t late = words_[at - 2];
    words_[at] = words_[at - 16] + (rotr(early, 7) ^ rotr(early, 18) ^ early >> 3) +
                 words_[at - 7] + (rotr(late, 17) ^ rotr(late, 19) ^ late >> 10);
  }
  std::array<std::uint32_t, 8> working = state_;
  for (int at = 0; at < 64; ++at) {
    const auto [a, b, c, d, e, f, g, h] = working;
    const std::uint32_t first = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) +
                                ((e & f) ^ (~e & g)) + constants[at] + words_[at];
    const std::uint32_t second =
        (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    working = {first + second, a, b, c, d + first, e, f, g};
  }
  for (int at = 0; at < 8; ++at) state_[at] += working[at];
}

std::string Sha256Output::finish() {
  const std::uint64_t bits = 8 * size_;
  add(0x80);
  while (size_ % 64 != 56) add(0);
  for (int shift = 56; shift >= 0; shift -= 8) add(static_cast<unsigned char>(bits >> shift));
  return fmt::format("{:08x}", fmt::join(state_, ""));
}

}  // namespace burstcode
