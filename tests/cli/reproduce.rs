//! The main job, in a folder with no checkout.

use crate::sandbox::Sandbox;

#[test]
fn the_claims_hold_and_two_runs_agree() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("reproduce --quick").exits(0).says("Nothing exceeded a bound");
    let (first, claims) =
        (sandbox.counters("results/latest"), sandbox.csv("results/latest/claims.csv"));
    let claim = |name: &str, d: &str| {
        claims.iter().find(|claim| claim["claim"] == name && claim["d"] == d).unwrap()
    };
    assert!(claim("step7", "2")["measured"].starts_with("3.0644"));
    assert!((1..=7).all(|step| claim(&format!("step{step}"), "3")["verdict"] == "supported"));
    for idle in ["step3", "step4"] {
        assert_eq!(
            (&*claim(idle, "2")["verdict"], &*claim(idle, "2")["measured"]),
            ("not-exercised", "")
        );
    }
    assert_eq!(claims.iter().filter(|claim| claim["verdict"] == "erratum").count(), 3);
    assert!(claim("erratum-step5-order", "2")["measured"].starts_with("3.6457"));

    let page = sandbox.read("results/latest/report.html");
    sandbox.write("results/latest/report.html", "").bdvd("report results/latest").exits(0);
    assert_eq!(page, sandbox.read("results/latest/report.html"));
    assert!(sandbox.read("results/latest/tables/headline.tex").contains("\\toprule"));

    sandbox
        .write("results/latest/figures/mine.svg", "mine")
        .bdvd("reproduce --quick --jobs 3")
        .exits(0);
    assert_eq!(sandbox.read("results/latest/figures/mine.svg"), "mine");
    assert!(first == sandbox.counters("results/latest"));
}

#[test]
fn a_wasteful_rule_is_violated_and_leaves_a_witness() {
    let sandbox = Sandbox::new();
    sandbox.mutant("waste 7", "reproduce --quick --out r").exits(1);
    let claims = sandbox.csv("r/claims.csv");
    let step7 = claims.iter().find(|claim| claim["claim"] == "step7" && claim["d"] == "2").unwrap();
    assert_eq!(step7["verdict"], "violated");
    assert!(
        claims
            .iter()
            .filter(|claim| claim["claim"] == "step2")
            .all(|claim| claim["verdict"] == "supported")
    );
    let witness = step7["evidence"].rsplit(' ').next().unwrap();
    let rules = sandbox
        .mutant("waste 7", &format!("solve r/{witness} -d 2 -k 6 --solver paper --json"))
        .json()["rules"]
        .take();
    assert!(
        rules
            .as_array()
            .unwrap()
            .iter()
            .any(|rule| rule["factor"].as_f64() > rule["bound"].as_f64())
    );
}
