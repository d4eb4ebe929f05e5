//! Telling a file's format from its contents.

use infoset_matlab::MatFile;

use crate::workbook;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Text,
    Workbook,
    Mat,
    Parquet,
    Arrow,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Self {
        // The first name in a text file may be PAR1, but text has no zero bytes.
        let signed = |magic: &[u8]| bytes.starts_with(magic) && bytes.contains(&0);
        if workbook::is_workbook(bytes) {
            Self::Workbook
        } else if MatFile::recognises(bytes) {
            Self::Mat
        } else if signed(b"PAR1") || signed(b"PARE") {
            Self::Parquet
        } else if signed(b"ARROW1") || signed(b"FEA1") {
            Self::Arrow
        } else {
            Self::Text
        }
    }

    /// What messages call the format.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Workbook => "workbook",
            Self::Mat => "MATLAB",
            Self::Parquet => "Parquet",
            Self::Arrow => "Arrow",
        }
    }
}
