//! From Arrow arrays to cells.

use chrono::{DateTime, FixedOffset, NaiveDate};
use chrono_tz::Tz;
use polars_arrow::array::{Array, DictionaryArray, PrimitiveArray, Utf8Array, Utf8ViewArray};
use polars_arrow::datatypes::{ArrowDataType as Type, IntegerType, TimeUnit};
use polars_arrow::types::{NativeType, f16};

use super::Column;
use super::pandas::Periods;
use crate::cell::Cell;
use crate::error::Problem;
use crate::limits::Unpacked;

const SECONDS_PER_DAY: i64 = 86_400;

/// What a column holds, if that cannot be numbers or dates.
pub(super) fn foreign(dtype: &Type) -> Option<&'static str> {
    use Type::*;
    Some(match dtype.to_logical_type() {
        Null | Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64 | Float16
        | Float32 | Float64 | Decimal(..) | Date32 | Date64 | Timestamp(..) | Utf8 | LargeUtf8
        | Utf8View => {
            return None;
        }
        Dictionary(key, values, _) if *key != IntegerType::Int128 => return foreign(values),
        Boolean => "true or false",
        Time32(_) | Time64(_) => "a time of day",
        Duration(_) | Interval(_) => "a duration",
        Binary | LargeBinary | BinaryView | FixedSizeBinary(_) => "binary data",
        List(_) | LargeList(_) | FixedSizeList(..) => "a list",
        Struct(_) | Map(..) => "a structure",
        _ => "a value of an unknown type",
    })
}

/// The cells of a column. `text` counts the bytes of strings, which a few stored ones may repeat.
pub(super) fn cells<'a>(
    column: &'a Column,
    height: usize,
    text: &mut Unpacked,
) -> Result<Vec<Cell<'a>>, Problem> {
    if let Some(content) = foreign(&column.field.dtype) {
        return Ok(vec![Cell::new(content); height]);
    }
    let mut reader = Reader {
        name: &column.field.name,
        periods: Periods::of(&column.field, height)?,
        text,
    };
    let mut cells = Vec::with_capacity(height);
    for chunk in &column.chunks {
        cells.append(&mut reader.cells(&**chunk)?);
    }
    Ok(cells)
}

struct Reader<'r> {
    name: &'r str,
    periods: Option<Periods>,
    text: &'r mut Unpacked,
}

impl Reader<'_> {
    fn cells<'a>(&mut self, array: &'a dyn Array) -> Result<Vec<Cell<'a>>, Problem> {
        if let (Some(periods), Type::Int64) = (self.periods, array.dtype().to_logical_type()) {
            return Ok(each(array, |ordinal| match periods.label(ordinal) {
                Some(label) => Cell::owned(&label),
                None => day(ordinal, SECONDS_PER_DAY),
            }));
        }
        if let Some(strings) = strings(array) {
            return self.strings(strings.into_iter());
        }
        Ok(match array.dtype().to_logical_type() {
            Type::Int8 => numbers::<i8>(array),
            Type::Int16 => numbers::<i16>(array),
            Type::Int32 => numbers::<i32>(array),
            Type::UInt8 => numbers::<u8>(array),
            Type::UInt16 => numbers::<u16>(array),
            Type::UInt32 => numbers::<u32>(array),
            Type::Float32 => numbers::<f32>(array),
            Type::Float64 => numbers::<f64>(array),
            Type::Int64 => each(array, |value: i64| number(value as f64)),
            Type::UInt64 => each(array, |value: u64| number(value as f64)),
            Type::Float16 => each(array, |value: f16| number(value.to_f32().into())),
            // Through text, which rounds once.
            Type::Decimal(_, scale) => each(array, |digits: i128| {
                number(
                    format!("{digits}e-{scale}")
                        .parse()
                        .unwrap_or(f64::INFINITY),
                )
            }),
            Type::Date32 => each(array, |days: i32| day(days.into(), SECONDS_PER_DAY)),
            Type::Date64 => each(array, |millis: i64| day(millis.div_euclid(1_000), 1)),
            Type::Timestamp(unit, zone) => self.timestamps(array, *unit, zone.as_deref())?,
            Type::Dictionary(key, ..) => {
                macro_rules! look_up {
                    ($key:ty) => {{
                        let array = downcast::<DictionaryArray<$key>>(array);
                        self.look_up(&mut array.keys_iter(), &**array.values())?
                    }};
                }
                match key {
                    IntegerType::Int8 => look_up!(i8),
                    IntegerType::Int16 => look_up!(i16),
                    IntegerType::Int32 => look_up!(i32),
                    IntegerType::UInt8 => look_up!(u8),
                    IntegerType::UInt16 => look_up!(u16),
                    IntegerType::UInt32 => look_up!(u32),
                    IntegerType::UInt64 => look_up!(u64),
                    _ => look_up!(i64),
                }
            }
            _ => vec![Cell::EMPTY; array.len()],
        })
    }

    fn strings<'a>(
        &mut self,
        strings: impl Iterator<Item = Option<&'a str>>,
    ) -> Result<Vec<Cell<'a>>, Problem> {
        (strings.map(Option::unwrap_or_default))
            .map(|string| {
                self.text.add(string.len())?;
                // The Parquet decoder lets some damaged strings through.
                let checked = str::from_utf8(string.as_bytes());
                Ok(Cell::new(checked.unwrap_or("damaged text")))
            })
            .collect()
    }

    fn look_up<'a>(
        &mut self,
        keys: &mut dyn Iterator<Item = Option<usize>>,
        values: &'a dyn Array,
    ) -> Result<Vec<Cell<'a>>, Problem> {
        // Every chunk of a column may share one large dictionary.
        self.text.add(values.len() * size_of::<Cell>())?;
        if let Some(strings) = strings(values) {
            return self.strings(keys.map(|key| *strings.get(key?)?));
        }
        let cells = self.cells(values)?;
        Ok(keys
            .map(|key| {
                key.and_then(|key| cells.get(key))
                    .unwrap_or(&Cell::EMPTY)
                    .clone()
            })
            .collect())
    }

    /// The days in the column's own time zone: midnight in Berlin is still the day before in UTC.
    fn timestamps(
        &self,
        array: &dyn Array,
        unit: TimeUnit,
        zone: Option<&str>,
    ) -> Result<Vec<Cell<'static>>, Problem> {
        let per_second = match unit {
            TimeUnit::Second => 1,
            TimeUnit::Millisecond => 1_000,
            TimeUnit::Microsecond => 1_000_000,
            TimeUnit::Nanosecond => 1_000_000_000,
        };
        // Far from the ends of time, so that no zone carries an instant past them.
        let instant = |ticks: i64| {
            DateTime::from_timestamp(ticks.div_euclid(per_second), 0)
                .filter(|utc| utc.timestamp().abs() < 1 << 40)
        };
        let zone = zone.filter(|zone| !zone.is_empty()).unwrap_or("UTC");
        if let Ok(zone) = zone.parse::<Tz>() {
            Ok(each(array, |ticks| {
                date(instant(ticks).map(|utc| utc.with_timezone(&zone).date_naive()))
            }))
        } else if let Ok(offset) = zone.parse::<FixedOffset>() {
            let east = i64::from(offset.local_minus_utc());
            Ok(each(array, |ticks: i64| {
                day(ticks.div_euclid(per_second).saturating_add(east), 1)
            }))
        } else {
            Err(Problem::TimeZone {
                column: self.name.to_owned(),
                zone: zone.to_owned(),
            })
        }
    }
}

fn strings(array: &dyn Array) -> Option<Vec<Option<&str>>> {
    Some(match array.dtype().to_logical_type() {
        Type::Utf8 => downcast::<Utf8Array<i32>>(array).iter().collect(),
        Type::LargeUtf8 => downcast::<Utf8Array<i64>>(array).iter().collect(),
        Type::Utf8View => downcast::<Utf8ViewArray>(array).iter().collect(),
        _ => return None,
    })
}

fn downcast<T: 'static>(array: &dyn Array) -> &T {
    (array.as_any().downcast_ref()).expect("an array's type determines its layout")
}

/// A cell for each value of an array of `T`, and an empty one for each null.
fn each<T: NativeType>(array: &dyn Array, cell: impl Fn(T) -> Cell<'static>) -> Vec<Cell<'static>> {
    (downcast::<PrimitiveArray<T>>(array).iter())
        .map(|value| value.map_or(Cell::EMPTY, |&value| cell(value)))
        .collect()
}

fn numbers<T: NativeType + Into<f64>>(array: &dyn Array) -> Vec<Cell<'static>> {
    each(array, |value: T| number(value.into()))
}

fn number(value: f64) -> Cell<'static> {
    if value.is_nan() {
        Cell::EMPTY
    } else {
        Cell::number(value)
    }
}

/// The day that is `count` times `seconds` into 1970.
fn day(count: i64, seconds: i64) -> Cell<'static> {
    date(DateTime::from_timestamp(count.saturating_mul(seconds), 0).map(|time| time.date_naive()))
}

fn date(date: Option<NaiveDate>) -> Cell<'static> {
    match date {
        Some(date) => Cell::owned(&date.to_string()),
        None => Cell::new("a date out of range"),
    }
}
