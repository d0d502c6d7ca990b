//! The paper's runtime table.

use crate::paper;
use crate::results::Results;
use crate::table::Table;

pub fn table(results: &Results) -> Table {
    let header =
        ["Dataset", "Method", "h", "Threads", "Seconds", "Paper's seconds (quoted, another machine)"];
    let mut table = Table::new("runtime", "These are the times for all pairwise distances.", header);
    for timing in results.timings() {
        table.rows.push(vec![
            paper::dataset_name(&timing.dataset).into(),
            paper::method_name(&timing.method),
            timing.depth.to_string(),
            timing.threads.to_string(),
            format!("{:.4}", timing.seconds),
            paper::seconds(timing).map_or("–".into(), |printed| format!("{:.2}", printed.value)),
        ]);
    }
    let cpu = &results.origin.machine.cpu;
    table.notes.push(format!(
        "From loaded graphs to the whole matrix with the cache off, median of three or more runs, on {cpu}."
    ));
    table.notes.push("The paper's times are from an Intel Core i5-7360U.".into());
    table
}
