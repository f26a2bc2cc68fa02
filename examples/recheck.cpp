// Checks a table of optimal burst-correcting codes. It shares no code with burstcode.
//   c++ -std=c++20 -O3 -march=native recheck.cpp -o recheck
//   ./recheck [PART PARTS] < TABLE.csv      PART counts from 0, and every part must pass.
// It exits with 0 if every row is right, 1 if one is not, and 2 for input that it cannot read.
//
// A row claims that its generator g, of degree r = n - k, gives different remainders to all bursts
// of up to b bits inside a block of n bits and of up to l bits round its end, and that no g of a
// lower degree does. Column i is x^i mod g. A window is the places that one burst can cover.
// 1. g is good exactly when the columns under any two windows are independent, since the patterns
//    there are just the sums of two bursts. Two that wrap are covered by two inside ones.
// 2. Dividing by x keeps dependencies, as g(0) = 1. So of two inside windows, one can be put at
//    place 0; and any one can be put on the lowest b bits, which are then dropped from the others.
// 3. Only degree r - 1 need be tried: if g is good so is (x + 1)g, whose multiples are g's too.
// 4. No degree under 2b need be tried, since 2b columns of fewer bits are dependent.
// 5. g is good exactly when its reversal is, since a reversed burst is a burst.
// 6. A dependency stays one for a longer wrap; and between inside windows, in a longer block.
#include <algorithm>
#include <bit>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <utility>
#include <vector>

using Bits = unsigned long long;
struct Row {
  int line, burst, wrap, length;
};

/// The plain test, by fact 1. min(v, v ^ w) clears the leading bit of w from v.
bool is_good(Bits generator, const Row& row) {
  std::vector<Bits> columns = {1}, basis;
  while (std::ssize(columns) < row.length)
    columns.push_back(std::min(2 * columns.back(), 2 * columns.back() ^ generator));
  const auto extend = [&](int place) {
    Bits column = columns[place];
    for (const Bits earlier : basis) column = std::min(column, column ^ earlier);
    basis.push_back(column);
    return column != 0;
  };
  // The first window has `tail` places at the block's end, and the rest at its start.
  for (int tail = 0; tail < row.wrap; ++tail) {
    const int head = tail == 0 ? row.burst : row.wrap - tail;
    basis.clear();
    for (int place = -tail; place < head; ++place)
      if (!extend((place + row.length) % row.length)) return false;
    for (int start = 0; start + row.burst <= row.length; ++start, basis.resize(head + tail)) {
      for (int place = start; place < start + row.burst; ++place)
        if (place >= head && place < row.length - tail && !extend(place)) return false;
    }
  }
  return true;
}

#ifdef __AVX512F__
constexpr int lanes = 16;  // Each lane of a vector has one candidate.
#else
constexpr int lanes = 8;
#endif
using Vector [[gnu::vector_size(4 * lanes)]] = unsigned;

/// Gaussian elimination on the latest `width` columns. sums[j] is the column j places back, plus
/// some later ones. So a new column that ends as zero is a sum of others among the latest.
struct Window {
  int width, held = 0;
  Vector dependent = {}, sums[32] = {};
  void add(Vector column) {
    Vector carried = column;
    for (int back = 0; back < held; ++back) {
      const Vector both = column ^ sums[back], older = std::exchange(sums[back], carried);
      carried = both < older ? both : older;
      column = both < column ? both : column;
    }
    sums[held] = carried;
    held = std::min(held + 1, width - 1);
    dependent |= Vector(column == 0);
  }
};

struct Polynomials {
  Vector high, low;  ///< `low` has the lowest b bits.
};
struct Candidates {
  Polynomials generator, head, tail;  ///< With the inside window at place d: g, x^-d and x^(n-d).
};

/// The rows of one length that no code has beaten, and the candidates that wait for them.
struct Length {
  std::vector<Row> rows;
  std::vector<Candidates> queue;
  int queued = 0;

  /// Queues those of the first `count` lanes that have had no dependency. False if there is none.
  bool add(const Candidates& from, const Window& window, int count) {
    unsigned alive = 0;
    for (int lane = 0; lane < lanes; ++lane) alive |= ~window.dependent[lane] & 1U << lane;
    alive &= (1U << count) - 1;
    for (unsigned left = alive; left != 0; left &= left - 1, ++queued) {
      if (queued == lanes * std::ssize(queue)) queue.emplace_back();
      for (const auto part : {&Candidates::generator, &Candidates::head, &Candidates::tail}) {
        Polynomials& to = queue[queued / lanes].*part;
        to.high[queued % lanes] = (from.*part).high[std::countr_zero(left)];
        to.low[queued % lanes] = (from.*part).low[std::countr_zero(left)];
      }
    }
    return alive != 0;
  }
};

/// Tries every generator of one degree, and prints each row that one of them beats.
struct Search {
  int burst = 0, degree = 0, beaten = 0;
  std::map<int, Length> lengths{};

  /// Multiplies by x^places, modulo the generators.
  Polynomials shifted(Polynomials value, const Polynomials& generator, int places) const {
    auto& [high, low] = value;
    for (; places > 0; --places) {
      const Vector overflows = -(high >> (degree - burst - 1));
      high = (high << 1 | low >> (burst - 1)) ^ (generator.high & overflows);
      low = (low << 1 & ((1U << burst) - 1)) ^ (generator.low & overflows);
    }
    for (; places < 0; ++places, high >>= 1) {
      high ^= generator.high & -(low & 1);
      low = (low ^ (generator.low & -(low & 1))) >> 1 | (high & 1) << (burst - 1);
    }
    return value;
  }

  /// Slides an inside window along the block, against the one at place 0.
  void try_inside(const Polynomials& generator, int count) {
    const Polynomials one = {Vector{}, Vector{} + 1};
    Candidates at = {generator, one, shifted(one, generator, burst)};
    Window window{burst};
    for (int place = burst; auto& [length, open] : lengths) {
      for (; place < length; ++place, at.tail = shifted(at.tail, generator, 1))
        window.add(at.tail.high);
      if (!open.add(at, window, count)) return;
      if (open.queued >= 64 * lanes) try_wraps(length, open);
    }
  }

  /// Slides a window round the block's end, against one inside window after another.
  void try_wraps(int length, Length& open) {
    const int wrap = open.rows.empty() ? 1 : std::ranges::min(open.rows, {}, &Row::wrap).wrap;
    const int places = length - burst + 1;
    // Neighbouring places mostly find the same dependencies, so every third comes first.
    for (int turn = 0, last = 0; turn < places && wrap > 1 && open.queued > 0; ++turn) {
      const int place = std::min((wrap - 1 + 3 * turn) % (places + (places % 3 == 0)), places - 1);
      const int move = std::exchange(last, place) - place;
      const int tails = std::min(wrap - 1, length - place - burst);
      for (int first = 0, size = std::exchange(open.queued, 0); first < size; first += lanes) {
        Candidates at = open.queue[first / lanes];
        at.head = shifted(at.head, at.generator, move);
        at.tail = shifted(at.tail, at.generator, move);
        Window window{wrap};
        Polynomials column = shifted(at.tail, at.generator, -tails);
        for (int next = -tails; next < std::min(wrap - 1, place); ++next) {
          if (next == 0) column = at.head;
          window.add(std::exchange(column, shifted(column, at.generator, 1)).high);
        }
        open.add(at, window, std::min(lanes, size - first));
      }
    }
    for (int left = std::exchange(open.queued, 0); left-- > 0;) {
      const Polynomials& found = open.queue[left / lanes].generator;
      const Bits generator = Bits{found.high[left % lanes]} << burst | found.low[left % lanes];
      beaten += std::erase_if(open.rows, [&](const Row& row) {
        if (!is_good(generator, row)) return false;
        std::printf("line %d: 0x%llX needs only %d check bits\n", row.line, generator, degree);
        return true;
      });
    }
  }

  /// The parts take 128 candidates each, in turn.
  void run(Bits part, Bits parts) {
    Polynomials generators = {};
    int count = 0;
    for (Bits first = 256 * part; first >> degree == 0; first += 256 * parts) {
      for (Bits low = first + 1; low < first + 256 && low >> degree == 0; low += 2) {
        int bit = 1;
        while (2 * bit < degree && (low >> bit & 1) == (low >> (degree - bit) & 1)) ++bit;
        if ((low >> bit & 1) < (low >> (degree - bit) & 1)) continue;  // Its reversal is smaller.
        generators.high[count] = (Bits{1} << degree | low) >> burst;
        generators.low[count] = low % (Bits{1} << burst);
        if (++count == lanes) try_inside(generators, std::exchange(count, 0));
      }
    }
    try_inside(generators, count);
    for (auto& [length, open] : lengths) try_wraps(length, open);
  }
};

Bits number_in(const std::string& text, Bits least, Bits most, const std::string& name) {
  char* end = nullptr;
  const Bits value = std::strtoull(text.c_str(), &end, text.starts_with("0x") ? 16 : 10);
  if (!text.empty() && *end == 0 && value >= least && value <= most) return value;
  throw std::runtime_error(name + " is missing, is not a number, or is out of range");
}

int main(int count, char** words) try {
  if (count != 1 && count != 3) throw std::runtime_error("usage: recheck [PART PARTS] < TABLE.csv");
  const Bits parts = count == 3 ? number_in(words[2], 1, Bits{1} << 40, "PARTS") : 1;
  const Bits part = count == 3 ? number_in(words[1], 0, parts - 1, "PART") : 0;
  std::map<std::pair<int, int>, Search> searches;  // By burst and check bits.
  std::vector<std::string> header;
  int rows = 0, faults = 0, line = 1;
  for (std::string text; std::getline(std::cin, text); ++line) {
    for (char& at : text) at = at == ';' || at == '\t' ? ',' : char(std::tolower(at & 255));
    // This drops spaces, quotes, carriage returns and a byte-order mark.
    std::erase_if(text, [](unsigned char letter) { return letter <= '"' || letter > '~'; });
    std::vector<std::string> fields;
    for (std::istringstream row(text); std::getline(row, text, ',');) fields.push_back(text);
    if (header.empty()) header = fields;
    if (fields == header || std::ranges::all_of(fields, &std::string::empty)) continue;
    fields.resize(header.size());
    const std::string where = "line " + std::to_string(line) + ": ";
    const auto field = [&](const std::string& name, Bits least, Bits most) {
      const std::size_t at = std::ranges::find(header, name) - header.begin();
      if (at == header.size()) throw std::runtime_error("the first line names no column " + name);
      return number_in(fields[at], least, most, where + name);
    };
    const int burst = field("burst", 1, 31), wrap = field("wrap", 1, burst);
    const int length = field("n", 2 * burst + 1, 1 << 24), guard = field("guard", 0, 1 << 24);
    const int degree = length - field("k", std::max(length - burst - 32, 1), length - 1);
    const Bits generator = field("generator", 1, ~Bits{0});
    const Row row = {line, burst, wrap, length};
    ++rows;
    if (generator >> degree != 1 || generator % 2 == 0 || guard != length - wrap) {
      std::printf("line %d: its generator or guard does not fit its sizes\n", line), ++faults;
    } else if (!is_good(generator, row)) {
      std::printf("line %d: its generator does not correct its bursts\n", line), ++faults;
    } else if (degree > 2 * burst) {
      searches.try_emplace({burst, degree}, Search{burst, degree - 1});
      searches[{burst, degree}].lengths[length].rows.push_back(row);
    }
  }
  if (rows == 0) throw std::runtime_error("there are no rows, or no line feeds between them");
  for (auto& [size, search] : searches) search.run(part, parts), faults += search.beaten;
  std::printf("%d of %d rows fail, in part %llu of %llu\n", faults, rows, part, parts);
  return faults > 0 ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "recheck: %s\n", error.what());
  return 2;
}
