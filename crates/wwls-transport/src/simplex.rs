//! A network simplex for dense transport problems, without pointers or data-dependent branches.
//!
//! The basis is a spanning tree whose edges sit in numbered *slots*. Each node keeps the set of slots
//! on its path to the root as a bit set. The cycle of an entering edge is then the XOR of two paths, and
//! the subtree under a leaving edge is the nodes whose path has its bit, so every step of a pivot is a
//! straight pass over a few vectors.
//!
//! Costs and flows carry their own position in their low bits: one vector minimum gives both the best
//! value and where it is.
//!
//! Masses are perturbed so that no basis is degenerate. Every pivot then lowers the cost, and the
//! method ends without an iteration cap.

use std::hint::select_unpredictable;

use crate::lanes::{Chunk, Chunks, Family, Int, LANES, Lanes};

/// Rows priced for each pivot.
const BLOCK_ROWS: usize = 32;
/// Slots in one word of a path.
const WORD: usize = 32;
/// The most chunks of a row that are kept in registers at once.
const WIDEST_GROUP: usize = 8;

/// The chunks in a row, as a constant unless `GROUP` is one that also serves longer rows. A constant lets
/// the compiler drop the loops over them.
#[inline(always)]
pub fn known_chunks<const GROUP: usize>(chunks: usize) -> usize {
    if matches!(GROUP, 1 | 4) { chunks } else { GROUP }
}

/// The chunks in a row of `columns` costs: one group, or whole groups of four.
pub fn chunks_for(columns: usize) -> usize {
    let chunks = columns.div_ceil(LANES);
    if chunks < WIDEST_GROUP { chunks } else { chunks.next_multiple_of(4) }
}

fn bits_to_count(count: usize) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

/// The dimensions of a problem, and how positions are packed into its numbers.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    rows: usize,
    chunks: usize,
    column_bits: u32,
    /// Low bits of a cost: its row within the block, then its column.
    cell_bits: u32,
    /// Low bits of a flow: its slot.
    slot_bits: u32,
    /// Bits between those and the true flow, which hold the perturbation.
    perturbation_bits: u32,
}

impl Shape {
    #[inline(always)]
    pub fn new(rows: usize, columns: usize) -> Self {
        let chunks = chunks_for(columns);
        let column_bits = bits_to_count(chunks * LANES);
        Self {
            rows,
            chunks,
            column_bits,
            cell_bits: column_bits + bits_to_count(rows.min(BLOCK_ROWS)),
            slot_bits: bits_to_count(rows + columns),
            perturbation_bits: bits_to_count(2 * rows + 1),
        }
    }

    /// The integer width that is safe if no cost exceeds `largest_cost` in size, and no mass `largest_mass`.
    #[inline(always)]
    pub fn bits_needed(&self, largest_cost: u64, largest_mass: u64) -> u32 {
        let bits = |value: u64| u64::BITS - value.leading_zeros();
        // A potential is an alternating sum of costs along a path, whose length `slot_bits` bounds.
        // One more bit is the sign, and one keeps `closed` out of reach.
        let costs = bits(largest_cost) + self.slot_bits + self.cell_bits + 2;
        costs.max(bits(largest_mass) + self.perturbation_bits + self.slot_bits + 1)
    }
}

#[derive(Default)]
pub struct Simplices;

impl Family for Simplices {
    type Of<T: Int> = Simplex<T>;
}

/// The solver's memory, reused from one problem to the next. Nodes are the columns, then the rows.
#[derive(Default)]
pub struct Simplex<T> {
    shape: Shape,
    /// The caller fills this row after row, with `chunks_for(columns)` chunks each and zeros as padding.
    pub costs: Chunks<T>,
    /// By node; an edge's reduced cost is `cost - potential[row] + potential[column]`.
    potentials: Chunks<T>,
    /// Word `w` of every node's path, then word `w + 1`.
    paths: Chunks<T>,
    /// By slot.
    flows: Chunks<T>,
    /// The row node and column node of each slot.
    ends: Vec<[u32; 2]>,
    /// The slots whose end further from the root is the row.
    row_is_child: Vec<u32>,
    /// For each word, the slots of the current cycle, and those of them that lose flow.
    cycle: Vec<(u32, u32)>,
    /// A mask of the nodes that the current pivot moves.
    subtree: Chunks<T>,
    unmet_demand: Vec<T>,
}

fn reset<T: Clone>(list: &mut Vec<T>, length: usize, value: T) {
    list.clear();
    list.resize(length, value);
}

impl<T: Int> Simplex<T> {
    /// Added to the costs of a column that must not be chosen.
    #[inline(always)]
    fn closed() -> T {
        T::MAX >> 1
    }

    /// Minimises the cost. Supplies are positive; columns whose demand is zero take no part. `GROUP` chunks
    /// are priced at a time, and must divide a row.
    #[inline(always)]
    pub fn solve<L: Lanes<Int = T>, const GROUP: usize>(
        &mut self,
        lanes: L,
        shape: Shape,
        supply: &[u64],
        demand: &[u64],
    ) {
        self.shape = shape;
        let chunks = known_chunks::<GROUP>(shape.chunks);
        self.pack_costs(lanes, chunks);
        self.fill_greedily(lanes, chunks, supply, demand);
        self.hang_tree();

        let blocks = shape.rows.div_ceil(BLOCK_ROWS);
        let (mut block, mut clean_blocks) = (0, 0);
        while clean_blocks < blocks {
            let best = self.price::<L, GROUP>(lanes, chunks, block);
            if best < T::from(0) {
                let cell = best.low_bits() as usize & ((1 << shape.cell_bits) - 1);
                let row = chunks * LANES + block * BLOCK_ROWS + (cell >> shape.column_bits);
                let column = cell & ((1 << shape.column_bits) - 1);
                self.pivot(lanes, row, column, best >> shape.cell_bits << shape.cell_bits);
                clean_blocks = 0;
            } else {
                clean_blocks += 1;
            }
            block = if block + 1 == blocks { 0 } else { block + 1 };
        }
    }

    /// The row, column, mass and cost of each edge of the optimal basis. Some masses may be zero.
    #[inline(always)]
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, i128, i128)> {
        let Shape { chunks, cell_bits, slot_bits, perturbation_bits, .. } = self.shape;
        self.ends.iter().zip(self.flows.as_flattened()).map(move |(&[row, column], &flow)| {
            let (row, column) = (row as usize - chunks * LANES, column as usize);
            let mass = ((flow >> (slot_bits + perturbation_bits - 1)) + T::from(1)) >> 1;
            let cost = self.costs.as_flattened()[row * chunks * LANES + column] >> cell_bits;
            (row, column, mass.into(), cost.into())
        })
    }

    /// The dual values of the rows and of the first `columns` columns.
    pub fn duals(&self, columns: usize) -> (Vec<i128>, Vec<i128>) {
        let values = self
            .potentials
            .as_flattened()
            .iter()
            .map(|&potential| (potential >> self.shape.cell_bits).into());
        let rows = values.clone().skip(self.shape.chunks * LANES).take(self.shape.rows);
        (rows.collect(), values.take(columns).map(|value: i128| -value).collect())
    }

    /// Packs each cost's position into it, and sets each column's potential to minus its mean cost.
    #[inline(always)]
    fn pack_costs<L: Lanes<Int = T>>(&mut self, lanes: L, chunks: usize) {
        let Shape { rows, column_bits, cell_bits, .. } = self.shape;
        self.potentials.set_zeros(chunks + rows.div_ceil(LANES));
        let first_columns = lanes.load([0, 1, 2, 3, 4, 5, 6, 7].map(T::from));
        let sums = &mut self.potentials[..chunks];
        for (row, costs) in self.costs[..rows * chunks].chunks_exact_mut(chunks).enumerate() {
            let mut cells =
                lanes.add(first_columns, lanes.splat(T::from((row % BLOCK_ROWS) as i32) << column_bits));
            for (cost, sum) in costs.iter_mut().zip(&mut *sums) {
                *sum = lanes.store(lanes.sub(lanes.load(*sum), lanes.load(*cost)));
                *cost = lanes.store(lanes.add(lanes.shift_left(lanes.load(*cost), cell_bits), cells));
                cells = lanes.add(cells, lanes.splat(T::from(LANES as i32)));
            }
        }
        for sum in sums.as_flattened_mut() {
            *sum = sum.scaled(1.0 / rows as f32) << cell_bits;
        }
    }

    /// The first basis: each row in turn fills the open columns that are cheapest against their mean.
    #[inline(always)]
    fn fill_greedily<L: Lanes<Int = T>>(&mut self, lanes: L, chunks: usize, supply: &[u64], demand: &[u64]) {
        let Shape { rows, column_bits, slot_bits, perturbation_bits, .. } = self.shape;
        let scaled = |mass: u64| T::saturating_from(mass) << perturbation_bits;
        self.unmet_demand.clear();
        self.unmet_demand.extend(demand.iter().map(|&mass| scaled(mass)));
        // Every row supplies one unit extra, and one column takes them all.
        let last = demand.iter().rposition(|&mass| mass > 0).unwrap_or(0);
        self.unmet_demand[last] = self.unmet_demand[last] + T::from(rows as i32);
        self.close_idle_columns(demand);

        let slots = rows + demand.iter().filter(|&&mass| mass > 0).count() - 1;
        self.flows.set_zeros(slots.div_ceil(WORD) * (WORD / LANES));
        reset(&mut self.row_is_child, slots.div_ceil(WORD), 0);
        reset(&mut self.ends, slots, [0; 2]);
        let (mut row, mut left) = (0, scaled(supply[0]) + T::from(1));
        for (slot, (ends, flow)) in self.ends.iter_mut().zip(self.flows.as_flattened_mut()).enumerate() {
            let mut best = lanes.splat(T::MAX);
            for (cost, bias) in self.costs[row * chunks..][..chunks].iter().zip(&self.potentials[..chunks]) {
                best = lanes.min(best, lanes.add(lanes.load(*cost), lanes.load(*bias)));
            }
            let column = lanes.smallest(best).low_bits() as usize & ((1 << column_bits) - 1);
            let mass = left.min(self.unmet_demand[column]);
            *ends = [(chunks * LANES + row) as u32, column as u32];
            *flow = mass << slot_bits | T::from(slot as i32);
            self.unmet_demand[column] = self.unmet_demand[column] - mass;
            // Each step exhausts one end, which hangs from the other in the tree.
            if mass == left {
                self.row_is_child[slot / WORD] |= 1 << (slot % WORD);
                row += 1;
                left = scaled(supply[row.min(rows - 1)]) + T::from(1);
            } else {
                left = left - mass;
                self.potentials.as_flattened_mut()[column] = Self::closed() >> column_bits << column_bits;
            }
        }
    }

    #[inline(always)]
    fn close_idle_columns(&mut self, demand: &[u64]) {
        let closed = Self::closed() >> self.shape.cell_bits << self.shape.cell_bits;
        let (real, padding) =
            self.potentials[..self.shape.chunks].as_flattened_mut().split_at_mut(demand.len());
        padding.fill(closed);
        for (potential, &mass) in real.iter_mut().zip(demand) {
            *potential = if mass == 0 { closed } else { *potential };
        }
    }

    /// Derives paths and potentials from the first basis. Going backwards meets parents before children.
    #[inline(always)]
    fn hang_tree(&mut self) {
        let Shape { chunks, cell_bits, .. } = self.shape;
        let (words, nodes) = (self.row_is_child.len(), self.potentials.len() * LANES);
        self.paths.set_zeros(words * self.potentials.len());
        reset(&mut self.cycle, words, (0, 0));
        let (paths, potentials) = (self.paths.as_flattened_mut(), self.potentials.as_flattened_mut());
        let root = self.ends[self.ends.len() - 1][1];
        potentials[root as usize] = T::from(0);
        for (slot, &[row, column]) in self.ends.iter().enumerate().rev() {
            let (row, column) = (row as usize, column as usize);
            let cost = self.costs.as_flattened()[(row - chunks * LANES) * chunks * LANES + column]
                >> cell_bits
                << cell_bits;
            let row_is_child = self.row_is_child[slot / WORD] >> (slot % WORD) & 1 == 1;
            let (child, parent, step) =
                select_unpredictable(row_is_child, (row, column, cost), (column, row, -cost));
            potentials[child] = potentials[parent] + step;
            for word in 0..words {
                let own = if word == slot / WORD { 1 << (slot % WORD) } else { 0 };
                paths[word * nodes + child] = paths[word * nodes + parent] | T::from(own);
            }
        }
    }

    /// The lowest reduced cost in a block of rows, with its cell in the low bits.
    #[inline(always)]
    fn price<L: Lanes<Int = T>, const GROUP: usize>(&self, lanes: L, chunks: usize, block: usize) -> T {
        let rows = block * BLOCK_ROWS..self.shape.rows.min((block + 1) * BLOCK_ROWS);
        let (columns, row_potentials) = self.potentials.split_at(chunks);
        let row_potentials = &row_potentials.as_flattened()[rows.clone()];
        let costs = &self.costs[rows.start * chunks..rows.end * chunks];
        let mut best = lanes.splat(T::MAX);
        for (group, columns) in columns.as_chunks::<GROUP>().0.iter().enumerate() {
            let mut lowest = [lanes.splat(T::MAX); GROUP];
            for (costs, &potential) in costs.chunks_exact(chunks).zip(row_potentials) {
                for (lowest, cost) in lowest.iter_mut().zip(&costs.as_chunks::<GROUP>().0[group]) {
                    *lowest = lanes.min(*lowest, lanes.sub(lanes.load(*cost), lanes.splat(potential)));
                }
            }
            for (lowest, potential) in lowest.into_iter().zip(columns) {
                best = lanes.min(best, lanes.add(lowest, lanes.load(*potential)));
            }
        }
        lanes.smallest(best)
    }

    /// Brings the edge between nodes `row` and `column` into the basis.
    #[inline(always)]
    fn pivot<L: Lanes<Int = T>>(&mut self, lanes: L, row: usize, column: usize, reduced_cost: T) {
        let slot = self.push_flow(lanes, row, column);
        let (own_word, own_bit) = (slot / WORD, 1u32 << (slot % WORD));
        let width = self.potentials.len();
        let path =
            |word: usize, node: usize| self.paths.as_flattened()[word * width * LANES + node].low_bits();

        // The subtree under the leaving edge now hangs from the new one, which turns over the edges between.
        let row_moves = path(own_word, row) & own_bit != 0;
        let (moved, shift) = select_unpredictable(row_moves, (row, reduced_cost), (column, -reduced_cost));
        let [old_row, old_column] = std::mem::replace(&mut self.ends[slot], [row as u32, column as u32]);
        for (word, row_is_child) in self.row_is_child.iter_mut().enumerate() {
            *row_is_child ^=
                path(word, moved) & !(path(word, old_row as usize) | path(word, old_column as usize));
        }
        self.row_is_child[own_word] =
            self.row_is_child[own_word] & !own_bit | (own_bit * u32::from(row_moves));
        self.cycle[own_word].0 &= !own_bit;

        let (bit, shift) = (lanes.splat(T::from(own_bit as i32)), lanes.splat(shift));
        self.subtree.resize(width);
        let own_paths = &self.paths[own_word * width..][..width];
        for ((path, potential), member) in own_paths.iter().zip(&mut *self.potentials).zip(&mut *self.subtree)
        {
            let moves = lanes.has(lanes.load(*path), bit);
            *potential = lanes.store(lanes.add(lanes.load(*potential), lanes.and(moves, shift)));
            *member = lanes.store(moves);
        }
        for (word, &(cycle, _)) in self.cycle.iter().enumerate() {
            if self.is_worth_skipping(cycle) {
                continue;
            }
            let cycle = lanes.splat(T::from(cycle as i32));
            for (path, moves) in self.paths[word * width..][..width].iter_mut().zip(&*self.subtree) {
                *path = lanes.store(lanes.xor(lanes.load(*path), lanes.and(lanes.load(*moves), cycle)));
            }
        }
    }

    /// Sends as much as possible around the cycle that the new edge closes. Returns the slot that this
    /// empties, which is left holding the new edge's flow.
    #[inline(always)]
    fn push_flow<L: Lanes<Int = T>>(&mut self, lanes: L, row: usize, column: usize) -> usize {
        let nodes = self.potentials.len() * LANES;
        let bits = const { slot_bits() }.map(|bits| lanes.load(bits.map(T::from)));
        let flows = self.flows.as_chunks_mut::<{ WORD / LANES }>().0;
        let (paths, none) = (self.paths.as_flattened(), lanes.splat(T::MAX));
        let mut least = none;
        for (word, ((cycle, flows), row_is_child)) in
            self.cycle.iter_mut().zip(&*flows).zip(&self.row_is_child).enumerate()
        {
            let (from_row, from_column) =
                (paths[word * nodes + row].low_bits(), paths[word * nodes + column].low_bits());
            let slots = from_row ^ from_column;
            *cycle = (slots, slots & (from_column ^ row_is_child));
            let losing = lanes.splat(T::from(cycle.1 as i32));
            let mut candidates = [none; WORD / LANES];
            for ((candidate, flow), bit) in candidates.iter_mut().zip(flows).zip(bits) {
                *candidate =
                    lanes.xor(none, lanes.and(lanes.has(losing, bit), lanes.xor(none, lanes.load(*flow))));
            }
            let [a, b, c, d] = candidates;
            least = lanes.min(least, lanes.min(lanes.min(a, b), lanes.min(c, d)));
        }
        let least = lanes.smallest(least);
        let slot = least.low_bits() as usize & ((1 << self.shape.slot_bits) - 1);
        let amount = lanes.splat(least - T::from(slot as i32));
        for (word, (&(slots, losing), flows)) in self.cycle.iter().zip(flows).enumerate() {
            let own = u32::from(word == slot / WORD) << (slot % WORD);
            let gaining = lanes.splat(T::from((slots & !losing) as i32));
            let losing = lanes.splat(T::from((losing & !own) as i32));
            for (flow, bit) in flows.iter_mut().zip(bits) {
                let gained = lanes.add(lanes.load(*flow), lanes.and(lanes.has(gaining, bit), amount));
                *flow = lanes.store(lanes.sub(gained, lanes.and(lanes.has(losing, bit), amount)));
            }
        }
        slot
    }

    /// In a small tree, a mispredicted branch costs more than the work that it saves.
    #[inline(always)]
    fn is_worth_skipping(&self, word_of_cycle: u32) -> bool {
        self.cycle.len() > 4 && word_of_cycle == 0
    }
}

/// Each slot's bit within its word, laid out as the flows are.
const fn slot_bits() -> [Chunk<i32>; WORD / LANES] {
    let (mut bits, mut slot) = ([[0; LANES]; WORD / LANES], 0);
    while slot < WORD {
        bits[slot / LANES][slot % LANES] = 1 << slot;
        slot += 1;
    }
    bits
}
