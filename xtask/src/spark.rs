//! `cargo xtask spark`: lints the PySpark driver, checks its types, and tests it on real Spark.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::files::{self, cache, workspace};
use crate::process::{jsonloom, run as execute};

/// The oldest Java that Spark 4 runs on.
const JAVA: u32 = 17;

/// Lint, type-check and test the PySpark driver on a local cluster
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The jsonloom binary to test with [default: a fresh release build]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,

    /// A Python that has spark/requirements.txt [default: one that is set up in the cache]
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,

    /// Arguments for pytest, such as `-k retried`
    #[arg(last = true)]
    pytest: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    check_java()?;
    let binary = match &args.binary {
        Some(path) => {
            path.canonicalize().with_context(|| format!("cannot find {}", path.display()))?
        }
        None => jsonloom()?,
    };
    let (source, environment) = (workspace().join("spark"), cache("spark")?);
    let python = match &args.python {
        Some(path) => std::path::absolute(path)?,
        None => install(&environment, &source.join("requirements.txt"))?,
    };
    let tool = |line: &str| {
        let mut command = Command::new(&python);
        command.arg("-m").args(line.split(' ')).current_dir(&source).env("JSONLOOM", &binary);
        command.env("MYPY_CACHE_DIR", environment.join("mypy-cache"));
        command
    };
    execute(&mut tool("ruff check --no-cache"))?;
    execute(&mut tool("ruff format --no-cache --check"))?;
    execute(&mut tool("mypy jsonloom_spark.py"))?;
    execute(tool("pytest -p no:cacheprovider").args(&args.pytest))
}

/// Makes `environment` a virtual environment with these requirements, and gives its Python.
fn install(environment: &Path, requirements: &Path) -> Result<PathBuf> {
    let (python, installed) = (environment.join("bin/python"), environment.join("installed.txt"));
    let wanted = files::read(requirements)?;
    if !python.exists() || files::read(&installed).ok().as_ref() != Some(&wanted) {
        execute(Command::new("python3").args(["-m", "venv"]).arg(environment))
            .context("Python 3.10 or later is needed, with venv (Debian: python3-venv)")?;
        execute(
            Command::new(&python).args(["-m", "pip", "install", "-q", "-r"]).arg(requirements),
        )?;
        std::fs::write(installed, wanted)?;
    }
    Ok(python)
}

/// Fails unless the Java that Spark would start is new enough.
fn check_java() -> Result<()> {
    let home = std::env::var_os("JAVA_HOME").filter(|home| !home.is_empty());
    let java = home.map_or_else(|| "java".into(), |home| Path::new(&home).join("bin/java"));
    let banner = Command::new(&java).arg("-version").output().ok();
    let found = banner.and_then(|banner| major_version(&String::from_utf8_lossy(&banner.stderr)));
    ensure!(
        found.is_some_and(|found| found >= JAVA),
        "Spark needs Java {JAVA} or later, and {} {}; install it (Debian: apt-get install \
         openjdk-{JAVA}-jre-headless) or point JAVA_HOME at it",
        java.display(),
        if found.is_some() { "is older" } else { "does not run" },
    );
    Ok(())
}

/// The 17 of `openjdk version "17.0.15"`.
fn major_version(banner: &str) -> Option<u32> {
    let (_, version) = banner.split_once("version \"")?;
    version.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
