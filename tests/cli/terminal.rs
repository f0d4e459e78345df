//! What `run` and `report` print: short, with the answer first, and in numbers that can be read.

use itertools::Itertools;

use crate::sandbox::{Output, Sandbox};

#[track_caller]
fn fits_a_screen(output: Output) -> Output {
    let text = format!("{}{}", output.stdout, output.stderr);
    assert!(text.lines().count() <= 30, "{text}");
    output
}

#[test]
fn any_spec_fits_a_screen() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("results/baseline", "suite");
    fits_a_screen(sandbox.bdvd("report suite").exits(0))
        .says("This leaves out discovered and marking-pairs");

    for file in 0..40 {
        sandbox.write(&format!("graphs/{file}.txt"), "a a\na b\nb c\nc a\nc d\n");
    }
    let commands = (0..40).map(|name| format!("c{name} = ['no-such-program-{name}']")).join("\n");
    let many = format!("solvers = {:?}", (0..40).map(|name| format!("c{name}")).collect_vec());
    for (settings, files) in [
        (&*many, "0"),
        ("solvers = 'practical'", "*"),
        ("solvers = 'marking'\neffective = true\nbudget = '0..2'", "*"),
        ("solvers = ['paper', 'star']\nmethod = 'estimate'\npaths = 8\nbudget = [1, 2]", "*"),
    ] {
        let spec = format!(
            "{settings}\nd = [0, 1]\n[[instances]]\nfiles = 'graphs/{files}.txt'\n[commands]\n{commands}"
        );
        for flags in ["--fresh", ""] {
            fits_a_screen(
                sandbox.write("s.toml", &spec).bdvd(&format!("run s.toml {flags}")).exits(0),
            );
        }
    }
}

fn first_line(sandbox: &Sandbox, settings: &str, graphs: &str) -> String {
    let spec = format!("d = 2\n{settings}\n[[instances]]\n{graphs}");
    let printed = sandbox.write("s.toml", spec).bdvd("run s.toml --out r --fresh").exits(0).stdout;
    printed.lines().next().unwrap().into()
}

#[test]
fn a_study_opens_with_its_nodes_and_one_graph_has_no_interval() {
    let sandbox = Sandbox::new();
    let line = first_line(&sandbox, "", "family = 'regular'\nn = [16, 24]");
    let [small, large] = sandbox.csv("r/runs.csv").try_into().unwrap();
    let ends = format!("from {} at n = 16 to {} at n = 24.", small["nodes"], large["nodes"]);
    assert!(line.replace(',', "").ends_with(&ends), "{line}");
    assert!(sandbox.read("r/tables/by-n.tex").contains(&format!("16 & {} \\\\", small["nodes"])));
    assert_eq!(sandbox.csv("r/tables/by-n.csv")[0]["measure"], "ln_nodes");

    for (graphs, finding) in [
        (
            "family = ['regular', 'random']\nn = [16, 32]\nseeds = 6",
            "greatest, a rise in 2 of 2 settings.",
        ),
        (
            "family = ['regular', 'random']\nn = 16\nd = [0, 1]\ndegree = 3",
            "greatest, a fall in 2 of 2 settings.",
        ),
        (
            "family = ['regular', 'random']\nn = [20, 22]\nseeds = 2\nbudget = 0",
            "greatest, no change beyond the 95% interval in 2 of",
        ),
    ] {
        let line = first_line(&sandbox, "", graphs);
        assert!(line.contains(finding), "{line}");
    }
}

#[test]
fn estimates_name_the_slowest_growth_only_where_its_interval_is_clear() {
    let (sandbox, stars) = (Sandbox::new(), "family = 'star'\ncopies = 30");
    let estimate =
        |solvers: &str| format!("solvers = {solvers}\nmethod = 'estimate'\nbudget = [5, 10]");
    let line = first_line(&sandbox, &estimate("['star', 'paper']"), stars);
    assert!(line.starts_with("paper has the slowest growth"), "{line}");
    // On a dense graph both take the same step at each node.
    let dense = "family = 'random'\nn = 200\ndegree = 12";
    let line = first_line(&sandbox, &estimate("['marking', 'paper']"), dense);
    assert!(line.starts_with("No solver is shown to have the slowest growth"), "{line}");
}

#[test]
fn one_of_a_thing_is_no_plural() {
    let sandbox = Sandbox::new();
    sandbox.write("g", "a b").write("s.toml", "d = 1\n[[instances]]\nfiles = 'g'");
    let lines = [
        "run s.toml --dry-run",
        "run s.toml --out r",
        "run s.toml --out r",
        "compare r r",
        "solve g -d 1 --solver paper",
        "solve g -d 0 --complement",
    ];
    let printed = lines.map(|line| sandbox.bdvd(line).exits(0)).map(|own| own.stdout + &own.stderr);
    let text = printed.concat() + &sandbox.read("r/report.html");
    let after_one = text
        .split([' ', '\n'])
        .tuple_windows()
        .filter(|&(count, _)| count == "1")
        .map(|(_, word)| word);
    let words = after_one.map(|word| word.trim_end_matches([',', '.', ':'])).collect_vec();
    assert!(["run", "node", "leaf", "edge"].iter().all(|word| words.contains(word)), "{words:?}");
    assert!(
        !words.iter().any(|word| word.ends_with('s') && !["has", "is"].contains(word)),
        "{words:?}"
    );
}
