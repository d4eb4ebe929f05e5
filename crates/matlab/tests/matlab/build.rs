//! Big-endian MAT-files, which Octave does not write on common machines.

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};

pub fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

pub fn element(kind: u32, data: &[u8]) -> Vec<u8> {
    let mut bytes = [&words(&[kind, data.len() as u32]), data].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

pub fn array(class: u32, dimensions: &[u32], name: &str, contents: &[u8]) -> Vec<u8> {
    let parts = [
        &element(6, &words(&[class, 0])),
        &element(5, &words(dimensions)),
        &element(1, name.as_bytes()),
        contents,
    ];
    element(14, &parts.concat())
}

pub fn compressed(array: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(array).unwrap();
    let stream = encoder.finish().unwrap();
    [words(&[15, stream.len() as u32]), stream].concat()
}

pub fn file(variables: &[u8]) -> Vec<u8> {
    let text = format!("{:124}", "MATLAB 5.0 MAT-file");
    [text.as_bytes(), b"\x01\x00MI", variables].concat()
}
