// Logic, shifts and bit fields.
#include <algorithm>

#include "interpreter/decoder.h"

namespace ptxsim {
namespace {

template <class T>
constexpr u32 width = 8 * sizeof(T);

// A count past the width shifts everything out.
template <class T>
T shift_left(T value, u32 count) {
  const Lane<T> places = count;
  return (value << (places % width<T>)) & (0 - Lane<T>{places < width<T>});
}

template <class T>
T shift_right(T value, u32 count) {
  const Lane<T> places = count;
  if (std::is_signed_v<T>) return value >> std::min<Lane<T>>(places, width<T> - 1);
  return (value >> (places % width<T>)) & (0 - Lane<T>{places < width<T>});
}

template <class T>
T reverse(T value) {
  u64 bits = __builtin_bswap64(value);
  bits = ((bits & 0x0F0F0F0F0F0F0F0F) << 4) | ((bits >> 4) & 0x0F0F0F0F0F0F0F0F);
  bits = ((bits & 0x3333333333333333) << 2) | ((bits >> 2) & 0x3333333333333333);
  bits = ((bits & 0x5555555555555555) << 1) | ((bits >> 1) & 0x5555555555555555);
  return static_cast<T>(bits >> (64 - width<T>));
}

template <class T>
T extract(T value, u32 start, u32 length) {
  start &= 255;
  length &= 255;
  if (length == 0) return 0;
  const Type field{type_of<T>().kind, static_cast<int>(std::min(length, width<T>))};
  return static_cast<T>(extend(shift_right(value, start), field));
}

template <class T>
T insert(T field, T value, u32 start, u32 length) {
  const T place = shift_left(static_cast<T>(low_bits(length & 255)), start & 255);
  return (value & ~place) | (shift_left(field, start & 255) & place);
}

/// The highest bit that is not a sign bit, or all ones.
template <class T>
u32 highest(T value) {
  if constexpr (std::is_signed_v<T>) value = value < 0 ? ~value : value;
  return std::bit_width(static_cast<std::make_unsigned_t<T>>(value)) - 1U;
}

u32 permute(u32 low, u32 high, u32 selectors) {
  const u64 bytes = (u64{high} << 32) | low;
  u32 result = 0;
  for (int place = 0; place < 4; ++place, selectors >>= 4) {
    const u32 byte = (bytes >> (8 * (selectors & 7))) & 255;
    result |= ((selectors & 8) != 0 ? (byte >> 7) * 255 : byte) << (8 * place);
  }
  return result;
}

// The kernels run this most of all. It is inlined and unrolled so that the loop over lanes, which
// calls it, has no inner loop and can use vector instructions.
[[gnu::always_inline]] inline u32 look_up(u32 a, u32 b, u32 c, u32 table) {
  u32 result = 0;
#pragma GCC unroll 8
  for (int row = 0; row < 8; ++row)
    result |=
        (row & 4 ? a : ~a) & (row & 2 ? b : ~b) & (row & 1 ? c : ~c) & (0 - ((table >> row) & 1));
  return result;
}

u32 find_nth_set(u32 bits, u32 base, s32 offset) {
  if (base > 31) return ~0U;
  if (offset == 0) return ((bits >> base) & 1) != 0 ? base : ~0U;
  const int step = offset > 0 ? 1 : -1;
  for (u32 place = base; place < 32; place += step) {
    if (((bits >> place) & 1) != 0 && (offset -= step) == 0) return place;
  }
  return ~0U;
}

/// The count of a shf, bmsk or szext, after .wrap or .clamp.
Operand limited_count(Decoder& decoder, std::size_t index, bool clamps) {
  const Operand count = decoder.symbols.fresh(word_type);
  const auto operands = {count, decoder.operand(index, word_type)};
  if (clamps) decoder.apply([](u32 a) { return std::min(a, 32U); }, operands);
  if (!clamps) decoder.apply([](u32 a) { return a & 31; }, operands);
  return count;
}

void decode_with_limits(Decoder& decoder) {
  const Type type = decoder.take_type();
  const bool clamps = decoder.take_one({"wrap", "clamp"}) == 1;
  const Operand target = decoder.operand(0, word_type);
  const Operand count = limited_count(decoder, decoder.operand_count() - 1, clamps);
  if (decoder.name == "bmsk") {
    return decoder.apply([](u32 start, u32 length) { return insert(~0U, 0U, start, length); },
                         {target, limited_count(decoder, 1, clamps), count});
  }
  const Operand low = decoder.operand(1, word_type);
  if (decoder.name == "szext") {
    return with_integer(type, [&]<class T>(T) {
      decoder.apply([](T a, u32 length) { return extract(a, 0, length); }, {target, low, count});
    });
  }
  const auto operands = {target, low, decoder.operand(2, word_type), count};
  if (decoder.take_one({"l", "r"}) == 0) {
    decoder.apply([](u32 a, u32 b, u32 n) { return shift_left(b, n) | shift_right(a, 32 - n); },
                  operands);
  } else {
    decoder.apply([](u32 a, u32 b, u32 n) { return shift_right(a, n) | shift_left(b, 32 - n); },
                  operands);
  }
}

template <class T>
void decode_signless(Decoder& decoder) {
  const Word name = decoder.name;
  if (name == "and") return decoder.map([](T a, T b) -> T { return a & b; });
  if (name == "or") return decoder.map([](T a, T b) -> T { return a | b; });
  if (name == "xor") return decoder.map([](T a, T b) -> T { return a ^ b; });
  if (name == "not") return decoder.map([](T a) -> T { return ~a; });
  if (name == "cnot") return decoder.map([](T a) -> T { return a == 0; });
  if (name == "shl") return decoder.map([](T a, u32 n) { return shift_left(a, n); });
  if (name == "popc") return decoder.map([](T a) -> u32 { return std::popcount(a); });
  if (name == "clz") return decoder.map([](T a) -> u32 { return std::countl_zero(a); });
  if (name == "brev") return decoder.map([](T a) { return reverse(a); });
  if (name == "bfi") return decoder.map([](T a, T b, u32 c, u32 d) { return insert(a, b, c, d); });
  if (name == "prmt") return decoder.map([](u32 a, u32 b, u32 c) { return permute(a, b, c); });
  if (name == "fns") return decoder.map([](u32 a, u32 b, s32 c) { return find_nth_set(a, b, c); });
  decoder.map([](u32 a, u32 b, u32 c, u32 table) { return look_up(a, b, c, table); });
}

template <class T>
void decode_signed(Decoder& decoder) {
  const Word name = decoder.name;
  if (name == "shr") return decoder.map([](T a, u32 n) { return shift_right(a, n); });
  if (name == "bfe") return decoder.map([](T a, u32 b, u32 c) { return extract(a, b, c); });
  if (!decoder.take("shiftamt")) return decoder.map([](T a) { return highest(a); });
  decoder.map([](T a) { return highest(a) == ~0U ? ~0U : width<T> - 1 - highest(a); });
}

}  // namespace

bool decode_bits(Decoder& decoder) {
  if (decoder.is({"and", "or", "xor", "not", "cnot", "shl", "popc", "clz", "brev", "bfi", "prmt",
                  "fns", "lop3"})) {
    with_bits(decoder.take_type(), [&]<class T>(T) { decode_signless<T>(decoder); });
  } else if (decoder.is({"shr", "bfe", "bfind"})) {
    with_integer(decoder.take_type(), [&]<class T>(T) { decode_signed<T>(decoder); });
  } else if (decoder.is({"shf", "bmsk", "szext"})) {
    decode_with_limits(decoder);
  } else {
    return false;
  }
  return true;
}

}  // namespace ptxsim
