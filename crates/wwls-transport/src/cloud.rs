//! The Wasserstein distance between clouds of sparse count vectors, under the L1 ground cost.

use std::ops::Range;

use crate::lanes::{Chunks, Family, Int, LANES, Lanes, PerWidth, Task};
use crate::simplex::{Shape, Simplices, chunks_for, known_chunks};
use crate::{Error, Vectors};

/// A probability measure on vectors of counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cloud {
    points: Vec<Point>,
    features: Vec<u32>,
    counts: Vec<u64>,
    total_weight: u64,
    largest_weight: u64,
    largest_norm: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Point {
    id: u32,
    weight: u32,
    norm: u64,
    entries: Range<usize>,
}

impl Cloud {
    /// Adds a point, whose `vector` lists each of its features once, with its count.
    ///
    /// An `id` stands for one vector in all the clouds that are compared, and occurs once in each. Ids and
    /// features index tables, so number them densely.
    pub fn push(
        &mut self,
        id: u32,
        weight: u32,
        vector: impl IntoIterator<Item = (u32, u64)>,
    ) -> Result<(), Error> {
        let (features, counts): (Vec<u32>, Vec<u64>) = vector.into_iter().unzip();
        let norm =
            counts.iter().try_fold(0u64, |sum, &count| sum.checked_add(count)).ok_or(Error::TooLarge)?;
        if weight == 0 {
            return Err(Error::NoMass);
        } else if self.total_weight + u64::from(weight) >= 1 << 31 {
            return Err(Error::TooLarge);
        }
        self.points.push(Point {
            id,
            weight,
            norm,
            entries: self.counts.len()..self.counts.len() + counts.len(),
        });
        self.features.extend(features);
        self.counts.extend(counts);
        self.total_weight += u64::from(weight);
        self.largest_weight = self.largest_weight.max(weight.into());
        self.largest_norm = self.largest_norm.max(norm);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The id and weight of each point.
    pub fn weights(&self) -> Vec<(u32, u32)> {
        self.points.iter().map(|point| (point.id, point.weight)).collect()
    }

    #[inline(always)]
    fn vector(&self, point: &Point) -> impl Iterator<Item = (u32, u64)> + use<'_> {
        self.features[point.entries.clone()]
            .iter()
            .copied()
            .zip(self.counts[point.entries.clone()].iter().copied())
    }
}

/// One cloud, laid out so that its distance to any other is quick to find.
///
/// As |x − y|₁ = |x|₁ + |y|₁ − 2 Σ min(x, y), the best plan is the one with the most overlap. The
/// anchor's counts form a dense table with a row for each of its features, so one feature of the other
/// cloud meets all the anchor's points in a few vector operations.
pub struct Anchor<'a> {
    vectors: Vectors,
    cloud: &'a Cloud,
    /// By feature: its row in the table. Row 0 is all zeros, for the features that the anchor lacks.
    row_of_feature: Vec<u32>,
    table_rows: usize,
    /// By point id: its column plus one, or 0.
    column_of_id: Vec<u32>,
    tables: PerWidth<Tables>,
    simplices: PerWidth<Simplices>,
    /// The other cloud's points that have mass left to send, and that mass.
    senders: Vec<u32>,
    supply: Vec<u64>,
    demand: Vec<u64>,
}

#[derive(Default)]
struct Tables;

impl Family for Tables {
    /// Empty until a problem of that width needs it.
    type Of<T: Int> = Chunks<T>;
}

/// Numbers the distinct `keys` from 1, in a table that ends in a zero. Also returns how many there are.
fn number(keys: impl Iterator<Item = u32> + Clone) -> (Vec<u32>, usize) {
    let (mut table, mut count) = (vec![0; keys.clone().max().unwrap_or(0) as usize + 2], 0);
    for key in keys {
        if table[key as usize] == 0 {
            count += 1;
            table[key as usize] = count;
        }
    }
    (table, count as usize)
}

/// The number of `key`, or 0.
#[inline(always)]
fn lookup(table: &[u32], key: u32) -> usize {
    table[(key as usize).min(table.len() - 1)] as usize
}

impl<'a> Anchor<'a> {
    /// The larger of two clouds is the faster anchor.
    pub fn new(cloud: &'a Cloud, vectors: Vectors) -> Self {
        let (row_of_feature, features) = number(cloud.features.iter().copied());
        Self {
            vectors,
            cloud,
            row_of_feature,
            table_rows: features + 1,
            column_of_id: number(cloud.points.iter().map(|point| point.id)).0,
            tables: PerWidth::default(),
            simplices: PerWidth::default(),
            senders: Vec::new(),
            supply: Vec::new(),
            demand: Vec::new(),
        }
    }

    pub fn distance(&mut self, other: &Cloud) -> Result<f64, Error> {
        if self.cloud.is_empty() || other.is_empty() {
            return Err(Error::NoMass);
        }
        let norms = self.cancel_shared_mass(other);
        if self.senders.is_empty() {
            return Ok(0.0);
        }
        let (own, shape) = (self.cloud, Shape::new(self.senders.len(), self.cloud.len()));
        let largest_mass =
            (own.largest_weight * other.total_weight).max(other.largest_weight * own.total_weight);
        let bits = shape.bits_needed(own.largest_norm.min(other.largest_norm), largest_mass);
        let total_mass = own.total_weight * other.total_weight;
        let overlap =
            self.vectors.run(bits, Overlap { anchor: self, other, shape }).ok_or(Error::TooLarge)?;
        let cost = norms - 2 * overlap;
        Ok(u64::try_from(cost).map_or_else(|_| cost as f64, |cost| cost as f64) / total_mass as f64)
    }

    /// Scales both clouds to one integer mass and removes what they share, which under a metric need not
    /// move. Returns the sum of the norms of what is left, weighted by mass.
    #[inline(always)]
    fn cancel_shared_mass(&mut self, other: &Cloud) -> u128 {
        // Column 0 stands for no column, so that sharing needs no branch.
        self.demand.clear();
        self.demand.push(0);
        self.demand
            .extend(self.cloud.points.iter().map(|point| u64::from(point.weight) * other.total_weight));
        self.senders.resize(other.len(), 0);
        self.supply.resize(other.len(), 0);
        let (mut rows, mut norms) = (0, 0);
        for (point, index) in other.points.iter().zip(0..) {
            let demand = &mut self.demand[lookup(&self.column_of_id, point.id)];
            let mass = u64::from(point.weight) * self.cloud.total_weight;
            let shared = mass.min(*demand);
            *demand -= shared;
            (self.senders[rows], self.supply[rows]) = (index, mass - shared);
            rows += usize::from(mass > shared);
            norms += u128::from(mass - shared) * u128::from(point.norm);
        }
        self.senders.truncate(rows);
        self.supply.truncate(rows);
        let own = self.cloud.points.iter().zip(&self.demand[1..]);
        norms + own.map(|(point, &mass)| u128::from(mass) * u128::from(point.norm)).sum::<u128>()
    }
}

/// Finds the largest total overlap.
struct Overlap<'a, 'cloud> {
    anchor: &'a mut Anchor<'cloud>,
    other: &'a Cloud,
    shape: Shape,
}

impl Task for Overlap<'_, '_> {
    type Output = u128;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u128 {
        let chunks = chunks_for(self.anchor.cloud.len());
        if chunks.is_multiple_of(4) {
            return self.solve::<L, 4>(lanes);
        } else if const { size_of::<L::Int>() > 4 } {
            // Small problems seldom need wide integers, so they are not worth the time to compile.
            return self.solve::<L, 1>(lanes);
        }
        match chunks {
            2 => self.solve::<L, 2>(lanes),
            3 => self.solve::<L, 3>(lanes),
            5 => self.solve::<L, 5>(lanes),
            6 => self.solve::<L, 6>(lanes),
            7 => self.solve::<L, 7>(lanes),
            _ => self.solve::<L, 1>(lanes),
        }
    }
}

impl Overlap<'_, '_> {
    #[inline(always)]
    fn solve<L: Lanes, const GROUP: usize>(self, lanes: L) -> u128 {
        let Self { anchor, other, shape } = self;
        let chunks = known_chunks::<GROUP>(chunks_for(anchor.cloud.len()));
        let table = L::Int::pick(&mut anchor.tables);
        if table.is_empty() {
            table.set_zeros(anchor.table_rows * chunks);
            for (column, point) in anchor.cloud.points.iter().enumerate() {
                for (feature, count) in anchor.cloud.vector(point) {
                    let row = anchor.row_of_feature[feature as usize] as usize;
                    // Only the smaller of two counts matters, and the width is enough for that one.
                    table.as_flattened_mut()[row * chunks * LANES + column] = Int::saturating_from(count);
                }
            }
        }

        let simplex = L::Int::pick(&mut anchor.simplices);
        simplex.costs.resize(simplex.costs.len().max(anchor.senders.len() * chunks));
        let table = table.as_chunks::<GROUP>().0;
        for (costs, &sender) in simplex.costs.chunks_exact_mut(chunks).zip(&anchor.senders) {
            for (group, costs) in costs.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
                let mut sums = [lanes.splat(0.into()); GROUP];
                for (feature, count) in other.vector(&other.points[sender as usize]) {
                    let count = lanes.splat(Int::saturating_from(count));
                    let row = &table[lookup(&anchor.row_of_feature, feature) * (chunks / GROUP) + group];
                    for (sum, own) in sums.iter_mut().zip(row) {
                        *sum = lanes.sub(*sum, lanes.min(count, lanes.load(*own)));
                    }
                }
                for (cost, sum) in costs.iter_mut().zip(sums) {
                    *cost = lanes.store(sum);
                }
            }
        }
        simplex.solve::<L, GROUP>(lanes, shape, &anchor.supply, &anchor.demand[1..]);
        simplex.edges().map(|(.., mass, cost)| u128::from(mass as u64) * u128::from(-cost as u64)).sum()
    }
}
