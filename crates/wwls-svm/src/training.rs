//! One-against-one training, for a list of Cs at once.

use faer::Side;
use itertools::Itertools;
use linfa::traits::Fit;
use ndarray::{Array1, Array2};
use serde::{Deserialize, Serialize};

use crate::kernel::tolerance;
use crate::params::check_c;
use crate::smo::Smo;
use crate::{Error, Kernel, KreinSvm, Machine, Matrices, Result, Spectra, Spectrum, eigen};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Solver {
    #[default]
    Smo,
    /// linfa-svm, on the features U |Λ|^½ of a full decomposition. For small data, and as a cross-check.
    Linfa,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trainer {
    pub spectrum: Spectrum,
    pub solver: Solver,
}

/// Positions in the training set whose items have one class and one kernel row. They train as one point.
type Twins = Vec<usize>;

impl Trainer {
    /// One model for each of `costs`, from the items `train`. `classes` covers all the items.
    pub fn fit(
        self,
        matrices: &Matrices,
        kernel: &Kernel,
        train: &[usize],
        classes: &[usize],
        costs: &[f64],
        spectra: &mut Spectra,
    ) -> Result<Vec<KreinSvm>> {
        costs.iter().copied().try_for_each(check_c)?;
        let present = train.iter().map(|&item| classes[item]).sorted().dedup().collect_vec();
        let points_of = |&class: &usize| {
            let positions = (0..train.len()).filter(|&position| classes[train[position]] == class);
            match self.solver {
                Solver::Smo => merge_twins(matrices, kernel, train, positions),
                Solver::Linfa => positions.map(|position| vec![position]).collect(),
            }
        };
        let by_class = present.iter().map(points_of).collect_vec();
        let mut models = vec![KreinSvm { classes: present, machines: Vec::new() }; costs.len()];
        for pair @ (first, second) in (0..by_class.len()).tuple_combinations() {
            let signed = |class: usize, sign: f64| {
                by_class[class].iter().map(move |twins| (twins, sign * twins.len() as f64))
            };
            let (points, targets): (Vec<&Twins>, Vec<f64>) =
                signed(first, 1.0).chain(signed(second, -1.0)).unzip();
            let items = points.iter().map(|twins| train[twins[0]]).collect_vec();
            let mut block = matrices.block(kernel, &items, &items);

            let mut correction = None;
            if self.spectrum != Spectrum::None && !matrices.is_definite(kernel) {
                let groups = points
                    .iter()
                    .map(|twins| twins.iter().map(|&position| train[position]).collect())
                    .collect();
                let found = spectra.correction(kernel, groups, &block)?;
                found.apply(&mut block, if self.spectrum == Spectrum::Krein { 2.0 } else { 1.0 });
                correction = (self.spectrum == Spectrum::Krein).then_some(found);
            }
            let solutions = match self.solver {
                Solver::Smo => solve_path(&block, &targets, costs)?,
                Solver::Linfa => solve_with_linfa(block, &targets, costs)?,
            };
            for (model, (mut coefficients, bias)) in models.iter_mut().zip(solutions) {
                correction.iter().for_each(|correction| correction.map_back(&mut coefficients));
                let support = points.iter().zip(coefficients).filter(|&(_, coefficient)| coefficient != 0.0);
                let shared = support.flat_map(|(twins, sum)| {
                    twins.iter().map(move |&position| (position, sum / twins.len() as f64))
                });
                model.machines.push(Machine { pair, support: shared.collect(), bias });
            }
        }
        Ok(models)
    }
}

fn merge_twins(
    matrices: &Matrices,
    kernel: &Kernel,
    train: &[usize],
    positions: impl Iterator<Item = usize>,
) -> Vec<Twins> {
    let (mut points, mut items): (Vec<Twins>, Vec<usize>) = Default::default();
    for position in positions {
        let item = train[position];
        let row = matrices.row(kernel.terms[0].matrix, item);
        match items
            .iter()
            .position(|&other| row[other] == row[item] && matrices.are_twins(kernel, item, other, train))
        {
            Some(point) => points[point].push(position),
            None => {
                points.push(vec![position]);
                items.push(item);
            }
        }
    }
    points
}

/// The coefficients and bias for each of `costs`.
fn solve_path(block: &Array2<f64>, targets: &[f64], costs: &[f64]) -> Result<Vec<(Vec<f64>, f64)>> {
    let mut smo = Smo::new(block, targets, pulp::Arch::new());
    let mut solutions = vec![Default::default(); costs.len()];
    for (index, &c) in costs.iter().enumerate().sorted_by(|a, b| a.1.total_cmp(b.1)) {
        let bias = smo.solve(c)?;
        solutions[index] = (smo.coefficients.clone(), bias);
    }
    Ok(solutions)
}

/// linfa-svm takes no precomputed kernel, so it gets features whose products are the kernel.
fn solve_with_linfa(mut block: Array2<f64>, targets: &[f64], costs: &[f64]) -> Result<Vec<(Vec<f64>, f64)>> {
    let eigen =
        eigen::square_mut(&mut block).self_adjoint_eigen(Side::Lower).map_err(|_| Error::Eigenvalues)?;
    let (values, vectors) = (eigen.S().column_vector(), eigen.U());
    if values[0] < -10.0 * tolerance(&block) {
        return Err(Error::Indefinite);
    }
    let features =
        Array2::from_shape_fn(vectors.shape(), |(i, k)| vectors[(i, k)] * values[k].max(0.0).sqrt());
    let dataset =
        linfa::Dataset::new(features, targets.iter().map(|&target| target > 0.0).collect::<Array1<_>>());
    let solve = |&c: &f64| {
        // Its shrinking can panic or leave the feasible set.
        let params = linfa_svm::Svm::<f64, bool>::params()
            .linear_kernel()
            .pos_neg_weights(c, c)
            .eps(1e-3)
            .shrinking(false);
        let svm = params.fit(&dataset)?;
        Ok((svm.alpha, -svm.rho))
    };
    costs.iter().map(solve).collect()
}
