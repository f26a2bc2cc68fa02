// The functions of three inputs from which the number wall is built. AVX-512 and GPUs have one
// instruction for any of them, which takes the function's truth table.
//
// It is included inside the namespace of each vector target, so that it is compiled for that
// target.

// AVX-512 overwrites its first operand, so where it can, that is a value with no later use.
// clang-format off
struct Choose    { template <class T> BURSTCODE_SHARED static constexpr T of(T no, T test, T yes) { return no ^ (test & (no ^ yes)); } };
struct EqualAnd  { template <class T> BURSTCODE_SHARED static constexpr T of(T c, T a, T b) { return ~(a ^ b) & c; } };
struct DifferOr  { template <class T> BURSTCODE_SHARED static constexpr T of(T a, T b, T c) { return (a ^ b) | c; } };
struct AllOf     { template <class T> BURSTCODE_SHARED static constexpr T of(T a, T b, T c) { return a & b & c; } };
struct AddIfBoth { template <class T> BURSTCODE_SHARED static constexpr T of(T sum, T a, T b) { return sum ^ (a & b); } };
struct UnlessAny { template <class T> BURSTCODE_SHARED static constexpr T of(T a, T b, T kept) { return kept & ~(a | b); } };
struct AddUnless { template <class T> BURSTCODE_SHARED static constexpr T of(T sum, T a, T b) { return sum ^ (a & ~b); } };
struct OrBoth    { template <class T> BURSTCODE_SHARED static constexpr T of(T any, T a, T b) { return any | (a & b); } };
struct OrUnless  { template <class T> BURSTCODE_SHARED static constexpr T of(T a, T b, T any) { return any | (b & ~a); } };
struct Majority  { template <class T> BURSTCODE_SHARED static constexpr T of(T a, T b, T c) { return (a & b) | (c & (a | b)); } };
struct KeepIfMet { template <class T> BURSTCODE_SHARED static constexpr T of(T kept, T met, T asked) { return kept & (met | ~asked); } };
// clang-format on

template <class Formula>
inline constexpr int truth_table = Formula::of(0xF0, 0xCC, 0xAA) & 0xFF;
