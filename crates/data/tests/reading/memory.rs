//! Files that are small on disk and huge in memory.

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::{refusal, repacked};

fn ods(rows: &str) -> Vec<u8> {
    repacked("notes-above.ods", CompressionMethod::DEFLATE, |bytes| {
        let table = format!("<table:table table:name='Data'>{rows}</table:table>");
        *bytes = format!("<office:document-content>{table}</office:document-content>").into();
    })
}

fn ods_block(rows: u64, columns: u64, text: &str) -> String {
    format!(
        "<table:table-row table:number-rows-repeated='{rows}'>\
         <table:table-cell table:number-columns-repeated='{columns}' office:value-type='string'>\
         <text:p>{text}</text:p></table:table-cell></table:table-row>"
    )
}

fn xlsx(strings: &str, cells: &str) -> Vec<u8> {
    let sheet = repacked("offset-1904.xlsx", CompressionMethod::DEFLATE, |bytes| {
        *bytes = format!("<worksheet><sheetData>{cells}</sheetData></worksheet>").into();
    });
    let mut archive = zip::ZipArchive::new(Cursor::new(sheet)).unwrap();
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let entry = archive.by_index(index).unwrap();
        if entry.name_raw() != b"xl/sharedStrings.xml" {
            writer.raw_copy_file(entry).unwrap();
        }
    }
    (writer.start_file("xl/sharedStrings.xml", SimpleFileOptions::default())).unwrap();
    write!(writer, "<sst>{strings}</sst>").unwrap();
    writer.finish().unwrap().into_inner()
}

fn record(kind: u16, words: &[u16]) -> Vec<u8> {
    let header = [kind, 2 * words.len() as u16];
    (header
        .iter()
        .chain(words)
        .flat_map(|word| word.to_le_bytes()))
    .collect()
}

/// One sheet, and two shared strings of which the second has 30,000 characters over two records.
fn xls(cells: &[u8]) -> Vec<u8> {
    let (start, end) = (
        record(0x809, &[0x600, 5, 0, 0, 0, 0, 0, 0]),
        record(0x0A, &[]),
    );
    let letters = |count: usize| vec![0x6161; count / 2];
    let first = [
        &[2, 0, 2, 0, 1, 0x7900, 30_000, 0x6100][..],
        &letters(14_998),
    ]
    .concat();
    let strings = [
        record(0xFC, &first),
        record(0x3C, &[vec![0x6100], letters(15_000)].concat()),
    ];
    let offset = start.len() + strings.concat().len() + 14 + end.len();
    let sheet = record(0x85, &[offset as u16, 0, 0, 2, 0x4141]);
    let parts = [&start, &strings.concat(), &sheet, &end, &start, cells, &end];
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    (file
        .create_stream("Workbook")
        .unwrap()
        .write_all(&parts.concat()))
    .unwrap();
    file.into_inner().into_inner()
}

/// Run by the next test, in a process of its own.
#[test]
#[ignore = "needs the cap on memory"]
fn small_files_that_expand_are_refused() {
    let (unpacked, long) = ("128000000 bytes once unpacked", "a".repeat(30_000));
    let number = |row, column| record(0x203, &[row, column, 0, 0, 0, 0, 0x3FF0]);
    let text = |row, index| record(0xFD, &[row, 0, 0, index, 0]);
    let plain = xls(&[text(0, 0), number(1, 0)].concat());
    assert_eq!(refusal(plain), "accepted as [1.0]");
    let sharing = record(0x06, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5, 1, 0, 0]);
    let shared = record(0x4BC, &vec![0; 30_000]);
    let row = format!("<row>{}</row>", "<c t='s'><v>0</v></c>".repeat(100));
    for (bytes, limit) in [
        (
            xls(&[number(0, 0), number(65_535, 255)].concat()),
            "2000000 cells",
        ),
        (
            xls(&(0..60_000).flat_map(|row| text(row, 1)).collect::<Vec<_>>()),
            unpacked,
        ),
        (xls(&[shared, sharing.repeat(50_000)].concat()), unpacked),
        (ods(&ods_block(99_999_999_999, 1_000, "a")), "100000 rows"),
        (
            ods(&ods_block(1, 99_999_999_999, "a").repeat(5_000)),
            "5000 columns",
        ),
        (ods(&ods_block(10_000, 1_000, "a")), "2000000 cells"),
        (ods(&ods_block(1_000, 1_000, &long)), unpacked),
        (
            ods(&ods_block(1_000, 1_000, "<text:s text:c='30000'/>")),
            unpacked,
        ),
        (
            ods(&ods_block(0, 5_000, "a").repeat(10_000)),
            "is not a count",
        ),
        (
            xlsx(&format!("<si><t>{long}</t></si>"), &row.repeat(1_000)),
            unpacked,
        ),
        (
            xlsx(
                "",
                "<row><c r='A1'><v>1</v></c><c r='ZZ99999'><v>1</v></c></row>",
            ),
            "2000000 cells",
        ),
        (
            xlsx(
                "",
                "<row><c r='A1'><f t='shared' ref='A1:XFD1048576' si='4000000000'>B1</f></c></row>",
            ),
            "t.csv",
        ),
        (xlsx(&"<si/>".repeat(2_000_001), ""), "2000000 cells"),
        (b"x = [1]; y = 1:1e12;".to_vec(), "2000000 elements"),
        (
            ("y = [1];".to_owned() + &"y = [y; y];".repeat(99)).into(),
            "2000000 elements",
        ),
        (
            (0..999)
                .map(|n| format!("x{n} = [1:1e5];"))
                .collect::<String>()
                .into(),
            "30000000 numbers",
        ),
    ] {
        assert!(bytes.len() < 2_000_000);
        let message = refusal(bytes);
        assert!(message.contains(limit), "{limit}: {message}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn they_are_refused_under_a_cap_on_memory() {
    let output = std::process::Command::new("sh")
        .args([
            "-c",
            "ulimit -v 600000 && exec \"$0\" --ignored that_expand",
        ])
        .arg(std::env::current_exe().unwrap())
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains(" 1 passed"), "{report}{output:?}");
}
