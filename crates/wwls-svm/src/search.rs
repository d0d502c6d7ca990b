//! Grid search, under the protocols that differ in what validates the grid.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Error, Kernel, Matrices, Result, Spectra, Split, Trainer, neighbours};

const INNER_FOLDS: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Protocol {
    /// The paper's text: a stratified tenth of the training fold validates.
    #[default]
    Holdout,
    /// An inner stratified 5-fold cross-validation.
    Nested,
    /// The authors' released script: each test graph's nearest training graph validates.
    Neighbour,
    /// The authors' notebook for Experiment 3: the best test accuracy in each fold.
    BestOnTest,
    /// The other reading of Experiment 3: the one setting with the best mean test accuracy.
    BestSettingOnTest,
}

impl Protocol {
    /// What the choice of parameters sees of the test data, if anything.
    pub fn sees(self) -> Option<&'static str> {
        match self {
            Self::Holdout | Self::Nested => None,
            Self::Neighbour => Some("test graphs, not their labels"),
            Self::BestOnTest | Self::BestSettingOnTest => Some("test labels: an upper bound"),
        }
    }
}

/// A classifier, with the values of its own parameter to try.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Learner {
    Svm { trainer: Trainer, costs: Vec<f64> },
    Neighbours { counts: Vec<usize> },
}

impl Learner {
    fn len(&self) -> usize {
        match self {
            Self::Svm { costs, .. } => costs.len(),
            Self::Neighbours { counts } => counts.len(),
        }
    }

    fn only(&self, index: usize) -> Self {
        match self {
            Self::Svm { trainer, costs } => Self::Svm { trainer: *trainer, costs: vec![costs[index]] },
            Self::Neighbours { counts } => Self::Neighbours { counts: vec![counts[index]] },
        }
    }

    /// For each value of the parameter, the test items that a model of the training items gets right.
    fn score(
        &self,
        matrices: &Matrices,
        kernel: &Kernel,
        split: &Split,
        classes: &[usize],
        spectra: &mut Spectra,
    ) -> Result<Vec<usize>> {
        let correct = |guesses: Vec<usize>| {
            guesses.iter().zip(&split.test).filter(|&(&guess, &item)| guess == classes[item]).count()
        };
        Ok(match self {
            Self::Svm { trainer, costs } => {
                let models = trainer.fit(matrices, kernel, &split.train, classes, costs, spectra)?;
                let rows = matrices.block(kernel, &split.test, &split.train);
                models.iter().map(|model| correct(model.classify(rows.view()))).collect()
            }
            Self::Neighbours { counts } => {
                let most = counts.iter().copied().max().unwrap_or(1);
                let lists = split
                    .test
                    .iter()
                    .map(|&item| neighbours::nearest(matrices, kernel, &split.train, item, most))
                    .collect_vec();
                counts
                    .iter()
                    .map(|&k| correct(lists.iter().map(|list| neighbours::vote(list, classes, k)).collect()))
                    .collect()
            }
        })
    }
}

/// The grid is every kernel with every value of the learner's parameter. Ties go to the first setting.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Search {
    pub kernels: Vec<Kernel>,
    pub learner: Learner,
    pub protocol: Protocol,
    /// Under `holdout`, false tests the model that was validated, as TUDataset does.
    pub refit: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    /// The kernel's index times the number of the learner's values, plus the index of its value.
    pub setting: usize,
    /// For each setting, the validation items that it got right. Empty if there was nothing to choose.
    pub scores: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    pub choice: Choice,
    pub correct: usize,
    pub tested: usize,
}

impl Choice {
    pub fn best(scores: Vec<usize>) -> Self {
        Self { setting: first_best(scores.iter()), scores }
    }
}

impl Outcome {
    /// Turns each fold's own best setting on test into the one setting that is best over all `folds`.
    pub fn settle_on_one_setting(folds: &mut [Self]) {
        let settings = folds.first().map_or(0, |fold| fold.choice.scores.len());
        let total = |setting: usize| {
            folds.iter().map(|fold| fold.choice.scores[setting] as f64 / fold.tested as f64).sum::<f64>()
        };
        if let Some(best) = (0..settings).rev().max_by(|&a, &b| total(a).total_cmp(&total(b))) {
            folds
                .iter_mut()
                .for_each(|fold| (fold.choice.setting, fold.correct) = (best, fold.choice.scores[best]));
        }
    }
}

fn first_best(values: impl Iterator<Item = impl Ord>) -> usize {
    values.map(std::cmp::Reverse).position_min().unwrap_or(0)
}

impl Search {
    /// Chooses a setting for `split` and tests it.
    pub fn evaluate(
        &self,
        matrices: &Matrices,
        classes: &[usize],
        split: &Split,
        spectra: &mut Spectra,
    ) -> Result<Outcome> {
        let choice = self.select(matrices, classes, split, spectra)?;
        let correct = match (self.protocol, choice.scores.get(choice.setting)) {
            (Protocol::BestOnTest | Protocol::BestSettingOnTest, Some(&correct)) => correct,
            _ => {
                let (kernel, learner) = self.setting(choice.setting, matrices, split);
                let keeps_validation_out = self.protocol == Protocol::Holdout && !self.refit;
                let train =
                    if keeps_validation_out { split.holdout(classes).train } else { split.train.clone() };
                learner.score(matrices, &kernel, &Split { train, ..split.clone() }, classes, spectra)?[0]
            }
        };
        Ok(Outcome { choice, correct, tested: split.test.len() })
    }

    /// The fitted kernel of a setting, and the learner with that setting's value alone.
    pub fn setting(&self, setting: usize, matrices: &Matrices, split: &Split) -> (Kernel, Learner) {
        let values = self.learner.len();
        (self.kernels[setting / values].fitted(matrices, &split.train), self.learner.only(setting % values))
    }

    pub fn select(
        &self,
        matrices: &Matrices,
        classes: &[usize],
        split: &Split,
        spectra: &mut Spectra,
    ) -> Result<Choice> {
        match self.kernels.len() * self.learner.len() {
            0 => return Err(Error::EmptyGrid),
            1 => return Ok(Choice::best(Vec::new())),
            _ => {}
        }
        let mut scores = Vec::new();
        for kernel in self.kernels.iter().map(|kernel| kernel.fitted(matrices, &split.train)) {
            let mut sums = vec![0; self.learner.len()];
            for validation in self.validations(matrices, &kernel, classes, split) {
                let correct = self.learner.score(matrices, &kernel, &validation, classes, spectra)?;
                sums.iter_mut().zip(correct).for_each(|(sum, correct)| *sum += correct);
            }
            scores.extend(sums);
        }
        Ok(match self.protocol {
            Protocol::Neighbour => Choice { setting: self.elect_by_matrix(&scores), scores },
            _ => Choice::best(scores),
        })
    }

    fn validations(
        &self,
        matrices: &Matrices,
        kernel: &Kernel,
        classes: &[usize],
        split: &Split,
    ) -> Vec<Split> {
        match self.protocol {
            Protocol::Holdout => vec![split.holdout(classes)],
            Protocol::Nested => split.inner(classes, INNER_FOLDS),
            Protocol::BestOnTest | Protocol::BestSettingOnTest => vec![split.clone()],
            Protocol::Neighbour => {
                let nearest = |&item: &usize| neighbours::nearest(matrices, kernel, &split.train, item, 1);
                let test = split.test.iter().flat_map(nearest).sorted().collect_vec();
                let train =
                    split.train.iter().copied().filter(|item| test.binary_search(item).is_err()).collect();
                vec![Split { train, test, seed: split.seed }]
            }
        }
    }

    /// The released script's rule: the matrix (depth) that wins under the most γ, then its best setting.
    fn elect_by_matrix(&self, scores: &[usize]) -> usize {
        let values = self.learner.len();
        let gammas = self
            .kernels
            .iter()
            .take_while(|kernel| kernel.terms[0].matrix == self.kernels[0].terms[0].matrix)
            .count();
        let by_matrix = scores.chunks(gammas * values).collect_vec();
        let mut wins = vec![0; by_matrix.len()];
        for gamma in 0..gammas {
            wins[first_best(
                by_matrix.iter().map(|scores| scores.iter().skip(gamma * values).take(values).max()),
            )] += 1;
        }
        let winner = first_best(wins.iter());
        winner * gammas * values + first_best(by_matrix[winner].iter())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_released_rule_counts_wins_rather_than_taking_the_best_score() {
        let kernels = (0..2)
            .cartesian_product([1.0, 0.1, 0.01])
            .map(|(matrix, gamma)| Kernel::single(matrix, Some(gamma), false));
        let learner = Learner::Neighbours { counts: vec![1] };
        let search =
            Search { kernels: kernels.collect(), learner, protocol: Protocol::Neighbour, refit: true };
        assert_eq!(search.elect_by_matrix(&[9, 1, 1, 5, 6, 2]), 4);
        assert_eq!(search.elect_by_matrix(&[3, 4, 1, 3, 4, 9]), 1);
    }
}
