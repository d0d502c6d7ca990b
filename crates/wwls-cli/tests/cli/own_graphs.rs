use itertools::Itertools;
use ndarray::s;
use serde_json::json;

use crate::Sandbox;

/// Writes paths (class `path`) and cycles (class `=ring`) of the given sizes as node-link JSON.
fn write_graphs(sandbox: &Sandbox, folder: &str, sizes: std::ops::Range<usize>, labels: [&str; 2]) {
    for size in sizes {
        let is_ring = size % 2 == 1;
        let nodes =
            (0..size).map(|id| json!({ "id": id, "atom": labels[usize::from(id % 5 == 4)], "x": id % 3 }));
        let edges = (0..size - usize::from(!is_ring))
            .map(|id| json!({ "source": id, "target": (id + 1) % size, "label": id % 2 }));
        let graph = json!({ "graph": { "class": if is_ring { "=ring" } else { "path" } }, "nodes": nodes.collect_vec(), "edges": edges.collect_vec() });
        sandbox.write(&format!("{folder}/g{size}.json"), graph.to_string());
    }
}

/// Training graphs, new ones with a label that training lacks, and the two together.
fn three_sets() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["old", "both"] {
        write_graphs(&sandbox, folder, 4..24, ["C", "N"]);
    }
    for folder in ["new", "both"] {
        write_graphs(&sandbox, folder, 24..28, ["S", "C"]);
    }
    sandbox
}

#[test]
fn a_rectangle_equals_computing_both_sets_together() {
    let sandbox = three_sets();
    for flags in ["--metric wwls", "--metric wwl --edge-labels", "--attributes raw --node-attribute x"] {
        sandbox.run(&format!("distance both --node-label atom --out both.csv {flags}"));
        sandbox.run(&format!("distance new --against old --node-label atom --out part.csv {flags}"));
        let difference = sandbox.matrix("part.csv") - sandbox.matrix("both.csv").slice(s![20.., ..20]);
        assert!(difference.iter().all(|value| value.abs() < 1e-9), "{flags}");
    }
}

#[test]
fn predictions_equal_the_model_applied_to_the_joint_kernel() {
    let sandbox = three_sets();
    sandbox.run("train old --node-label atom --depth 2 --gamma 0.1 --out model.json");
    sandbox.run("predict model.json new --out p.csv");
    sandbox.run("kernel both --node-label atom --depth 2 --gamma 0.1 --out k.csv");
    let model: serde_json::Value = serde_json::from_str(&sandbox.read("model.json")).unwrap();
    let svm: wwls_svm::KreinSvm = serde_json::from_value(model["svm"].clone()).unwrap();
    let expected = svm.decision_values(sandbox.matrix("k.csv").slice(s![20.., ..20]));
    for ((number, row), expected) in (1..).zip(sandbox.rows("p.csv")).zip_eq(expected) {
        assert!((row["decision_=ring_vs_path"].parse::<f64>().unwrap() - expected).abs() < 1e-9);
        assert_eq!(
            (&row["graph"], row["class"].as_str()),
            (&number.to_string(), if expected > 0.0 { "'=ring" } else { "path" })
        );
    }
}

#[test]
fn a_model_classifies_larger_graphs_and_a_damaged_one_is_refused() {
    let sandbox = three_sets();
    sandbox.run("train old --method wwls-plus --protocol nested --out model.json");
    sandbox.run("predict model.json new --out p.csv");
    assert_eq!(
        sandbox.rows("p.csv").iter().map(|row| format!("{} {}", row["file"], row["class"])).join(" "),
        "g24.json path g25.json '=ring g26.json path g27.json '=ring"
    );
    let model = sandbox.read("model.json");
    for (damaged, cause) in [
        (model.replace("[0,1]", "[0,999]"), "damaged"),
        (model[..500].into(), "bad.json:1:"),
        (model.replacen("\"format\":1", "\"format\":7", 1), "version 7"),
    ] {
        sandbox.write("bad.json", damaged);
        sandbox.fails("predict bad.json new", cause);
    }
}

#[test]
fn explain_agrees_with_the_matrix_and_draws() {
    let sandbox = Sandbox::new();
    sandbox.run("distance MUTAG --out d.csv");
    assert_eq!(sandbox.json("explain MUTAG 7 27")["distance"], sandbox.matrix("d.csv")[(6, 26)]);
    roxmltree::Document::parse(&sandbox.read("explain-7-27.svg")).unwrap();
    assert!(sandbox.run("explain MUTAG 7 27 --no-figure").contains("0(2×0)"));
    sandbox.fails("explain MUTAG 0 1", "count from 1 to 188");
}

#[test]
fn a_matrix_of_ones_own_gives_what_its_dataset_does() {
    let sandbox = Sandbox::new();
    sandbox.write("y.txt", include_str!("../../../../datasets/MUTAG/MUTAG_graph_labels.txt"));
    sandbox.run("distance MUTAG --out d.npy");
    sandbox.run("distance MUTAG --out d.csv");
    sandbox.run("kernel MUTAG --method wl --out k.npy");
    let indexed =
        sandbox.read("d.csv").lines().enumerate().map(|(index, line)| format!("{index},{line}\n")).join("");
    sandbox.write("pandas.csv", format!(",{}\n{indexed}", (0..188).join(",")));
    for (file, method) in [("d.npy", "wwls"), ("d.csv", "wwls"), ("pandas.csv", "wwls"), ("k.npy", "wl")] {
        let own = sandbox.json(&format!("evaluate --matrix {file} --classes y.txt --repeats 1"));
        assert_eq!(
            own["mean"],
            sandbox.json(&format!("evaluate MUTAG --method {method} --depth 2 --repeats 1"))["mean"],
            "{file}"
        );
    }
    sandbox.run("evaluate --matrix k.npy --classes y.txt --repeats 1 --out own");
    assert!(sandbox.read("own/manifest.json").contains("\"method\": \"kernel-matrix\""));
    let mistakes = [
        ("0,1\nnan,0\n", "m.csv:2: row 2, column 1 is NaN"),
        ("0,1\n2,0\n", "m.csv:2: the matrix is not symmetric"),
        ("0,1,5\n2,0,5\n", "its shape is 2 × 3"),
        ("0,1\n1,0\n", "188 labels, but there are 2 rows"),
    ];
    for (text, cause) in mistakes {
        sandbox.write("m.csv", text);
        sandbox.fails("evaluate --matrix m.csv --classes y.txt", cause);
    }
    sandbox.write("cut.npy", &std::fs::read(sandbox.path("d.npy")).unwrap()[..999]);
    sandbox.fails("evaluate --matrix cut.npy --classes y.txt", "truncated");
}

#[test]
fn thirty_classes_a_tiny_one_and_an_empty_graph_are_handled() {
    let sandbox = Sandbox::new();
    // Graph 2 is empty. The others are one node each, labelled with their class.
    let class = |number: usize| if number == 1 { 99 } else { number % 30 };
    let numbers = (1..=302).filter(|&number| number != 2);
    sandbox.write("t/T_A.txt", "");
    sandbox.write("t/T_graph_indicator.txt", numbers.clone().join("\n"));
    sandbox.write("t/T_node_labels.txt", numbers.map(class).join("\n"));
    sandbox.write("t/T_graph_labels.txt", (1..=302).map(class).join("\n"));
    let output = sandbox.exits(0, "evaluate t --repeats 1 --json");
    assert!(
        output.err.contains("1 empty graph") && output.err.contains("fewer graphs than the 10 folds (99)")
    );
    assert!(serde_json::from_str::<serde_json::Value>(&output.out).unwrap()["mean"].as_f64().unwrap() > 99.0);
    sandbox.run("distance t --out d.csv");
    assert!(sandbox.read("d.rows.txt").starts_with("1\n3\n"));
}
