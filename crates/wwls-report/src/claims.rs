//! A verdict on each of the paper's claims, computed from whichever records bear on it.

use itertools::Itertools;

use crate::Table;
use crate::comparison::{SIGNIFICANCE, is_within_spread, paired};
use crate::experiment::Experiment;
use crate::noise::Panel;
use crate::paper::{self, Source};
use crate::records::{Records, Summary};
use crate::statistics::rank_correlation;

/// The largest ratio of WWLS's time to WWL's in the paper's table, rounded up.
const PAPERS_SLOWDOWN: f64 = 1.65;

/// Where a claim was tested, and whether it held there.
type Cases = Vec<(String, bool)>;

pub fn table(records: &Records, experiments: &[Experiment], panels: &[Panel]) -> Option<Table> {
    let (ranked, curves) = (rankings(experiments), DepthCurves::all(experiments));
    let by_panel = |holds: &dyn Fn(&Panel) -> bool| {
        panels.iter().map(|panel| (panel.title.clone(), holds(panel))).collect()
    };
    let by_curves = |holds: fn(&DepthCurves) -> bool| {
        curves.iter().map(|curves| (paper::dataset_name(curves.dataset).into(), holds(curves))).collect()
    };
    let by_ranking = |holds: &dyn Fn(&Summary, &[&Summary]) -> bool| {
        ranked
            .iter()
            .map(|(wwls, baselines)| (paper::dataset_name(&wwls.dataset).into(), holds(wwls, baselines)))
            .collect()
    };
    let claims: [(&str, Cases); 10] = [
        (
            "Experiment 1: WWLS follows the aligned Laplacian more closely than WWL and GW do (RMS gap).",
            by_panel(&|panel| panel.gap("wwls").0 < panel.gap("wwl").0.min(panel.gap("gw").0)),
        ),
        (
            "Experiment 1: the unaligned Laplacian fails to measure the change (a larger gap than WWLS's).",
            by_panel(&|panel| panel.gap("laplacian-unaligned").0 > panel.gap("wwls").0),
        ),
        (
            "Experiment 2: WWLS reaches the printed accuracy under the protocol of the text (above \
             it, or within the spread).",
            reaches_printed(experiments, "holdout"),
        ),
        (
            "Experiment 2: the same under the released script's protocol, which sees test graphs.",
            reaches_printed(experiments, "neighbour"),
        ),
        (
            "Experiment 2: WWLS ranks first among the methods run, or at least second on COX2 and NCI1.",
            by_ranking(&|wwls, baselines| {
                baselines.iter().filter(|other| other.mean >= wwls.mean).count()
                    <= usize::from(["COX2", "NCI1"].contains(&wwls.dataset.as_str()))
            }),
        ),
        (
            "Experiment 2, read strictly: WWLS is significantly better than every baseline run \
             (corrected t-test).",
            by_ranking(&|wwls, baselines| {
                baselines.iter().all(|other| {
                    paired(records, wwls, other).is_some_and(|(_, gain, p)| gain > 0.0 && p < SIGNIFICANCE)
                })
            }),
        ),
        (
            "Experiment 3, which sees test labels: at h = 2 or 3 (1 on social networks), WWLS beats \
             WL, WWL and the published GIN.",
            by_curves(|curves| curves.wwls_leads_when_shallow()),
        ),
        (
            "Experiment 3: accuracy tends to fall with h for all three kernels (negative rank correlation).",
            by_curves(|curves| curves.accuracies.iter().all(|curve| rank_correlation(curve) < 0.0)),
        ),
        (
            "Experiment 3: WWLS falls the most, from its best h to h = 7.",
            by_curves(|curves| curves.wwls_falls_most()),
        ),
        (
            "Runtime: WWLS takes at most 1.65 times as long as WWL, as in the paper. Here WWL has a closed form.",
            slowdowns(records),
        ),
    ];
    let mut table = Table::new("claims", "The paper's claims", ["Claim", "Verdict", "Evidence"]);
    for (claim, cases) in claims.into_iter().filter(|(_, cases)| !cases.is_empty()) {
        let failed = cases.iter().filter(|(_, holds)| !holds).map(|(name, _)| name).collect_vec();
        let verdict = match failed.len() {
            0 => "holds",
            count if 2 * count <= cases.len() => "holds in part",
            _ => "does not hold",
        };
        let exceptions =
            if failed.is_empty() { String::new() } else { format!(" Not on: {}.", failed.iter().join("; ")) };
        table.rows.push(vec![
            claim.into(),
            verdict.into(),
            format!("True in {} of {} cases.{exceptions}", cases.len() - failed.len(), cases.len()),
        ]);
    }
    table.notes.push(
        "A claim holds if it is true in every case that was run, and in part if it is true in at least half."
            .into(),
    );
    (!table.rows.is_empty()).then_some(table)
}

/// WWLS as the paper runs it under `protocol`.
fn is_papers_wwls(experiment: &Experiment, row: &Summary, protocol: &str) -> bool {
    row.method == "wwls"
        && row.protocol == protocol
        && (row.spectrum == "krein" || protocol == "neighbour")
        && experiment.printed(row).is_some()
}

fn reaches_printed(experiments: &[Experiment], protocol: &str) -> Cases {
    let rows =
        experiments.iter().flat_map(|experiment| experiment.rows.iter().map(move |&row| (experiment, row)));
    let case = |(experiment, row): (&Experiment, &Summary)| {
        let printed = experiment.printed(row).filter(|_| is_papers_wwls(experiment, row, protocol))?;
        Some((
            paper::dataset_name(&row.dataset).to_owned(),
            row.mean >= printed.value || is_within_spread(row, printed),
        ))
    };
    rows.filter_map(case).unique_by(|(name, _)| name.clone()).collect()
}

/// For each dataset, WWLS and the paper's baselines under `holdout`.
fn rankings<'a>(experiments: &[Experiment<'a>]) -> Vec<(&'a Summary, Vec<&'a Summary>)> {
    let ranking = |experiment: &Experiment<'a>, dataset| {
        let rows = experiment.on(dataset);
        let is_baseline = |row: &&Summary| {
            row.protocol == "holdout" && ["wwl", "wl", "wl-oa", "wl-pm", "gin"].contains(&row.method.as_str())
        };
        let baselines = rows.iter().copied().filter(is_baseline).collect_vec();
        rows.into_iter()
            .find(|row| is_papers_wwls(experiment, row, "holdout") && !baselines.is_empty())
            .map(|wwls| (wwls, baselines))
    };
    let all = experiments.iter().flat_map(|experiment| {
        experiment.datasets().into_iter().filter_map(move |dataset| ranking(experiment, dataset))
    });
    all.unique_by(|(wwls, _)| &wwls.dataset).collect()
}

fn slowdowns(records: &Records) -> Cases {
    let timings = |method: &'static str| records.runtime.iter().filter(move |timing| timing.method == method);
    let pairs = timings("wwls")
        .filter_map(|wwls| Some((wwls, timings("wwl").find(|wwl| wwl.dataset == wwls.dataset)?)));
    pairs
        .map(|(wwls, wwl)| {
            (paper::dataset_name(&wwls.dataset).into(), wwls.seconds <= PAPERS_SLOWDOWN * wwl.seconds)
        })
        .collect()
}

struct DepthCurves<'a> {
    dataset: &'a str,
    /// WWLS, WWL and WL at h = 1 to 7.
    accuracies: [Vec<f64>; 3],
}

impl<'a> DepthCurves<'a> {
    fn all(experiments: &[Experiment<'a>]) -> Vec<Self> {
        let curves = |experiment: &Experiment<'a>, dataset| {
            let rows = experiment.on(dataset);
            let at = |method: &str, depth: usize| {
                rows.iter().find(|row| {
                    row.method == method
                        && row.protocol.ends_with("on-test")
                        && row.depth == depth.to_string()
                })
            };
            let [wwls, wwl, wl] = ["wwls", "wwl", "wl"]
                .map(|method| (1..=7).map(|depth| Some(at(method, depth)?.mean)).collect::<Option<Vec<_>>>());
            Some(Self { dataset, accuracies: [wwls?, wwl?, wl?] }).filter(|_| experiment.is_papers(dataset))
        };
        let all = experiments.iter().flat_map(|experiment| {
            experiment.datasets().into_iter().filter_map(move |dataset| curves(experiment, dataset))
        });
        all.unique_by(|curves| curves.dataset).collect()
    }

    fn wwls_leads_when_shallow(&self) -> bool {
        let [wwls, wwl, wl] = &self.accuracies;
        let gin = paper::printed(Source::XuEtAl, self.dataset, "gin").map_or(0.0, |gin| gin.value);
        let depths: &[usize] =
            if self.dataset.starts_with("IMDB") || self.dataset == "COLLAB" { &[1] } else { &[2, 3] };
        depths.iter().any(|depth| wwls[depth - 1] > wwl[depth - 1].max(wl[depth - 1]).max(gin))
    }

    fn wwls_falls_most(&self) -> bool {
        let [wwls, wwl, wl] =
            self.accuracies.each_ref().map(|curve| curve.iter().copied().fold(0.0, f64::max) - curve[6]);
        wwls > wwl.max(wl)
    }
}
