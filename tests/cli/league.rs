//! The comparison of solvers, on commands that say how long they took.
#![cfg(unix)]

use itertools::Itertools;
use serde_json::{Value, json};

use crate::reports::article_of_everything;
use crate::sandbox::{Output, Sandbox};

/// Prints the answer that is stored for a solver and the graph's number of vertices.
const LOOK_UP: &str = r#"cat "answers/$1-$(awk '$1 == "p" { print $3 }' "$2")""#;

/// A spec `s.toml` of these solvers, on a cubic graph of 4, 6, … vertices for each of their answers.
fn answering(d: usize, solvers: &[(&str, Vec<Value>)]) -> Sandbox {
    let (sandbox, sizes) = (Sandbox::new(), (4..).step_by(2).take(solvers[0].1.len()));
    let mut spec = format!(
        "solvers = {:?}\nd = {d}\nclock = 'own'\ntimeout = 50\n[[instances]]\nfamily = 'regular'\ndegree = 3\nn = {:?}\n[commands]\n",
        solvers.iter().map(|own| own.0).collect_vec(),
        sizes.clone().collect_vec()
    );
    for (name, answers) in solvers {
        spec += &format!("{name} = ['sh', 'look-up', '{name}', '{{file}}']\n");
        for (n, answer) in sizes.clone().zip(answers) {
            sandbox.write(&format!("answers/{name}-{n}"), answer.to_string());
        }
    }
    sandbox.write("s.toml", spec).write("look-up", LOOK_UP);
    sandbox
}

/// Each word is a time, or `-` for a timeout, `?` for an answer with no time, or `!` for a wrong answer.
pub fn timed(solvers: &[(&str, &str)]) -> Sandbox {
    let answer = |word: &str| match word {
        "-" => json!({ "status": "timeout" }),
        "!" => json!({ "status": "optimal", "solution": [99] }),
        _ => json!({ "status": "optimal", "solution": [], "seconds": word.parse::<f64>().ok() }),
    };
    let answers = |&(name, words): &(_, &str)| (name, words.split(' ').map(answer).collect());
    answering(3, &solvers.iter().map(answers).collect_vec())
}

fn outcomes(report: &Value) -> Vec<[u64; 3]> {
    let counts =
        |test: &Value| ["wins", "losses", "ties"].map(|field| test[field].as_u64().unwrap());
    report["tests"].as_array().unwrap().iter().map(counts).collect()
}

#[test]
fn a_solver_is_best_only_if_it_beats_each_rival_beyond_chance() {
    let (fast, slow) = ("1 1 1 1 1 1 1 1 1 1", "2 2 2 2 2 2 2 2 2 2");
    let cases: [(&[_], _, _); 8] = [
        (&[("a", slow), ("b", fast)], "best", "b is best on these graphs, by own-clock seconds"),
        (
            &[("a", "1 1 1 1 1"), ("b", "9 9 9 9 9")],
            "undecided",
            "Against b, its wins and losses are within",
        ),
        // Six graphs are enough for one test, and too few for one of three.
        (&[("a", "1 1 1 1 1 1"), ("b", "2 2 2 2 2 2")], "best", "(p ≤ 0.031)"),
        (
            &[("a", "1 1 1 1 1 1"), ("b", "2 2 2 2 2 2"), ("c", "3 3 3 3 3 3")],
            "undecided",
            "Against b and c,",
        ),
        (
            &[("a", slow), ("b", "1 1 1 1 1 1 1 1 1 -")],
            "undecided",
            "Against b, it loses on significantly more",
        ),
        (&[("a", "! 1 1 1"), ("b", "- - - 2")], "only-right", "A wrong answer rules out a."),
        (
            &[("a", "! 1"), ("b", "1 !")],
            "all-wrong",
            "No solver is best. A wrong answer rules out a and b.",
        ),
        (&[("a", "- -"), ("b", "- -")], "nothing-solved", "none solved a problem"),
    ];
    for (solvers, verdict, words) in cases {
        let sandbox = timed(solvers);
        sandbox.bdvd("run s.toml --out r").says(words);
        assert!(sandbox.read("r/report.html").split("<nav").next().unwrap().contains(words));
        assert_eq!(sandbox.bdvd("report r --json").json()["best"]["verdict"], verdict);
    }
}

#[test]
fn with_no_problem_in_common_the_solvers_that_share_the_most_are_ranked() {
    let block =
        |solvers, family| format!("[[instances]]\nsolvers = {solvers}\nfamily = {family}\n");
    let spec = block("['paper', 'star']", "['petersen', 'crown']")
        + &block("['star', 'marking']", "'prism'");
    let sandbox = Sandbox::new();
    sandbox
        .write("s.toml", format!("d = 2\n{spec}"))
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("This leaves out marking,");
    assert_eq!(sandbox.csv("r/tables/solvers.csv").len(), 2);
    assert_eq!(sandbox.csv("r/tables/paired-tests.csv").len(), 2);
}

#[test]
fn a_timeout_loses_close_times_tie_and_a_graph_counts_once() {
    let sandbox =
        timed(&[("a", "49 - - 1 1 0.0001 0.0001"), ("b", "- 49 - 1.04 1.06 0.0009 0.002")]);
    let report = sandbox.bdvd("run s.toml --out r --json").exits(0).json();
    assert_eq!(outcomes(&report), [[3, 1, 3]]);
    assert_eq!(report["solvers"][0]["par2"], (49.0 + 100.0 + 100.0 + 2.0 + 0.0002) / 7.0);

    let again = sandbox
        .read("s.toml")
        .replace("d = 3", "d = [3, 4]\nrepeats = 2")
        .replace("degree", "relabel = 2\ndegree");
    let report = sandbox.write("s.toml", again).bdvd("run s.toml --out r --json").exits(0).json();
    assert_eq!(
        (outcomes(&report), &report["solvers"][0]["problems"]),
        (vec![[3, 1, 3]], &json!(28))
    );
}

#[test]
fn the_table_of_graphs_has_the_best_in_bold_and_a_long_form_if_it_needs_one() {
    let sandbox = timed(&[("a", "0.0007 2 - 5"), ("b", "0.27 1 - 5")]);
    sandbox.bdvd("run s.toml --out r").exits(0);
    let latex = sandbox.read("r/tables/per-graph.tex");
    for row in [
        r"& 4 & 6 & 0 & \textbf{0.0007} & 0.270 \\",
        r"& 6 & 9 & 0 & 2.00 & \textbf{1.00} \\",
        r"& 8 & 12 & -- & timeout & timeout \\",
        r"& 10 & 15 & 0 & \textbf{5.00} & \textbf{5.00} \\",
    ] {
        assert!(latex.contains(row), "{row} in {latex}");
    }
    let rows = sandbox.csv("r/tables/per-graph.csv");
    assert_eq!(
        ["a seconds", "b status", "clock"].map(|name| &rows[0][name]),
        ["0.0007", "optimal", "own"]
    );
    let family = &sandbox.csv("r/tables/solved-by-family.csv")[0];
    assert_eq!(["family", "problems", "a"].map(|name| &family[name]), ["regular", "4", "3"]);
    assert!(!sandbox.path("r/tables/long/per-graph.tex").exists());

    let spec = sandbox.read("s.toml");
    sandbox
        .write("s.toml", spec.replace("degree", "seeds = 11\ndegree"))
        .bdvd("run s.toml --out r")
        .exits(0);
    assert_eq!(sandbox.read("r/tables/long/per-graph.tex").matches("seed=").count(), 44);
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    assert!(!sandbox.path("r/tables/long/per-graph.tex").exists());
}

#[test]
fn unfinished_runs_are_measured_against_the_best_solution_of_any() {
    let stopped = |size: usize, bound: usize| {
        vec![
            json!({ "status": "timeout", "solution": Vec::from_iter(1..=size), "lower_bound": bound }),
        ]
    };
    let solvers =
        [("a", stopped(3, 1)), ("b", stopped(2, 0)), ("c", vec![json!({ "status": "timeout" })])];
    // The one cubic graph on four vertices is a clique, and so is the complement of four lone vertices.
    let sandbox = answering(1, &solvers);
    let distances = || {
        sandbox.bdvd("run s.toml --out r").exits(0);
        let rows = sandbox.csv("r/tables/quality.csv");
        rows.iter().map(|row| format!("{}/{}", row["mean excess"], row["worst gap"])).join(" ")
    };
    assert_eq!(distances(), "50.0/50.0 0.0/100.0 /");
    assert!(sandbox.read("r/tables/per-graph.tex").contains("& 1--2 &"));
    assert!(sandbox.path("r/figures/quality.pdf").exists());

    // With one vertex to delete, a plex has three, and the distances are shares of that.
    sandbox
        .write("answers/b-4", stopped(1, 0)[0].to_string())
        .write("answers/a-4", stopped(2, 0)[0].to_string());
    sandbox.write("s.toml", sandbox.read("s.toml").replace("d = 1", "d = 1\ncomplement = true"));
    assert_eq!(distances(), "33.3/33.3 0.0/33.3 /");
    assert!(sandbox.read("r/tables/per-graph.tex").contains("& 3--4 &"));
}

#[test]
fn each_figure_and_table_of_times_names_the_specs_clock() {
    let sandbox = timed(&[("a", "7 7"), ("b", "? ?"), ("c", "8 -")]);
    let spec = sandbox.read("s.toml");
    for (clock, unit) in [("own", "own-clock"), ("CPU", "CPU"), ("wall", "wall-clock")] {
        sandbox.write("s.toml", spec.replace("'own'", &format!("'{clock}'")));
        let run = sandbox.bdvd("run s.toml --out r").exits(0).says(&format!("{unit} seconds"));
        assert_eq!(run.stderr.contains("6 of 6 runs are already done"), clock != "own");
        assert_eq!(run.stdout.contains("There are no own-clock seconds for b"), clock == "own");
        let tables = ["solvers", "per-graph", "paired-tests", "ratios", "time-by-n"]
            .map(|name| format!("tables/{name}.tex"));
        let figures =
            ["profile", "cactus", "scatter", "time-by-n"].map(|name| format!("figures/{name}.svg"));
        for file in tables.iter().chain(&figures) {
            assert!(sandbox.read(&format!("r/{file}")).contains(unit), "{file} by {clock}");
        }
        let [a, b, _] = sandbox.csv("r/tables/solvers.csv").try_into().unwrap();
        assert_eq!([a["PAR-2 (s)"] == "7.000000", b["PAR-2 (s)"].is_empty()], [clock == "own"; 2]);
    }
    sandbox
        .write("s.toml", spec.replace("'own'", "'sun'"))
        .bdvd("run s.toml")
        .exits(2)
        .says("wall, cpu, own");
}

#[test]
fn a_slow_start_is_pointed_out_unless_the_clock_leaves_it_out() {
    for (own, clock, is_told) in [("0", "wall", true), ("0", "own", false), ("40", "wall", false)] {
        let sandbox = timed(&[("a", own), ("b", "40")]);
        sandbox.write("s.toml", sandbox.read("s.toml").replace("own", clock));
        let printed = sandbox.bdvd("run s.toml --out r").exits(0).stdout;
        assert_eq!(printed.contains("most of the time of a ("), is_told, "{printed}");
    }
}

#[test]
fn a_solver_keeps_its_colour_where_the_others_are_missing() {
    // Legends go by colour, and studies sort their lines by name.
    let sandbox = timed(&[("zeta", "- - -"), ("mu", "1 2 3"), ("alpha", "2 1 4")]);
    sandbox.bdvd("run s.toml --out r").exits(0);
    for name in ["cactus", "time-by-n", "scatter"] {
        let svg = sandbox.read(&format!("r/figures/{name}.svg"));
        let colours = ["#0072b2", "#d55e00", "#009e73"].map(|colour| svg.contains(colour));
        assert_eq!(colours, [false, true, true], "{name}");
        assert!(svg.rfind(">mu").unwrap() < svg.rfind(">alpha").unwrap(), "{name}");
    }
}

#[test]
fn steps_are_folded_unless_the_spec_is_about_trees() {
    let sandbox = Sandbox::new();
    let is_open = |settings: &str| {
        let spec = format!("d = 2\n{settings}\n[[instances]]\nfamily = 'regular'\nn = [20, 24]");
        sandbox.write("s.toml", spec).bdvd("run s.toml --out r --fresh").exits(0);
        let page = sandbox.read("r/report.html");
        assert_eq!(page.split("<nav").next().unwrap().matches("<figure>").count(), 1, "{settings}");
        let before = page.split_once("Each step&#x27;s share").unwrap().0;
        before.matches("<details>").count() == before.matches("</details>").count()
    };
    let two = "solvers = ['paper', 'star']";
    assert!(!is_open(two) && is_open("solvers = 'paper'"));
    for about_trees in
        ["effective = true", "budget = '1..5'", "method = 'estimate'\nbudget = [2, 4]"]
    {
        assert!(is_open(&format!("{two}\n{about_trees}")), "{about_trees}");
    }
}

/// Works the tests and the profile out of `runs.csv`, and compares them with the report's.
const BY_SCIPY: &str = "
import numpy as np, pandas as pd
from scipy.stats import binomtest
runs, tests = pd.read_csv('r/runs.csv'), pd.read_csv('r/tables/paired-tests.csv')
times = runs.pivot(index='n', columns='solver', values='solver_seconds').fillna(np.inf).clip(lower=1e-3)
wins = [int((1.05 * times[a] < times[b]).sum()) for a, b in zip(tests.solver, tests.against)]
losses = [int((1.05 * times[b] < times[a]).sum()) for a, b in zip(tests.solver, tests.against)]
assert (wins, losses) == (list(tests.wins), list(tests.losses))
p = np.array([binomtest(won, won + lost).pvalue for won, lost in zip(wins, losses)])
np.testing.assert_allclose(tests.p, p, rtol=1e-9)
holm = np.maximum.accumulate(np.sort(p) * np.arange(len(p), 0, -1)).clip(max=1)
np.testing.assert_allclose(np.sort(tests.holm_p), holm, rtol=1e-9)
ratios, profile = times.div(times.min(axis=1), axis=0), pd.read_csv('r/tables/profile.csv')
np.testing.assert_allclose(profile.share, [(ratios[s] <= tau + 1e-7).mean() for s, tau in zip(profile.solver, profile.tau)], atol=1e-8)
print(len(p), p.min() < 1e-6, p.max() > 0.1, len(profile) > 100)
";

#[test]
#[ignore = "needs SciPy, pandas and LaTeX"]
fn the_tests_and_the_profile_agree_with_scipy_and_fit_an_article() {
    let times = |solver: u32| {
        let time = |graph: u32| match (graph * graph * (2 * solver + 3) + 7 * solver) % 101 {
            90.. => "-".to_owned(),
            draw => (1e-4 * 1.1_f64.powi((draw / 2 + solver * solver) as i32)).to_string(),
        };
        (1..=60).map(time).join(" ")
    };
    let all = (0..7).map(|solver| (format!("solver_number_{solver}"), times(solver))).collect_vec();
    let sandbox = timed(&all.iter().map(|(name, times)| (&**name, &**times)).collect_vec());
    sandbox.bdvd("run s.toml --out r").exits(0);
    Output::of(&mut sandbox.write("check.py", BY_SCIPY).command("python3", "check.py"))
        .exits(0)
        .says("21 True True True");
    assert!(article_of_everything(&sandbox, "r").contains("regular n=122"));
}
