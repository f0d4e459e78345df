use std::path::PathBuf;

use anyhow::Result;
use bdvd_guards::spelling::quantity;
use bdvd_report::inspection::{self, Format};
use bdvd_rule_set::RuleSet;
use bdvd_rule_set::inspect::{Part, Summary};
use bdvd_solvers::Registry;
use serde_json::json;

use super::{Destination, Exit, output};

const USUAL_RULES: usize = 20;

/// List the tightest rules of a rule set, or show one rule or question
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bdvd inspect -d 2 --solver discovered --csv > rules.csv
  bdvd inspect -d 2 --solver discovered --rule edge/0 -o rule.svg

A rule's cost is its share of what the factor and its potential allow, so it is at most 1.")]
pub struct Arguments {
    /// The degree bound
    #[arg(short, allow_negative_numbers = true)]
    d: u32,
    /// discovered or rules:FILE
    #[arg(long, default_value = bdvd_solvers::RULE_SETS)]
    solver: String,
    /// Show only the rule or the question with this id, such as degree4/329
    #[arg(long, value_name = "ID")]
    rule: Option<String>,
    /// List this many rules, or all [default: 20, or all with --csv and --json]
    #[arg(long, value_name = "N", conflicts_with = "rule", value_parser = count_or_all)]
    top: Option<usize>,
    /// Draw it. FILE ends in .svg, in .pdf, or in .tex or .tikz for TikZ
    #[arg(long, short, value_name = "FILE", requires = "rule", conflicts_with_all = ["json", "csv"])]
    output: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the list as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

fn count_or_all(text: &str) -> Result<usize, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(usize::MAX);
    }
    text.parse().map_err(|_| "expected a whole number, or all")
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let format = self.output.as_deref().map(Format::of).transpose()?;
        let solver = registry.get(&self.solver)?;
        let set = solver.required_rule_set(self.d as usize)?;
        let part = self.rule.as_deref().map(|id| set.part(id)).transpose()?;
        match (part, self.output.as_deref().zip(format)) {
            (Some(part), Some((path, format))) => {
                self.destination.write_as_is(path, &inspection::drawing(&part, format)?)
            }
            (Some(part), None) if !self.json && !self.csv => output::print(inspection::text(&part)),
            (Some(Part::Rule(rule)), None) => self.list(&set, &[rule.summary]),
            (Some(Part::Question(question)), None) if self.json => output::print_json(
                &json!({ "d": set.d(), "factor": set.factor(), "least_potential": set.least_potential(), "question": question }),
            ),
            (Some(Part::Question(question)), None) => {
                output::print(String::from_utf8(inspection::answers(&question).csv()?)?)
            }
            (None, _) => self.list(&set, &set.summaries()),
        }?;
        Ok(Exit::Answer)
    }

    fn list(&self, set: &RuleSet, rules: &[Summary]) -> Result<()> {
        let (d, factor, least) = (set.d(), set.factor(), set.least_potential());
        let usual = if self.json || self.csv { usize::MAX } else { USUAL_RULES };
        let (count, rules) = (rules.len(), &rules[..self.top.unwrap_or(usual).min(rules.len())]);
        if self.json {
            output::print_json(
                &json!({ "d": d, "factor": factor, "least_potential": least, "starts": set.starts(), "rules": rules }),
            )
        } else if self.csv {
            output::print(String::from_utf8(inspection::table(rules).csv()?)?)
        } else {
            let more = (count > rules.len())
                .then(|| format!("… and {} more, which --top all lists.\n", count - rules.len()));
            let ending = format!(
                "{} with factor {factor} at d = {d}. The least potential is {least}.\nThe phases start at {}, which --rule shows too.",
                quantity(count, "rule", "rules"),
                set.starts().join(", ")
            );
            output::print(format!(
                "{}{}\n{ending}\n",
                inspection::table(rules),
                more.unwrap_or_default()
            ))
        }
    }
}
