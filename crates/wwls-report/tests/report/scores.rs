use wwls_report::Report;
use wwls_report::results::{JobRecord, Results};

use crate::{assert_has, file, job, results, write};

const T_TESTS: &str = "tables/trial-t-tests.txt";

fn text(jobs: impl IntoIterator<Item = JobRecord>) -> String {
    Report::of(&results(jobs)).text()
}

#[test]
fn each_score_has_a_table_of_its_own_and_only_accuracy_is_held_against_the_paper() {
    let auc = job(&[("score", "auc")], &[Some(70.0), Some(90.0)]);
    let rmse = job(&[("score", "rmse")], &[Some(0.012), Some(0.013)]);
    let others = text([auc.clone(), rmse]);
    assert_has(&others, "The trial (auc) experiment gives the mean ROC AUC in percent");
    assert_has(
        &others,
        "The trial (rmse) experiment gives the mean RMSE in the target's units (lower is better)",
    );
    assert_has(&others, "0.01250");
    assert!(!others.contains("quoted"));
    assert_eq!(others.matches("Classes").count(), 1);

    let mixed = results([auc, job(&[("method", "wwls-fast")], &[Some(80.0), Some(90.0)])]);
    assert_eq!(Report::of(&mixed).text().matches("WWLS (paper, quoted)").count(), 1);
    assert_has(&file(&mixed, "manifest.json").unwrap(), "\"format\": 2");
}

#[test]
fn an_undefined_fold_is_empty_and_counted() {
    let mut partly = job(&[("score", "auc")], &[Some(70.0), None, Some(90.0)]);
    partly.outcome.as_mut().unwrap().folds[1].correct = Some(15);
    let never = job(&[("score", "auc"), ("method", "wl")], &[None, None]);
    let results = results([partly, never]);
    assert_has(&file(&results, "folds.csv").unwrap(), "holdout,1,2,75.0,15,20,,,,,,,no,auc,\n");
    assert_has(&file(&results, "summary.csv").unwrap(), ",2,auc,1\n");
    let text = Report::of(&Results::read(write(&results).path()).unwrap()).text();
    assert_has(&text, "80.00 [1]");
    assert_has(&text, "[1] The ROC AUC is undefined on 1 of the 3 folds");
    assert_has(&text, "undefined [2]");
}

#[test]
fn given_folds_show_their_deviation_and_are_not_the_paper_s() {
    let text = text([job(&[("splits", "my splits.json")], &[Some(70.0), Some(90.0)])]);
    assert_has(&text, "deviation over given folds");
    assert_has(&text, "80.00 ± 10.00");
    assert_has(&text, "MUTAG was read with splits=my splits.json.");
    assert!(!text.contains("quoted"));
}

#[test]
fn only_shared_folds_are_paired() {
    let on_splits = |method, splits: Option<&str>, scores: &[Option<f64>]| {
        let mut job = job(&[("method", method), ("score", "mae")], scores);
        job.splits = splits.map(Into::into);
        job
    };
    let t_tests = |splits| {
        let first = on_splits("wwls", Some("a"), &[Some(1.0), None, Some(2.0), Some(3.0)]);
        let second = on_splits("wl", splits, &[Some(1.5), Some(9.0), Some(2.5), Some(3.5)]);
        file(&results([first, second]), T_TESTS)
    };
    let table = t_tests(Some("a")).unwrap();
    assert_has(&table, "3             -0.500");
    assert_has(&table, "A negative difference speaks for A.");
    assert_eq!(t_tests(Some("b")), None);
    assert_eq!(t_tests(None), None);

    let seeded = |seed| job(&[("seed", seed)], &[Some(70.0), Some(90.0)]);
    assert_eq!(file(&results([seeded("1"), seeded("2")]), T_TESTS), None);
}

#[test]
fn sweeps_name_their_score() {
    let grid = [("1", "1", 2.0), ("1", "10", 1.0), ("0.1", "1", 3.0), ("0.1", "10", 4.0)];
    let jobs = grid
        .map(|(gamma, c, error)| job(&[("score", "rmse"), ("gamma", gamma), ("c", c)], &[Some(error); 2]));
    let results = results(jobs);
    assert_has(&file(&results, "figures/trial-by-c.svg").unwrap(), "RMSE (target's units)");
    assert_has(&file(&results, "figures/trial-heat-map.svg").unwrap(), "lighter where lower");
}

#[test]
fn the_best_computed_mean_is_bold_where_it_has_a_rival() {
    for (score, best) in [("accuracy", "80.00"), ("rmse", "70.00")] {
        let jobs = [("wwls", 70.0), ("wl", 80.0)]
            .map(|(method, mean)| job(&[("method", method), ("score", score)], &[Some(mean)]));
        let alone = results([jobs[0].clone()]);
        let both = results(jobs);
        let forms = [
            ("tables/trial.md", "| **"),
            ("tables/trial.tex", "\\textbf{\\boldmath "),
            ("report.html", "<strong>"),
        ];
        for (name, bold) in forms {
            let content = file(&both, name).unwrap();
            assert_has(&content, &format!("{bold}{best}"));
            assert_eq!(content.matches(bold).count(), 1, "{content}");
            assert!(!file(&alone, name).unwrap().contains(bold));
        }
    }
}

#[test]
fn the_page_folds_a_long_table_only_if_a_figure_shows_it() {
    let is_folded = |key: &str, count: usize| {
        let jobs = (1..=count).map(|value| job(&[(key, &value.to_string())], &[Some(70.0), Some(90.0)]));
        file(&results(jobs), "report.html").unwrap().contains("<summary>Table: trial</summary>")
    };
    assert!(is_folded("depth", 30));
    assert!(!is_folded("depth", 3));
    assert!(!is_folded("seed", 30));
}
