//! `jsonloom generate`.

use crate::folder::Folder;

#[test]
fn the_man_page_and_every_completion_reach_the_flags_of_subcommands() {
    for what in ["man", "bash", "elvish", "fish", "powershell", "zsh"] {
        let text = Folder::new().run(&format!("generate {what}"), "").success().replace(r"\-", "-");
        for flag in ["no-values", "assert-formats", "breaking", "html"] {
            assert!(text.contains(flag), "{what} lacks {flag}");
        }
    }
}
