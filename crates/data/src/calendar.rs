//! From date labels to an unbroken run of months, quarters or years.

use crate::error::{Located, Problem};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Year,
    Quarter,
    Month,
    /// A calendar day that stands for the month, quarter or year around it.
    Day,
}

#[derive(Clone, Copy)]
struct Date {
    form: Form,
    /// Months since January of year zero.
    month: u32,
}

/// Whether a column with this name and first cell holds the dates.
pub(crate) fn is_date_column(name: &str, first_cell: &str) -> bool {
    let named = ["date", "dates", "observation_date", "year"]
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known));
    named || is_date(first_cell)
}

/// Whether a cell can only be a date. A bare year could also be a number.
pub(crate) fn is_date(cell: &str) -> bool {
    parse(cell).is_some_and(|date| date.form != Form::Year)
}

/// The start of each period in decimal years, from labels and their line numbers.
pub(crate) fn times(labels: &[(usize, &str)]) -> Result<Vec<f64>, Located> {
    let dates = labels
        .iter()
        .map(|&(line, label)| parse(label).ok_or_else(|| Problem::NotADate(label.into()).at(line)))
        .collect::<Result<Vec<_>, _>>()?;
    let step = months_per_period(&dates);

    // Rows out of order also leave gaps, so report a gap only if nothing else is wrong.
    let mut gap = None;
    for (pair, labels) in dates.windows(2).zip(labels.windows(2)) {
        let (line, previous, date) = (labels[1].0, labels[0].1.into(), labels[1].1.into());
        if pair[0].form != pair[1].form {
            return Err(Problem::MixedDates { previous, date }.at(line));
        }
        match pair[1].month.checked_sub(pair[0].month) {
            None => return Err(Problem::UnsortedDates { previous, date }.at(line)),
            Some(0) => return Err(Problem::RepeatedDate { previous, date }.at(line)),
            Some(months) if months == step => {}
            Some(_) => gap = gap.or(Some(Problem::DateGap { previous, date }.at(line))),
        }
    }
    match gap {
        Some(gap) => Err(gap),
        None => Ok(dates
            .iter()
            .map(|date| f64::from(date.month / step * step) / 12.0)
            .collect()),
    }
}

/// Months and days also label quarters and years, so for them the closest two dates decide.
fn months_per_period(dates: &[Date]) -> u32 {
    let distances = dates
        .windows(2)
        .map(|pair| pair[0].month.abs_diff(pair[1].month));
    match (
        dates.first().map(|date| date.form),
        distances.filter(|&months| months > 0).min(),
    ) {
        (Some(Form::Year), _) => 12,
        (Some(Form::Quarter), _) => 3,
        (_, Some(months @ (3 | 12))) => months,
        _ => 1,
    }
}

fn parse(label: &str) -> Option<Date> {
    let label = label.to_ascii_uppercase();
    let (year, rest) = label.split_at_checked(4)?;
    let year = digits(year)?;
    let marked = |letter| {
        rest.trim_start_matches([' ', '-', ':'])
            .strip_prefix(letter)
    };

    let (form, month) = if rest.is_empty() {
        (Form::Year, 1)
    } else if let Some(quarter) = marked('Q') {
        let quarter = digits(quarter).filter(|quarter| (1..=4).contains(quarter))?;
        (Form::Quarter, 3 * quarter - 2)
    } else if let Some(month) = marked('M') {
        (Form::Month, digits(month)?)
    } else {
        let rest = rest.strip_prefix('-')?;
        match rest.split_once('-') {
            // 1983-1 might be a quarter.
            None if rest.len() != 2 => return None,
            None => (Form::Month, digits(rest)?),
            Some((month, day)) => {
                digits(day).filter(|day| (1..=31).contains(day))?;
                (Form::Day, digits(month)?)
            }
        }
    };
    (1..=12).contains(&month).then(|| Date {
        form,
        month: 12 * year + month - 1,
    })
}

fn digits(text: &str) -> Option<u32> {
    text.parse()
        .ok()
        .filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}
