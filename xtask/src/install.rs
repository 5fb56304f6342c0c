//! `cargo xtask install`: what is committed can be installed and depended on, outside the checkout.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::process::{self, output};

/// Install the command from git and from its packages, and build on each library crate alone
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Install optimised binaries, as a user would; it takes minutes longer
    #[arg(long)]
    release: bool,
}

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let site =
        Site { folder: scratch.path(), workspace: files::workspace(), release: args.release };

    let url = format!("file://{}", site.workspace.display());
    site.install("git", site.cargo("install").args(["--locked", "--git", &url, "jsonloom-cli"]))?;

    let names = site.unpack()?;
    site.install(
        "packages",
        site.cargo("install").arg("--path").arg(site.package("jsonloom-cli")),
    )?;
    names.iter().filter(|name| *name != "jsonloom-cli").try_for_each(|name| site.depend_on(name))
}

/// A folder outside the checkout.
struct Site<'f> {
    folder: &'f Path,
    workspace: PathBuf,
    release: bool,
}

impl Site<'_> {
    fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([subcommand, "--quiet"]).current_dir(self.folder);
        // The crates from the registry are the same as the workspace's, so their builds are reused.
        cargo.env("CARGO_TARGET_DIR", self.workspace.join("target"));
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo
    }

    fn package(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}-{VERSION}"))
    }

    /// Packages the workspace and unpacks it here, where the packages stand in for a registry's.
    fn unpack(&self) -> Result<Vec<String>> {
        let flags = [
            "--workspace",
            "--exclude",
            "xtask",
            "--exclude",
            "jsonloom-python",
            "--no-verify",
            "--allow-dirty",
        ];
        process::run(self.cargo("package").args(flags).current_dir(&self.workspace))?;
        let names: Vec<_> = files::entries(&self.workspace.join("crates"))?
            .iter()
            .map(|path| files::name(path))
            .collect();
        let mut patches = vec!["[patch.crates-io]".to_owned()];
        for name in &names {
            let archive = self.workspace.join(format!("target/package/{name}-{VERSION}.crate"));
            process::run(Command::new("tar").arg("-xzmf").arg(archive).current_dir(self.folder))?;
            patches.push(format!("{name} = {{ path = '{}' }}", self.package(name).display()));
        }
        fs::create_dir(self.folder.join(".cargo"))?;
        fs::write(self.folder.join(".cargo/config.toml"), patches.join("\n"))?;
        Ok(names)
    }

    /// Finishes an install, and has the binary learn a schema and reject a document by it.
    fn install(&self, source: &str, install: &mut Command) -> Result<()> {
        let root = self.folder.join(source);
        process::run(install.arg("--root").arg(&root).args((!self.release).then_some("--debug")))?;
        fs::write(root.join("good.json"), r#"{"port": 80}"#)?;
        fs::write(root.join("bad.json"), r#"{"port": "80"}"#)?;
        let jsonloom = |line: &str| {
            let mut command = Command::new(root.join(format!("bin/jsonloom{EXE_SUFFIX}")));
            command.args(line.split(' ')).current_dir(&root).output()
        };
        let codes = ["infer good.json -o s.json", "check s.json", "validate s.json bad.json"]
            .map(|line| jsonloom(line).ok().and_then(|run| run.status.code()));
        ensure!(
            codes == [Some(0), Some(0), Some(1)],
            "the binary from {source} ends with {codes:?}"
        );
        println!("the command installs from {source} and works");
        Ok(())
    }

    /// Runs each example of a package as the program of a project that depends on it alone.
    ///
    /// The project also has `serde_json`, whose values every crate takes.
    fn depend_on(&self, name: &str) -> Result<()> {
        let examples = files::entries(&self.package(name).join("examples"));
        let examples = examples
            .ok()
            .filter(|all| !all.is_empty())
            .with_context(|| format!("{name} has no example"))?;
        let project = self.folder.join(format!("uses-{name}"));
        fs::create_dir_all(project.join("src"))?;
        let package = format!("[package]\nname = 'uses-{name}'\nedition = '2024'");
        let dependencies = format!("[dependencies]\n{name} = '{VERSION}'\nserde_json = '1'");
        fs::write(project.join("Cargo.toml"), format!("{package}\n{dependencies}\n"))?;
        for example in examples {
            fs::write(project.join("src/main.rs"), files::read(&example)?)?;
            let printed = output(self.cargo("run").current_dir(&project))?;
            ensure!(!printed.is_empty(), "{} prints nothing", example.display());
        }
        println!("{name} works alone");
        Ok(())
    }
}
