// PTX text, cut into variables, functions and statements.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "interpreter/basics.h"

namespace ptxsim {

using Word = std::string_view;
using Words = std::span<const Word>;

struct Type {
  char kind;  ///< 'b', 'u', 's', 'f', or 'p' for a predicate.
  int bits;
};

struct Variable {
  Word name;
  Word space;  ///< Such as ".shared".
  Type type{};
  u64 bytes = 0;  ///< 0 for an array of no size.
  u64 alignment = 1;
  int numbered = 0;  ///< %r<9> stands for 9 registers.
  std::vector<Word> initializer;
};

/// An instruction or a declaration without its semicolon, a label with its colon, or a brace.
struct Statement {
  int line;
  std::vector<Word> words;
};

struct Function {
  Word name;
  bool is_kernel = false;
  std::vector<Variable> results;
  std::vector<Variable> parameters;
  std::vector<Statement> body;
  u64 most_threads = 1024;
  u64 required_threads = 0;
};

/// It points into the text, which must outlive it.
struct Module {
  std::vector<Variable> variables;
  std::map<Word, Function> functions;
};

Module parse_module(std::string_view text);
std::vector<Variable> parse_declaration(Words words);

/// From "u32", without the dot.
std::optional<Type> parse_type(Word word);

/// The bits of a literal, which may have a sign before it.
std::optional<u64> parse_number(Words words);

/// Cuts at the commas that are outside all brackets.
std::vector<Words> split_list(Words words);

}  // namespace ptxsim
