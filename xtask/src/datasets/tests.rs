//! Fetching, from a git repository that each test creates.

use std::io::Write;

use flate2::write::GzEncoder;
use tempfile::TempDir;

use super::*;
use crate::process;

pub(crate) struct Fixture {
    folder: TempDir,
    commit: String,
}

impl Fixture {
    /// A repository with these files at the pinned commit, and without them at its head.
    pub(crate) fn new(contents: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let origin = folder.path().join("origin");
        for (path, bytes) in contents {
            fs::create_dir_all(origin.join(path).parent().unwrap()).unwrap();
            fs::write(origin.join(path), bytes).unwrap();
        }
        let git = |line: &str| process::output(git::git(&origin).args(line.split(' '))).unwrap();
        let commit = "-c user.name=test -c user.email= -c commit.gpgsign=false commit -qm files";
        for line in ["init -q", "config uploadpack.allowFilter true", "add .", commit] {
            git(line);
        }
        let pinned = git("rev-parse HEAD").trim().to_owned();
        git("rm -qr .");
        git(commit);
        Self { folder, commit: pinned }
    }

    /// A manifest's entry, with more lines for the dataset and for its one source.
    pub(crate) fn entry(&self, name: &str, dataset: &str, source: &str) -> String {
        format!(
            "[{name}]\nlicence = 'MIT'\npreparation = 'some'\n{dataset}\n\
             [[{name}.sources]]\nrepository = '{}'\ncommit = '{}'\n{source}\n",
            self.folder.path().join("origin").display(),
            self.commit,
        )
    }

    fn fetch(&self, manifest: &str) -> Result<()> {
        let file = self.folder.path().join("manifest.toml");
        fs::write(&file, manifest).unwrap();
        run(&Args { names: Vec::new(), out: Some(self.out("")), manifest: Some(file) })
    }

    pub(crate) fn out(&self, path: &str) -> PathBuf {
        self.folder.path().join("out").join(path)
    }

    fn read(&self, path: &str) -> String {
        files::read(&self.out(path)).unwrap()
    }
}

#[test]
fn files_are_copied_as_they_were_at_the_pinned_commit() {
    let it = Fixture::new(&[("a/1.json", b"[1,\r\n2]"), ("a/2.json", b"2"), ("a/b/3.json", b"3")]);
    let one = it.entry("one", "", "paths = ['a/1.json']\ncopy = 'data.json'");
    it.fetch(&(one + &it.entry("all", "", "paths = ['a/*.json']\ncopy = './'"))).unwrap();

    assert_eq!(it.read("one/data.json"), "[1,\r\n2]");
    assert!(it.read("one/SOURCE.txt").contains(&it.commit));
    let copied = files::entries(&it.out("all")).unwrap();
    let names: Vec<_> = copied.iter().map(|path| files::name(path)).collect();
    assert_eq!(names, ["1.json", "2.json", "SOURCE.txt"]);
}

#[test]
fn records_come_in_the_order_of_the_paths_with_their_labels() {
    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(br#"{"x": {"rows": [1.50, 2]}, "y": {"rows": [3]}}"#).unwrap();
    let it = Fixture::new(&[
        ("a/deep/1.json", br#"[{"rows": [{"type": 0, "z": 4, "b": 5}]}]"#),
        ("z/0.json.gz", &packed.finish().unwrap()),
    ]);
    let source = "paths = ['z/*.gz', 'a/**/*.json']\n\
                  records = { at = '/*/rows/*', limit = 2, without = 'type', label = 'folder' }";
    it.fetch(&it.entry("set", "lines = 3", source)).unwrap();

    assert_eq!(it.read("set/data.jsonl"), "1.50\n2\n{\"z\":4,\"b\":5}\n");
    assert_eq!(it.read("set/labels.txt"), "z\nz\ndeep\n");
}

#[test]
fn records_are_filtered() {
    let lines = br#"{"sha": 1} {"sha": 1} {"other": 1} [] [{"sha": 2}] [{"sha": 2}, 3]"#;
    let it = Fixture::new(&[("broken.json", b"{"), ("good.json", lines)]);
    let source =
        "paths = ['*.json']\nrecords = { having = ['sha'], distinct = true, label = 'file'";
    assert!(it.fetch(&it.entry("set", "", &format!("{source} }}"))).is_err());
    it.fetch(&it.entry("set", "", &format!("{source}, skip_invalid = true }}"))).unwrap();

    assert_eq!(it.read("set/data.jsonl"), "{\"sha\":1}\n[{\"sha\":2}]\n");
    assert_eq!(it.read("set/labels.txt"), "good\ngood\n");
}

#[test]
fn records_are_found_at_any_depth_and_thinned() {
    let tree =
        br#"{"body": [{"a": 1, "loc": 0}, {"if": {"body": [{"b": {"loc": 0}}, {"c": 3}]}}]}"#;
    let rows = br#"{"panels": [{"row": 1, "panels": [{"in": 2}]}, {"out": 3}]}"#;
    let it = Fixture::new(&[
        ("tree", tree),
        ("rows", rows),
        ("1.json", b"1 2 3"),
        ("2.json", b"4"),
        ("3.json", b"5"),
    ]);
    for (name, paths, records, expected) in [
        (
            "tree",
            "tree",
            "under = 'body', max_bytes = 10, strip = 'loc'",
            r#"{"a":1} {"b":{}} {"c":3} "#,
        ),
        (
            "rows",
            "rows",
            "under = 'panels', without = 'panels'",
            r#"{"row":1} {"in":2} {"out":3} "#,
        ),
        ("thin", "*.json", "every_file = 2, every = 2", "1 3 5 "),
    ] {
        it.fetch(&it.entry(name, "", &format!("paths = ['{paths}']\nrecords = {{ {records} }}")))
            .unwrap();
        assert_eq!(it.read(&format!("{name}/data.jsonl")).replace('\n', " "), expected);
    }
}

#[test]
fn a_dataset_is_fetched_again_only_if_its_entry_changes() {
    let it = Fixture::new(&[("1.json", b"1"), ("2.json", b"2")]);
    let entry = |file| it.entry("set", "", &format!("paths = ['{file}']"));
    it.fetch(&entry("1.json")).unwrap();
    it.fetch(&entry("2.json")).unwrap();
    fs::remove_dir_all(it.folder.path().join("origin")).unwrap();

    it.fetch(&entry("2.json")).unwrap();
    assert!(it.fetch(&entry("1.json")).is_err());
    assert_eq!(it.read("set/data.jsonl"), "2\n");
}

#[test]
fn a_dataset_that_fails_leaves_nothing_and_stops_no_other() {
    let it = Fixture::new(&[("1.json", b"1")]);
    let manifest = [
        it.entry("changed", "crc32 = 7", "paths = ['1.json']\ncopy = 'data.json'"),
        it.entry("missing", "", "paths = ['1.json', '2.json']"),
        it.entry("short", "lines = 2", "paths = ['1.json']"),
        it.entry("whole", "crc32 = 0x83dcefb7", "paths = ['1.json']\ncopy = 'data.json'"),
    ];
    let error = it.fetch(&manifest.concat()).unwrap_err();

    assert_eq!(error.to_string(), "could not fetch changed, missing, short");
    assert_eq!(files::entries(&it.out("")).unwrap(), [it.out("whole")]);
}

#[test]
fn a_folder_of_the_users_is_not_replaced() {
    let it = Fixture::new(&[("1.json", b"1")]);
    fs::create_dir_all(it.out("set")).unwrap();
    fs::write(it.out("set/data.jsonl"), "mine").unwrap();

    assert!(it.fetch(&it.entry("set", "", "paths = ['1.json']")).is_err());
    assert_eq!(it.read("set/data.jsonl"), "mine");
}

#[test]
fn a_manifest_pins_its_commits_and_writes_only_inside_its_folders() {
    let error = |name: &str, commit: &str, copy: &str| {
        let source =
            format!("{{repository = '', commit = '{commit}', paths = [], copy = '{copy}'}}");
        let text = format!("['{name}']\nlicence = ''\npreparation = ''\nsources = [{source}]");
        manifest::parse(&text).err().unwrap().to_string()
    };
    let hash = "0".repeat(40);
    assert_eq!(error("set", "main", "x"), "set: `main` is not the full hash of a commit");
    assert_eq!(error("set", &hash, "../x"), "set: `../x` leads outside");
    assert_eq!(error("..", &hash, "x"), "`..` is no plain name");
}

#[test]
fn an_unknown_name_is_refused_with_the_known_ones() {
    let error = select(&manifest::built_in().unwrap(), &["nyt".to_owned()]).err().unwrap();
    assert!(error.to_string().starts_with("there is no dataset `nyt`; the manifest has babelrc, "));
}
