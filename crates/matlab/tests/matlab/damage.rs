//! Damaged and enormous MAT-files.

use infoset_matlab::{Error, MatFile, Value};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::build::{array, compressed, element, file, words};
use crate::fixture;

fn decode(bytes: &[u8]) -> Result<Vec<Value>, Error> {
    let file = MatFile::parse(bytes)?;
    file.names()
        .map(|name| Ok(file.get(name)?.unwrap()))
        .collect()
}

#[test]
fn mutated_files_are_refused_or_consistent() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let original = fixture("octave_6.mat");
    let mut refused = 0;
    for _ in 0..20_000 {
        let mut bytes = original.clone();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(128..bytes.len() - 4);
            let sizes = [0, 1, 14, 0x7fff_ffff, u32::MAX, rng.random_range(0..20)];
            match sizes.get(rng.random_range(0..10)) {
                Some(size) => bytes[at / 4 * 4..][..4].copy_from_slice(&size.to_le_bytes()),
                None => bytes[at] = rng.random(),
            }
        }
        let Ok(values) = decode(&bytes) else {
            refused += 1;
            continue;
        };
        for value in values {
            let count = value
                .dimensions()
                .iter()
                .map(|&n| n as f64)
                .product::<f64>();
            assert!(value.numbers().is_none_or(|all| all.len() as f64 == count));
            value.texts();
        }
    }
    assert!((2_000..18_000).contains(&refused), "{refused}");
}

#[test]
fn damage_to_compressed_data_never_changes_a_value() {
    let original = fixture("octave_7.mat");
    let right = format!("{:?}", decode(&original).unwrap());
    for at in 128..original.len() {
        let mut bytes = original.clone();
        bytes[at] ^= 1 << (at % 8);
        if let Ok(values) = decode(&bytes) {
            assert_eq!(format!("{values:?}"), right, "byte {at}");
        }
        // A file that is cut between two variables is whole, but has fewer.
        assert!(decode(&original[..at]).map_or(true, |values| values.len() < 12));
    }
}

#[test]
fn enormous_files_are_refused_by_their_limit() {
    const MOST: u32 = i32::MAX as u32;
    let nested = (0..40).fold(element(14, &[]), |inner, _| array(1, &[1, 1], "x", &inner));
    let mut overstated = array(6, &[1, 1], "x", &element(2, &[0]));
    overstated[4..8].copy_from_slice(&words(&[u32::MAX]));
    let bytes = element(2, &vec![0; 40_000_000]);
    let cases = [
        (nested, "32 levels"),
        (compressed(&overstated), "256000000 bytes"),
        // Each byte would become a double.
        (
            compressed(&array(6, &[40_000_000, 1], "x", &bytes)),
            "256000000 bytes",
        ),
        (array(1, &[MOST, MOST, MOST], "x", &[]), "256000000 bytes"),
        (
            array(4, &[MOST, 0], "x", &element(4, &[])),
            "256000000 bytes",
        ),
        (
            array(6, &[MOST, MOST], "x", &element(2, &[0])),
            "do not match its size",
        ),
        (
            array(16, &[1, 1], "x", &[]).repeat(10_001),
            "10000 variables",
        ),
    ];
    for (variables, limit) in cases {
        let message = decode(&file(&variables)).unwrap_err().to_string();
        assert!(message.contains(limit), "{message}");
    }
}
