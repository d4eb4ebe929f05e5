use infoset_matlab::MatFile;

use crate::build::{array, compressed, element, file, words};
use crate::fixture;

#[test]
fn octaves_files_give_what_was_saved() {
    for name in ["octave_6.mat", "octave_7.mat"] {
        let file = MatFile::parse(&fixture(name)).unwrap();
        let get = |name| file.get(name).unwrap().unwrap();
        let numbers = |name| get(name).numbers().unwrap().to_vec();
        assert_eq!(file.names().count(), 12);
        assert!(file.get("absent").unwrap().is_none());

        assert_eq!(get("matrix").dimensions(), [2, 3]);
        assert_eq!(
            format!("{:?}", numbers("matrix")),
            "[1.5, 4.0, -2.0, NaN, 3.0, 6e300]"
        );
        assert_eq!(numbers("small"), [-128.0, 127.0]);
        assert_eq!(numbers("wide"), [2f64.powi(53)]);
        assert_eq!(numbers("narrow"), [f64::from(0.1f32)]);
        assert_eq!(numbers("flags"), [1.0, 0.0]);
        assert_eq!(numbers("thin"), [0.0, 0.0, 0.0, 7.0, 0.0, 8.0]);
        assert_eq!(get("cube").dimensions(), [2, 2, 2]);
        assert_eq!(get("huge").kind(), "a large sparse matrix");
        assert_eq!(get("imaginary").numbers(), None);
        assert_eq!(get("padded").texts().unwrap(), ["alpha", "b"]);
        assert_eq!(get("names").texts().unwrap(), ["rho", "", "σ_e"]);

        let model = get("M_");
        let field = |name| model.field(name).unwrap();
        assert_eq!(field("params").numbers().unwrap(), [0.9, 0.5]);
        assert_eq!(field("inner").field("empty").unwrap().dimensions(), [0, 0]);
        assert_eq!(field("several").kind(), "an array of structs");
        assert_eq!(field("mixed").texts(), None);
        assert_eq!(field("last").texts().unwrap(), ["end"]);
    }
}

#[test]
fn big_endian_files_with_narrow_storage_and_objects_are_read() {
    // MATLAB stores whole doubles in the narrowest type, here in the tag's own eight bytes.
    let short = [words(&[4 << 16 | 3]), vec![0xff, 0xfe, 1, 0]].concat();
    let object = [
        element(6, &words(&[17, 0])),
        element(1, b"dates"),
        element(1, b"MCOS"),
    ];
    let variables = [
        compressed(&array(6, &[1, 1], "x", &element(9, &0.1f64.to_be_bytes()))),
        array(6, &[2, 1], "y", &short),
        array(4, &[1, 2], "text", &element(4, &[0, b'a', 0x03, 0xc3])),
        element(14, &object.concat()),
        array(16, &[1, 1], "handle", &[]),
        array(9, &[1, 1], "", &element(2, &[0])),
    ];
    let file = MatFile::parse(&file(&variables.concat())).unwrap();
    let get = |name| file.get(name).unwrap().unwrap();
    assert!(file.names().eq(["x", "y", "text", "dates", "handle"]));
    assert_eq!(get("x").numbers().unwrap(), [0.1]);
    assert_eq!(get("y").numbers().unwrap(), [-2.0, 256.0]);
    assert_eq!(get("text").texts().unwrap(), ["aσ"]);
    assert_eq!(get("dates").kind(), "an object");
    assert_eq!(get("handle").kind(), "a function handle");
}

#[test]
fn other_versions_are_named_with_the_remedy() {
    let newest = format!("{:124}\0\x02IM", "MATLAB 7.3 MAT-file");
    for (bytes, name) in [
        (fixture("octave_4.mat"), "version 4"),
        (fixture("octave_text.mat"), "Octave's text format"),
        (fixture("octave_binary.mat"), "Octave's binary format"),
        (newest.into_bytes(), "version 7.3"),
        (b"\x89HDF\r\n\x1a\n".to_vec(), "HDF5"),
    ] {
        assert!(MatFile::recognises(&bytes));
        let message = MatFile::parse(&bytes).unwrap_err().to_string();
        assert!(
            message.contains(name) && message.contains("'-v7'"),
            "{message}"
        );
    }
    assert!(!MatFile::recognises(b"# name: GDP\ny\n1\n") && !MatFile::recognises(b""));
}
