//! xz, bzip2, tar and zip.

use std::io::{Cursor, Read, Write};
use std::ops::ControlFlow;

use jsonloom_json::{ErrorKind, Input, Reader};

use crate::{gzip, pipe, plain, read};

type Members<'m> = &'m [(&'m str, &'m [u8])];

pub(crate) fn tar(members: Members<'_>) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

pub(crate) fn zip(members: Members<'_>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new_stream(Vec::new());
    for (name, bytes) in members {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn all(mut stream: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
}

pub(crate) fn xz(bytes: &[u8]) -> Vec<u8> {
    all(liblzma::read::XzEncoder::new(Cursor::new(bytes), 0))
}

pub(crate) fn bzip2(bytes: &[u8]) -> Vec<u8> {
    all(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast()))
}

#[test]
fn xz_and_bzip2_are_known_by_content() {
    for (pack, name) in [(xz as fn(&[u8]) -> Vec<u8>, "xz"), (bzip2, "bzip2")] {
        assert_eq!(read([pack(b"1 [2,"), pack(b"3]"), vec![0; 8]].concat(), plain), "1 [2,3]");
        let cut = Reader::new(&pack(b"[1, 2]")[..30]).documents().unwrap_err();
        assert_eq!(cut.kind(), &ErrorKind::CutOffArchive(name));
    }
}

#[test]
fn an_archive_gives_its_json_members_in_order() {
    let (packed, long) = (gzip(b"[3]"), format!("{}/z.json", "d".repeat(150)));
    let members: Members<'_> = &[
        ("b.jsonl", b"1\n2"),
        ("notes.txt", b"?"),
        ("a/a.json.gz", &packed),
        ("empty.json", b""),
        (&long, b"4"),
    ];
    for bytes in [tar(members), gzip(&tar(members)), xz(&tar(members)), zip(members)] {
        assert_eq!(read(&bytes, plain), "1 2 [3] 4");
        assert_eq!(read(&bytes, |reader| reader.exclude("a").include("*.zip")), "1 2 4");
        assert_eq!(read(&bytes, |reader| reader.include("b.*")), "1 2");
        let chosen =
            Reader::new(Input::bytes(&bytes[..]).named("d.gz")).include("*.{gz,xz}").documents();
        assert_eq!(chosen.unwrap().0.len(), 4);
        let report = Reader::new(Input::bytes(bytes).named("dump")).documents().unwrap().1;
        assert_eq!(report.ignored_files, [std::path::Path::new("dump").join("notes.txt")]);
        assert_eq!(report.empty_inputs.len(), 1);
    }
    assert_eq!(read([tar(&members[..1]), tar(&members[4..])].concat(), plain), "1 2 4");
}

#[test]
fn an_error_names_the_member() {
    let members: Members<'_> = &[("ok.json", b"1"), ("a/b.json", b"1\n2\n[1, 2,]")];
    for bytes in [tar(members), zip(members)] {
        let error = Reader::new(Input::bytes(bytes).named("dump")).documents().unwrap_err();
        assert!(error.to_string().replace('\\', "/").starts_with("dump/a/b.json:3:6: "), "{error}");
    }
}

#[test]
fn no_cut_of_an_archive_passes_for_all_of_it() {
    let members: Members<'_> = &[("a.json", b"1 2 3"), ("b.txt", b"?"), ("c.json", b"4 5")];
    let (tar, zip) = (tar(members), zip(members));
    let cuts = (512..tar.len() - 1024).step_by(128).chain([515, 1024, 3072]).map(|len| &tar[..len]);
    for bytes in cuts.chain((4..zip.len()).step_by(9).map(|len| &zip[..len])) {
        let error = Reader::new(bytes).documents().unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::CutOffArchive(_) | ErrorKind::DamagedArchive(..)),
            "{error}"
        );
    }
}

#[test]
fn archives_do_not_nest() {
    let inner = zip(&[("a.json", b"1")]);
    assert_eq!(read(tar(&[("inner.json", &inner)]), plain), "- NestedArchive");
    assert_eq!(read(zip(&[("inner.zip", &inner)]), plain), "- NoDocuments");
    assert!(read([&inner[..], &inner].concat(), plain).starts_with("- OddZip"));
    assert_eq!(read(gzip(&inner), plain), "- Unsupported(\"compressed zip\")");
}

#[test]
fn an_archive_in_a_pipe_is_read_again_after_a_pass_that_stopped() {
    let lines = "[1]\n".repeat(50_000);
    let members: Vec<_> =
        ["a.json", "b.json", "c.json"].map(|name| (name, lines.as_bytes())).into();
    for bytes in [tar(&members), zip(&members)] {
        let mut reader = Reader::new(pipe(&bytes, 1000)).chunk_size(100);
        reader.set_spooling(true);
        assert!(reader.map(|| (), |(), _| Some(()), ControlFlow::Break).unwrap().stopped);
        assert_eq!(reader.fold(|| (), |(), _| {}).unwrap().1.documents, 150_000);
    }
}
