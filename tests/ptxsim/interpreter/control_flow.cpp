// Cuts a kernel into basic blocks. Calls are expanded in place, so there is no stack.
#include <algorithm>

#include "interpreter/decoder.h"

namespace ptxsim {
namespace {

using Exit = BasicBlock::Exit;

void trap(Warp& warp, const Instruction& instruction, Mask active) {
  warp.fail(Fault::trap, "a trap or a failed assert", instruction.line, std::countr_zero(active));
}

class Builder {
 public:
  Builder(Program& program, const Module& module, const std::map<Word, u64>& addresses)
      : blocks_(program.blocks), module_(module), symbols_(program, module, addresses) {}

  void build(const Function& kernel) {
    for (const Variable& parameter : kernel.parameters)
      symbols_.declare_kernel_parameter(parameter);
    current_ = new_block();
    add_function(kernel);
    blocks_[current_].exit = Exit::finish;
  }

 private:
  /// The labels of one pair of braces.
  struct Labels {
    std::map<Word, int> blocks;
    std::map<Word, Words> tables;
  };

  struct Frame {
    const Function* function;
    int end;
  };

  int new_block() {
    blocks_.emplace_back();
    return static_cast<int>(blocks_.size()) - 1;
  }

  void fall_into(int block) { current_ = blocks_[current_].next = block; }

  void end_block(Exit exit, const Instruction& last, std::vector<int> targets = {}) {
    BasicBlock& block = blocks_[current_];
    block.exit = exit;
    block.last = last;
    block.targets = std::move(targets);
    const int ended = current_;
    fall_into(new_block());
    const bool guarded = last.guard.offset != 0;
    if (!guarded && exit != Exit::barrier) blocks_[ended].next = -1;
  }

  /// `rest` starts with the opening brace.
  void open_scope(std::span<const Statement> rest) {
    symbols_.open_scope();
    Labels& labels = labels_.emplace_back();
    int depth = 0;
    for (const Statement& statement : rest) {
      const Word first = statement.words[0];
      depth += (first == "{") - (first == "}");
      if (depth == 0) break;
      if (depth > 1 || statement.words.back() != ":") continue;
      const Words following = (&statement + 1)->words;
      if (following[0] == ".branchtargets") labels.tables[first] = following.subspan(1);
      labels.blocks[first] = new_block();
    }
  }

  template <class Member>
  auto find_label(Member member, Word name) {
    for (std::size_t depth = labels_.size(); depth-- > 0;) {
      const auto& labels = labels_[depth].*member;
      if (labels.contains(name)) return labels.at(name);
    }
    throw Unsupported("the label " + std::string(name));
  }

  int label(Word name) { return find_label(&Labels::blocks, name); }

  void add_function(const Function& function) {
    for (const Frame& frame : frames_) {
      if (frame.function == &function) throw Unsupported("recursion");
    }
    frames_.push_back({&function, new_block()});
    for (std::size_t at = 0; at < function.body.size(); ++at) {
      try {
        add_statement(std::span(function.body).subspan(at));
      } catch (const Unsupported& error) {
        std::string text = "PTX line " + std::to_string(function.body[at].line) + ":";
        for (const Word word : function.body[at].words) (text += " ") += word;
        throw Unsupported(std::string(error.what()) + "\n  " + text);
      }
    }
    fall_into(frames_.back().end);
    frames_.pop_back();
  }

  void add_statement(std::span<const Statement> rest) {
    const Words words = rest[0].words;
    if (words[0] == "{") {
      open_scope(rest);
    } else if (words[0] == "}") {
      symbols_.close_scope();
      labels_.pop_back();
    } else if (words.back() == ":") {
      fall_into(label(words[0]));
    } else if (words[0][0] != '.') {
      add_instruction(rest[0]);
    } else if (words[0] != ".branchtargets") {
      for (const Variable& variable : parse_declaration(words)) symbols_.declare(variable);
    }
  }

  void add_instruction(const Statement& statement) {
    Decoder decoder(symbols_, statement);
    const bool wide = (decoder.has("b64") || decoder.has("u64") || decoder.has("s64")) &&
                      !decoder.is({"ld", "st", "mov", "cvt", "cvta", "atom", "red"});
    const bool plain = decode_moves(decoder) || decode_accesses(decoder) ||
                       decode_exchanges(decoder) || decode_floats(decoder) ||
                       decode_arithmetic(decoder) || decode_bits(decoder);
    if (decoder.gate != BasicBlock::Gate::none) {
      fall_into(new_block());
      blocks_[current_].gate = decoder.gate;
      blocks_[current_].members = decoder.members;
    }
    BasicBlock& block = blocks_[current_];
    if (block.statements++ == 0) block.line = statement.line;
    block.wide_statements += wide ? 1 : 0;
    block.polls |= decoder.polls;
    block.code.insert(block.code.end(), decoder.code.begin(), decoder.code.end());
    if (!plain) add_control(decoder);
    decoder.finish();
  }

  void add_control(Decoder& decoder) {
    const Word name = decoder.name;
    Instruction last = decoder.blank();
    decoder.take("uni");
    if (name == "bra") {
      end_block(Exit::branch, last, {label(decoder.words(0)[0])});
    } else if (name == "ret") {
      end_block(Exit::branch, last, {frames_.back().end});
    } else if (name == "exit") {
      end_block(Exit::finish, last);
    } else if (name == "brx" && decoder.take("idx")) {
      last.operands[0] = decoder.operand(0, word_type);
      std::vector<int> targets;
      for (const Words target : split_list(find_label(&Labels::tables, decoder.words(1)[0])))
        targets.push_back(label(target[0]));
      end_block(Exit::table, last, targets);
    } else if (name == "bar" || name == "barrier") {
      add_barrier(decoder);
    } else if (name == "call") {
      add_call(decoder);
    } else if (name == "trap") {
      blocks_[current_].code.push_back(decoder.emit(trap, {}));
    } else {
      throw Unsupported("the instruction " + std::string(name));
    }
  }

  /// The operands become: the barrier, how many threads (0 for all), the result, the vote.
  void add_barrier(Decoder& decoder) {
    decoder.take("cta");
    decoder.take("aligned");
    int mode = decoder.take_one({"sync", "arrive", "red"});
    const bool reduces = mode == 2;
    Instruction last = decoder.blank();
    if (reduces) {
      mode += decoder.take_one({"popc", "and", "or"});
      last.operands[2] = decoder.operand(0, decoder.take_type());
      last.operands[3] = decoder.operand(decoder.operand_count() - 1, predicate_type);
    }
    last.mode = static_cast<u8>(mode);
    last.operands[0] = decoder.operand(reduces ? 1 : 0, word_type);
    last.operands[1] = decoder.operand_count() == (reduces ? 4U : 2U)
                           ? decoder.operand(reduces ? 2 : 1, word_type)
                           : symbols_.literal(0, word_type);
    end_block(Exit::barrier, last);
  }

  void add_call(Decoder& decoder) {
    if (decoder.guard.offset != 0) throw Unsupported("a guarded call");
    std::size_t at = 0;
    const auto list = [&] {
      std::vector<Symbol> passed;
      if (at == decoder.operand_count() || decoder.words(at)[0] != "(") return passed;
      const Words words = decoder.words(at++);
      for (const Words one : split_list(words.subspan(1, words.size() - 2))) {
        const Symbol* symbol = symbols_.find(one[0]);
        if (!symbol || symbol->kind != Symbol::Kind::variable) throw Unsupported("this argument");
        passed.push_back(*symbol);
      }
      return passed;
    };
    const std::vector<Symbol> results = list();
    const Word name = decoder.words(at++)[0];
    const std::vector<Symbol> arguments = list();
    if (name == "__assertfail") return blocks_[current_].code.push_back(decoder.emit(trap, {}));
    if (!module_.functions.contains(name)) throw Unsupported("a call of " + std::string(name));

    const Function& callee = module_.functions.at(name);
    symbols_.open_scope();
    for (at = 0; at < results.size(); ++at) symbols_.alias(callee.results.at(at).name, results[at]);
    for (at = 0; at < arguments.size(); ++at)
      symbols_.alias(callee.parameters.at(at).name, arguments[at]);
    add_function(callee);
    symbols_.close_scope();
  }

  std::vector<BasicBlock>& blocks_;
  const Module& module_;
  Symbols symbols_;
  std::vector<Labels> labels_;
  std::vector<Frame> frames_;
  int current_ = 0;
};

}  // namespace

Program decode(const Module& module, const Function& kernel, const std::map<Word, u64>& addresses) {
  Program program;
  Builder(program, module, addresses).build(kernel);
  order_blocks(program.blocks);
  program.shared_bytes = round_up(program.shared_bytes, 16);
  program.local_bytes = round_up(program.local_bytes, 16);
  program.literals.push_back({program.dynamic_shared_start, program.shared_bytes});
  return program;
}

}  // namespace ptxsim
