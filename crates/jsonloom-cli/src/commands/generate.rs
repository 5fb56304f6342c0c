//! `jsonloom generate`: the man page and shell completions, from the same definition as `--help`.

use std::path::Path;
use std::{fs, io};

use anyhow::Context;
use clap::{Command, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::guard::Content;
use crate::messages::name;
use crate::output::OutputArgs;

const EXAMPLES: &str = "\
Examples:
  jsonloom generate man -o ~/.local/share/man/man1/jsonloom.1
  jsonloom generate bash -o ~/.local/share/bash-completion/completions/jsonloom";

/// Print the man page, or completions for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// What to print
    what: What,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum What {
    Man,
    Bash,
    Elvish,
    Fish,
    Powershell,
    Zsh,
}

impl Args {
    pub(crate) fn run(self, mut cli: Command) -> anyhow::Result<u8> {
        self.output.guard(Content::Text)?.check()?;
        let mut text = Vec::new();
        let shell = match self.what {
            What::Man => None,
            What::Bash => Some(Shell::Bash),
            What::Elvish => Some(Shell::Elvish),
            What::Fish => Some(Shell::Fish),
            What::Powershell => Some(Shell::PowerShell),
            What::Zsh => Some(Shell::Zsh),
        };
        match shell {
            Some(shell) => clap_complete::generate(shell, &mut cli, "jsonloom", &mut text),
            None => man_page(cli, &mut text)?,
        }
        // The folders for man pages and completions are often not there yet.
        if let Some(folder) = self.output.file().and_then(Path::parent) {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot create {}", name(folder)))?;
        }
        self.output.write(&String::from_utf8(text)?.trim_end())?;
        Ok(0)
    }
}

/// One page, with a section for each subcommand.
fn man_page(cli: Command, out: &mut Vec<u8>) -> io::Result<()> {
    let mut cli = cli.disable_help_subcommand(true);
    cli.build();
    let page = Man::new(cli.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    let mut roff = Roff::new();
    let mut section = |title: &str, text: &str| {
        roff.control("SH", [title]).control("nf", []);
        for line in text.lines() {
            roff.text([roman(line)]);
        }
        roff.control("fi", []);
    };
    section("DESCRIPTION", &cli.clone().term_width(72).render_long_help().to_string());
    for command in cli.get_subcommands() {
        let help = command.clone().term_width(72).render_long_help();
        section(&command.get_name().to_uppercase(), &help.to_string());
    }
    roff.to_writer(out)
}
