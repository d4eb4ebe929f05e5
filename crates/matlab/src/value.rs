//! The value of a variable.

/// A MATLAB array. One that has no representation here is opaque, and gives only its kind and size.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub(crate) dimensions: Vec<usize>,
    pub(crate) content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Numbers(Vec<f64>),
    /// The rows of a character array.
    Text(Vec<String>),
    Cells(Vec<Value>),
    Fields(Vec<(String, Value)>),
    Opaque(&'static str),
}

impl Value {
    /// Rows, columns and any further dimensions. There are at least two.
    pub fn dimensions(&self) -> &[usize] {
        &self.dimensions
    }

    /// The elements of a real numeric or logical array, column by column.
    pub fn numbers(&self) -> Option<&[f64]> {
        match &self.content {
            Content::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }

    /// The rows of a character array or the strings of a cell array, without trailing spaces.
    pub fn texts(&self) -> Option<Vec<String>> {
        let trimmed = |row: &String| row.trim_end_matches([' ', '\0']).to_owned();
        let string = |cell: &Self| match &cell.content {
            Content::Text(rows) if rows.len() <= 1 => {
                Some(rows.first().map_or(String::new(), trimmed))
            }
            _ => None,
        };
        match &self.content {
            Content::Text(rows) => Some(rows.iter().map(trimmed).collect()),
            Content::Cells(cells) => cells.iter().map(string).collect(),
            _ => None,
        }
    }

    /// A field of a 1×1 struct.
    pub fn field(&self, name: &str) -> Option<&Self> {
        self.fields()
            .find_map(|(field, value)| (field == name).then_some(value))
    }

    /// The fields of a 1×1 struct, in their order. Any other value has none.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &Self)> {
        let fields = match &self.content {
            Content::Fields(fields) => &fields[..],
            _ => &[],
        };
        fields.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// Words that can follow "is" in a message, such as "a vector" or "text".
    pub fn kind(&self) -> &str {
        match &self.content {
            Content::Numbers(numbers) => match numbers.len() {
                0 => "an empty matrix",
                1 => "a single number",
                length if self.dimensions.contains(&length) => "a vector",
                _ if self.dimensions.len() == 2 => "a matrix",
                _ => "an array of more than two dimensions",
            },
            Content::Text(_) => "text",
            Content::Cells(_) => "a cell array",
            Content::Fields(_) => "a struct",
            Content::Opaque(kind) => kind,
        }
    }
}
