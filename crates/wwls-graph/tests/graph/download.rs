//! Downloads, from a server on the loopback interface.

use std::cell::Cell;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;

use wwls_graph::{ReadOptions, Store};

use crate::{assert_fails, toy, zipped};

/// Answers one request, claiming `missing` more bytes than it sends.
fn serving(folder: &Path, status: &'static str, body: Vec<u8>, missing: usize) -> Store {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        BufReader::new(&stream).lines().map(Result::unwrap).find(String::is_empty);
        write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n", body.len() + missing).unwrap();
        let _ = stream.write_all(&body);
    });
    Store { folders: vec![folder.to_owned()], url, offline: false }
}

#[test]
fn a_missing_dataset_is_downloaded_once_with_progress() {
    let (folder, zip, seen) = (tempfile::tempdir().unwrap(), zipped(&toy()), Cell::new(None));
    let store = serving(folder.path(), "200 OK", zip.clone(), 0);
    for name in ["TOY", "toy"] {
        assert_eq!(
            store
                .load(name, &ReadOptions::default(), &|bytes, total| seen.set(Some((bytes, total))))
                .unwrap()
                .graphs
                .len(),
            3
        );
    }
    assert_eq!(seen.get(), Some((zip.len() as u64, Some(zip.len() as u64))));
    assert_eq!(std::fs::read(folder.path().join("TOY.zip")).unwrap(), zip);
}

#[test]
fn a_bad_download_leaves_nothing_behind() {
    let impostor =
        zipped(&toy().into_iter().map(|(name, text)| (name.replace("TOY", "BZR/BZR"), text)).collect());
    let cases = [
        ("200 OK", impostor.clone(), 0, "checksum differs"),
        ("200 OK", impostor, 100, "the download failed"),
        ("200 OK", b"<html>Moved</html>".to_vec(), 0, "an HTML page"),
        ("404 Not Found", Vec::new(), 0, "404"),
    ];
    for (status, body, missing, cause) in cases {
        let folder = tempfile::tempdir().unwrap();
        assert_fails(
            serving(folder.path(), status, body, missing)
                .fetch("bzr", &|_, _| ())
                .map_err(|error| error.to_string()),
            cause,
        );
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
#[ignore = "needs WWLS_DATA_DIR"]
fn a_genuine_download_passes_the_catalogues_checksums() {
    let (folder, data) = (tempfile::tempdir().unwrap(), std::env::var("WWLS_DATA_DIR").unwrap());
    let store =
        serving(folder.path(), "200 OK", std::fs::read(Path::new(&data).join("PTC_MR.zip")).unwrap(), 0);
    assert_eq!(store.fetch("ptc-mr", &|_, _| ()).unwrap(), Some(folder.path().join("PTC_MR.zip")));
}

#[test]
fn offline_the_error_says_where_to_put_the_file() {
    let fetch = |name| Store::offline("data").fetch(name, &|_, _| ()).map_err(|error| error.to_string());
    assert_fails(fetch("imdb-b"), "IMDB-BINARY.zip as data/IMDB-BINARY.zip");
    assert_fails(fetch("ENZYME"), "did you mean `ENZYMES`?");
    assert_fails(fetch("../elsewhere"), "no such file or folder");
}
