use crate::Sandbox;

#[test]
fn version_help_and_completions() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("--version").trim(), concat!("wwls ", env!("CARGO_PKG_VERSION")));
    for command in [
        "run", "report", "check", "evaluate", "distance", "kernel", "train", "predict", "explain",
        "datasets", "cache", "init",
    ] {
        let help = sandbox.run(&format!("{command} --help"));
        assert!(help.contains("Example") && !help.contains('\u{1b}'), "{command}");
    }
    assert!(sandbox.run("completions bash").contains("best-on-test"));
}

#[test]
fn datasets_are_listed_and_counted() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("datasets list").lines().filter(|line| line.ends_with(" no")).count(), 9);
    let info = sandbox.json("datasets info MUTAG");
    assert_eq!(
        ["graphs", "classes", "nodes", "edges"].map(|key| info[key].as_u64().unwrap()),
        [188, 2, 3371, 3721]
    );
    let splits = sandbox.run("datasets splits MUTAG --repeats 1");
    assert_eq!([",test", ",validation", ",train"].map(|role| splits.matches(role).count()), [188, 170, 1522]);
    sandbox.fails("datasets fetch ptc-mr", "as data/PTC_MR.zip");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    for arguments in ["datasets list", "completions zsh", "explain MUTAG 1 2"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert!(
            sandbox
                .command(arguments)
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .status()
                .unwrap()
                .success()
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_clear_error() {
    let output = Sandbox::new()
        .command("datasets list")
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"));
}
