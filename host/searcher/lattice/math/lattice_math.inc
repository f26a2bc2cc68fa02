// The mathematics of the lattice method, written once for every kind of lane.
//
// It is included inside a namespace that supplies the lane operations, under Highway's names:
// scalar_lanes.h for one word (a CUDA thread, `profile`), lanes-inl.h for each
// vector target. docs/mathematics.md derives each step.

/// A reduced basis of the pairs (A, B) with A + x^distance * B = 0 modulo the generator.
/// Row p has its highest term in A, row q in B.
template <class V>
struct Basis {
  V p_a, p_b, q_a, q_b;
  V lead;  ///< Signed: the degree of q_b, plus 1, less the degree of p_a. Those degrees sum to r.
};

/// Whether no two bursts collide at the basis's distance, if none did at a smaller one.
/// `fatal` is fatal_lead(degree, burst).
template <class V>
BURSTCODE_SHARED auto separates(const Basis<V>& basis, V fatal) {
  return SmallLess(fatal, basis.lead);
}

/// Moves the basis on by one place. `one` has 1 in every lane.
template <class V>
BURSTCODE_SHARED void advance(Basis<V>& basis, V one) {
  auto [p_a, p_b, q_a, q_b, lead] = basis;
  const V zero = Xor(one, one);

  // The pivot is the shorter row among those with B(0) = 1. It clears B(0) in the other.
  const auto both_odd = TestBit(And(p_b, q_b), one);
  const auto clear_p = AndSmallLess(both_odd, lead, one);
  const auto clear_q = AndNot(clear_p, both_odd);
  q_a = XorIf(clear_q, q_a, p_a);
  q_b = XorIf(clear_q, q_b, p_b);
  p_a = XorIf(clear_p, p_a, q_a);
  p_b = XorIf(clear_p, p_b, q_b);

  // The pivot's A is multiplied by x, and the other's B is divided by x.
  const V p_pivots = And(p_b, one);
  const V q_pivots = And(q_b, one);
  p_a = ShiftUp(p_a, p_pivots);
  q_b = ShiftDown(q_b, p_pivots);
  q_a = ShiftUp(q_a, q_pivots);
  p_b = ShiftDown(p_b, q_pivots);
  lead = Sub(lead, Add(p_pivots, p_pivots));

  // If q now leads in A as well, one multiple of the shorter row mends the longer.
  const auto clash = Lt(q_b, AndNot(q_b, q_a));
  const auto swap = AndSmallLess(clash, lead, zero);
  basis.lead = IfThenElse(swap, Sub(zero, lead), lead);
  basis.p_a = IfThenElse(swap, q_a, p_a);
  basis.p_b = IfThenElse(swap, q_b, p_b);
  basis.q_a = XorIf(clash, IfThenElse(swap, p_a, q_a), ShiftUp(basis.p_a, basis.lead));
  basis.q_b = XorIf(clash, IfThenElse(swap, p_b, q_b), ShiftUp(basis.p_b, basis.lead));
}

/// The next column of H. `taps` is the generator, cut to the lane; `top` is x^(degree - 1).
template <class V>
BURSTCODE_SHARED V times_x(V column, V taps, V top) {
  return XorIf(TestBit(column, top), Add(column, column), taps);
}

/// The column before. `half` is the generator divided by x.
template <class V>
BURSTCODE_SHARED V over_x(V column, V half, V one) {
  return XorIf(TestBit(column, one), Halve(column), half);
}

/// One level of a sliding elimination. Both words are already free of the columns between them;
/// afterwards each is free of the other too. Returns what becomes of `older`.
template <class V>
BURSTCODE_SHARED V eliminate(V& newest, V older) {
  const V sum = Xor(newest, older);
  newest = Min(newest, sum);
  return Min(older, sum);
}

/// Slides a window of columns on by one. window[j] is the least value that the column j places
/// back can take when any of the newer ones are added to it.
/// Only the first `filled` places hold columns yet; the rest are zero. Returns zero if the new
/// column depends on those that were in the window.
template <int size, class V>
BURSTCODE_SHARED V slide(V (&window)[size], V column, int filled = size) {
  // The two halves of `eliminate` run in opposite orders, so that no register has to be copied.
  V sums[size];
  V newest = column;
  BURSTCODE_UNROLL
  for (int age = 0; age < size; ++age) {
    sums[age] = Xor(newest, window[age]);
    newest = Min(newest, sums[age]);
  }
  BURSTCODE_UNROLL
  for (int age = size - 1; age > 0; --age) {
    if (age <= filled) window[age] = Min(window[age - 1], sums[age - 1]);
  }
  window[0] = column;
  return newest;
}
