// The tokenizer, and the little grammar that PTX has above the level of an instruction.
#include "interpreter/ptx_text.h"

#include <algorithm>
#include <cctype>

namespace ptxsim {
namespace {

class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) { next(); }

  Word peek() const { return word_; }
  int line() const { return line_; }

  Word next() {
    const Word taken = word_;
    skip_blanks();
    const std::size_t start = at_;
    if (at_ < text_.size()) scan();
    word_ = text_.substr(start, at_ - start);
    return taken;
  }

  /// For the directives that have no semicolon.
  void skip_line() {
    skip_to("\n");
    next();
  }

  /// The words before `end`, which is dropped.
  std::vector<Word> until(Word end) {
    std::vector<Word> words;
    for (; peek() != end; words.push_back(next())) {
      if (peek().empty()) throw Unsupported("the PTX ends before a " + std::string(end));
    }
    next();
    return words;
  }

 private:
  static bool in_word(char letter) {
    return std::isalnum(static_cast<u8>(letter)) || Word("_$%.").find(letter) != Word::npos;
  }

  bool sees(Word start) const { return text_.substr(at_).starts_with(start); }

  void skip_to(Word end) {
    for (; at_ < text_.size() && !sees(end); ++at_) line_ += text_[at_] == '\n';
  }

  void skip_blanks() {
    while (at_ < text_.size()) {
      if (sees("//")) {
        skip_to("\n");
      } else if (sees("/*")) {
        skip_to("*/");
        at_ = std::min(at_ + 2, text_.size());
      } else if (std::isspace(static_cast<u8>(text_[at_]))) {
        line_ += text_[at_++] == '\n';
      } else {
        return;
      }
    }
  }

  /// An opcode keeps its modifiers, but directives that touch are parted.
  void scan() {
    const char first = text_[at_++];
    if (first == '"') {
      skip_to("\"");
      at_ = std::min(at_ + 1, text_.size());
    }
    while (in_word(first) && at_ < text_.size() && !(first == '.' && text_[at_] == '.')) {
      if (!sees("::") && !in_word(text_[at_])) break;
      at_ += sees("::") ? 2 : 1;
    }
  }

  std::string_view text_;
  std::size_t at_ = 0;
  int line_ = 1;
  Word word_;
};

u64 count_in(Word word) {
  const auto number = parse_number({&word, 1});
  if (!number) throw Unsupported("expected a number, not " + std::string(word));
  return *number;
}

std::vector<Variable> parse_parameters(Tokens& tokens) {
  std::vector<Variable> parameters;
  if (tokens.peek() != "(") return parameters;
  tokens.next();
  const std::vector<Word> words = tokens.until(")");
  for (const Words one : split_list(words)) parameters.push_back(parse_declaration(one).at(0));
  return parameters;
}

std::vector<Statement> parse_body(Tokens& tokens) {
  std::vector<Statement> body;
  int depth = 0;
  do {
    if (tokens.peek() == ".loc") {
      tokens.skip_line();
      continue;
    }
    Statement statement{tokens.line(), {tokens.next()}};
    const Word first = statement.words[0];
    if (first == "{" || first == "}") {
      depth += first == "{" ? 1 : -1;
    } else if (tokens.peek() == ":") {
      statement.words.push_back(tokens.next());
    } else {
      for (const Word word : tokens.until(";")) statement.words.push_back(word);
    }
    if (first != ".pragma") body.push_back(std::move(statement));
  } while (depth > 0);
  return body;
}

u64 parse_extent(Tokens& tokens) {
  u64 product = count_in(tokens.next());
  while (tokens.peek() == ",") {
    tokens.next();
    product *= count_in(tokens.next());
  }
  return product;
}

Function parse_function(Tokens& tokens) {
  Function function;
  function.results = parse_parameters(tokens);
  function.name = tokens.next();
  function.parameters = parse_parameters(tokens);
  while (tokens.peek() != "{") {
    const Word word = tokens.next();
    if (word == ";" || word.empty()) return function;
    if (word == ".maxntid") function.most_threads = parse_extent(tokens);
    if (word == ".reqntid") function.required_threads = parse_extent(tokens);
  }
  function.body = parse_body(tokens);
  return function;
}

}  // namespace

std::optional<Type> parse_type(Word word) {
  if (word == "pred") return Type{'p', 1};
  if (word.empty() || Word("busf").find(word[0]) == Word::npos) return std::nullopt;
  for (const int bits : {8, 16, 32, 64}) {
    if (word.substr(1) == std::to_string(bits)) return Type{word[0], bits};
  }
  return std::nullopt;
}

std::optional<u64> parse_number(Words words) {
  if (words.size() == 2 && words[0] == "-") {
    const auto number = parse_number(words.subspan(1));
    return number ? std::optional(0 - *number) : std::nullopt;
  }
  if (words.size() != 1 || !std::isdigit(static_cast<u8>(words[0][0]))) return std::nullopt;
  std::string text(words[0]);
  if (text.back() == 'U') text.pop_back();
  const bool float_bits = text[0] == '0' && Word("fFdD").find(text[1]) != Word::npos;
  char* end = nullptr;
  const u64 value = std::strtoull(text.c_str() + (float_bits ? 2 : 0), &end, float_bits ? 16 : 0);
  return *end == 0 ? std::optional(value) : std::nullopt;
}

std::vector<Words> split_list(Words words) {
  std::vector<Words> items;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const Word word = words[at];
    depth +=
        (word == "{" || word == "[" || word == "(") - (word == "}" || word == "]" || word == ")");
    if (word != "," || depth > 0) continue;
    items.push_back(words.subspan(start, at - start));
    start = at + 1;
  }
  if (start < words.size()) items.push_back(words.subspan(start));
  return items;
}

std::vector<Variable> parse_declaration(Words words) {
  Variable common;
  common.space = words[0];
  bool about_pointee = false;
  std::size_t at = 1;
  for (; at < words.size() && words[at][0] == '.'; ++at) {
    if (const auto type = parse_type(words[at].substr(1))) {
      common.type = *type;
      common.bytes = (type->bits + 7) / 8;
      common.alignment = std::max(common.alignment, common.bytes);
    } else if (words[at] == ".align") {
      const u64 alignment = count_in(words[++at]);
      if (!about_pointee) common.alignment = alignment;
    } else if (words[at] == ".ptr") {
      about_pointee = true;
    } else if (!about_pointee) {
      throw Unsupported("a declaration with " + std::string(words[at]));
    }
  }
  std::vector<Variable> variables;
  for (const Words item : split_list(words.subspan(at))) {
    Variable& variable = variables.emplace_back(common);
    variable.name = item[0];
    for (at = 1; at + 1 < item.size() && item[at] != "="; ++at) {
      if (item[at] == "<") variable.numbered = static_cast<int>(count_in(item[at + 1]));
      if (item[at] == "[") variable.bytes *= item[at + 1] == "]" ? 0 : count_in(item[at + 1]);
    }
    if (at + 1 < item.size()) variable.initializer.assign(item.begin() + at + 1, item.end());
    std::erase_if(variable.initializer, [](Word word) { return word == "{" || word == "}"; });
  }
  return variables;
}

Module parse_module(std::string_view text) {
  Module module;
  Tokens tokens(text);
  for (Word word; !(word = tokens.peek()).empty();) {
    if (word == ".version" || word == ".target" || word == ".address_size" || word == ".file") {
      tokens.skip_line();
    } else if (word == ".visible" || word == ".extern" || word == ".weak") {
      tokens.next();
    } else if (word == ".section") {
      tokens.until("}");
    } else if (word == ".entry" || word == ".func") {
      tokens.next();
      Function function = parse_function(tokens);
      function.is_kernel = word == ".entry";
      if (!function.body.empty()) module.functions[function.name] = std::move(function);
    } else if (word == ".global" || word == ".const" || word == ".shared") {
      for (const Variable& one : parse_declaration(tokens.until(";")))
        module.variables.push_back(one);
    } else {
      throw Unsupported("PTX line " + std::to_string(tokens.line()) + ": " + std::string(word));
    }
  }
  return module;
}

}  // namespace ptxsim
