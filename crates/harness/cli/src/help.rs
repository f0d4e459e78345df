//! The first page of `--help`, with the commands in groups. clap has one heading for all of them.

use clap::Command;
use clap::builder::StyledStr;

const GROUPS: [(&str, &[&str]); 5] = [
    ("Check the paper", &["reproduce", "bounds"]),
    ("Work on one graph", &["solve", "verify", "estimate", "generate", "convert"]),
    ("Run and track experiments", &["run", "report", "rerun", "compare", "history"]),
    ("Test, prove and find rules", &["audit", "prove", "worst-case", "discover", "inspect"]),
    ("Set up", &["completions"]),
];

pub fn grouped(program: Command) -> Command {
    let lists = GROUPS.map(|(heading, names)| list(&program, heading, names).ansi().to_string());
    let (heading, lists) = (*program.get_styles().get_header(), lists.join("\n"));
    program.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{lists}\n{heading}Options:{heading:#}\n{{options}}{{after-help}}"
    ))
}

/// As clap would list the commands of a program that has only these.
fn list(program: &Command, heading: &'static str, names: &[&str]) -> StyledStr {
    let commands = names.iter().filter_map(|name| program.find_subcommand(name));
    Command::new("bdvd")
        .subcommands(commands.map(|command| command.clone().display_order(None)))
        .subcommand_help_heading(heading)
        .disable_help_subcommand(true)
        .disable_help_flag(true)
        .help_template("{all-args}")
        .render_help()
}

#[test]
fn each_command_is_in_one_group() {
    use itertools::Itertools;
    let program = <super::Cli as clap::CommandFactory>::command();
    let shown = program.get_subcommands().filter(|command| !command.is_hide_set());
    let listed = GROUPS.iter().flat_map(|(_, names)| names.iter().copied());
    assert_eq!(listed.sorted().collect_vec(), shown.map(Command::get_name).sorted().collect_vec());
}
