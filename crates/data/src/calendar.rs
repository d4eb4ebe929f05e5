//! From a column of dates to an unbroken run of months, quarters, half-years or years.

use crate::date::{self, Date, Part};
use crate::error::{Located, Problem};

/// A date as the file writes it, with its line.
pub(crate) type Label = (usize, String);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Calendar {
    /// Months from January of year zero to the start of the first period.
    start: usize,
    /// Months per period: 1, 3, 6 or 12.
    step: usize,
}

impl Calendar {
    /// The label of a period, counting from zero, and its start in decimal years.
    pub fn period(self, index: usize) -> (String, f64) {
        let months = self.start + index * self.step;
        let (year, month) = (months / 12, months % 12);
        let label = match self.step {
            12 => year.to_string(),
            6 => format!("{year}S{}", month / 6 + 1),
            3 => format!("{year}Q{}", month / 3 + 1),
            _ => format!("{year}M{:02}", month + 1),
        };
        (label, months as f64 / 12.0)
    }

    /// The calendar that starts at a date which names its frequency, as Dynare's dates do.
    pub fn starting(label: &str) -> Option<Self> {
        let date = date::parse(label.trim()).filter(|date| date.year >= 1000)?;
        let (step, number) = match date.part {
            Part::Whole => (12, 1),
            Part::Half(n) => (6, n),
            Part::Quarter(n) => (3, n),
            // A day is no month.
            Part::Month(n) if label.chars().filter(char::is_ascii_digit).count() <= 6 => (1, n),
            _ => return None,
        };
        Some(Self {
            start: (12 * date.year + step * (number - 1)) as usize,
            step: step as usize,
        })
    }

    pub fn periods_per_year(self) -> usize {
        12 / self.step
    }

    /// The same, from the period that has a day such as `1984-05-17` in it.
    fn around_day(self, label: &str) -> Option<Self> {
        let date = date::parse(label.trim()).filter(|date| date.year >= 1000)?;
        let Part::Month(month) = date.part else {
            return None;
        };
        let months = (12 * date.year + month - 1) as usize;
        Some(Self {
            start: months - months % self.step,
            ..self
        })
    }

    /// The place of a date among the first `length` periods, or why it has none.
    pub fn position(self, label: &str, length: usize) -> Result<usize, String> {
        let frequency = match self.step {
            12 => "annual",
            6 => "half-yearly",
            3 => "quarterly",
            _ => "monthly",
        };
        let (first, last) = (self.period(0).0, self.period(length - 1).0);
        match Self::starting(label).or_else(|| self.around_day(label)) {
            None => Err(format!("write a date like {first}")),
            Some(date) if date.step != self.step => {
                Err(format!("the data are {frequency}, from {first} to {last}"))
            }
            Some(date) => (date.start.checked_sub(self.start))
                .map(|months| months / self.step)
                .filter(|&index| index < length)
                .ok_or_else(|| format!("the data run from {first} to {last}")),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Timeline {
    /// `None` if the periods are only counted.
    pub calendar: Option<Calendar>,
    pub newest_first: bool,
}

/// One way to read every date of a column.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Years,
    Halves,
    Quarters,
    MonthFirst,
    DayFirst,
    /// 1983.25 is the second quarter.
    Fractions,
}

impl Reading {
    /// The month in which a part of the year starts, counting from zero.
    fn month(self, part: Part) -> Option<u32> {
        let whole = |x: f64, slack: f64| ((x - x.round()).abs() < slack).then(|| x.round() as u32);
        let month = match (self, part) {
            (Self::Years | Self::Fractions, Part::Whole) | (Self::Years, Part::Decimals(0.0)) => 1,
            (Self::Fractions, Part::Decimals(x)) => whole(12.0 * x, 0.081)? + 1,
            (Self::Halves, Part::Half(n)) => 6 * n - 5,
            (Self::Quarters, Part::Quarter(n) | Part::Numbered(n)) => 3 * n - 2,
            (Self::Quarters, Part::Decimals(x)) => (3 * whole(10.0 * x, 1e-6)?).checked_sub(2)?,
            (Self::MonthFirst | Self::DayFirst, Part::Month(n)) => n,
            (Self::MonthFirst, Part::Numbered(n)) => n,
            (Self::MonthFirst, Part::Decimals(x)) => whole(100.0 * x, 1e-6)?,
            (Self::MonthFirst, Part::DayAndMonth(m, d))
            | (Self::DayFirst, Part::DayAndMonth(d, m)) => date::day(m, d).and(Some(m))?,
            _ => return None,
        };
        (1..=12).contains(&month).then(|| month - 1)
    }
}

/// Reads a column of at least one date.
pub(crate) fn timeline(labels: &[Label]) -> Result<Timeline, Located> {
    let mut dates = (labels.iter())
        .map(|(line, label)| {
            date::parse(label).ok_or_else(|| Problem::NotADate(label.clone()).at(*line))
        })
        .collect::<Result<Vec<_>, _>>()?;
    add_centuries(&mut dates, labels)?;
    if labels.len() > 1 && (labels.iter()).all(|(_, label)| date::fiscal_year(label).is_some()) {
        dates.iter_mut().for_each(|date| date.part = Part::Whole);
    }

    // The readings that fit every date, each with the months since year zero that it gives.
    let (mut readings, mut furthest) = (Vec::new(), 0);
    for reading in [
        Reading::Years,
        Reading::Halves,
        Reading::Quarters,
        Reading::Fractions,
        Reading::MonthFirst,
        Reading::DayFirst,
    ] {
        let months: Vec<usize> = (dates.iter())
            .map_while(|date| Some((12 * date.year + reading.month(date.part)?) as usize))
            .collect();
        furthest = furthest.max(months.len());
        if months.len() == dates.len() {
            readings.push((reading, months));
        }
    }
    let (first, last) = (&labels[0], &labels[labels.len() - 1]);
    let Some((preferred, months)) = readings.first() else {
        let (line, date) = labels[furthest].clone();
        let Some(before) = furthest.checked_sub(1) else {
            return Err(Problem::NotADate(date).at(line));
        };
        let previous = labels[before].1.clone();
        // Some offices list a series by year, then again by quarter and by month.
        let (start, end, next) = (dates[0].year, dates[before].year, dates[furthest].year);
        return Err(match start < end && next < end {
            true => Problem::Frequencies { previous, date }.at(line),
            false => Problem::MixedDates { previous, date }.at(line),
        });
    };

    // Within one year, 1983:1 to 1983:3 may be months, and 01/01 to 01/03 may be days.
    let one_year = dates.iter().all(|date| date.year == dates[0].year);
    let open = matches!(dates[0].part, Part::Numbered(_) | Part::DayAndMonth(..));
    let differ = readings.iter().any(|(_, other)| other != months);
    if *preferred != Reading::MonthFirst && !(open && one_year) {
        return run(*preferred, months, labels);
    }
    let runs: Vec<_> = (readings.iter())
        .map(|(reading, months)| run(*reading, months, labels))
        .collect();
    let mut unbroken = runs.iter().flatten();
    if let Some(&timeline) = unbroken.next() {
        if open && one_year && differ {
            return Err(Problem::AmbiguousDate(last.1.clone()).at(last.0));
        }
        if unbroken.any(|other| *other != timeline) {
            return Err(Problem::AmbiguousDate(first.1.clone()).at(first.0));
        }
        return Ok(timeline);
    }
    // The reading that tells most periods apart is the one that was meant.
    let changes = |months: &[usize]| months.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let meant = (0..readings.len())
        .rev()
        .max_by_key(|&index| changes(&readings[index].1));
    runs[meant.unwrap_or(0)].clone()
}

/// Two-digit years that reach 50 belong to the 1900s, and those below 50 beside them to the 2000s.
fn add_centuries(dates: &mut [Date], labels: &[Label]) -> Result<(), Located> {
    let settled = dates.iter().any(|date| date.year >= 50);
    if !settled {
        return Err(Problem::Century(labels[0].1.clone()).at(labels[0].0));
    }
    // A run that starts before 1950 passes from 49 to 50 and keeps its century.
    let mut known = (dates.iter().map(|date| date.year))
        .find(|&year| year >= 100)
        .filter(|_| dates[0].year < 100)
        .unwrap_or(1900 + dates[0].year % 100);
    let all_short = dates.iter().all(|date| date.year < 100);
    for date in dates.iter_mut() {
        if date.year < 100 {
            let earliest = known.clamp(1000, 3000) - 50;
            date.year = earliest + (date.year + 100 - earliest % 100) % 100;
        }
        known = date.year;
    }
    // Newest first, the run was started a century early.
    if all_short && dates.iter().any(|date| date.year < 1900) {
        dates.iter_mut().for_each(|date| date.year += 100);
    }
    Ok(())
}

fn run(reading: Reading, months: &[usize], labels: &[Label]) -> Result<Timeline, Located> {
    let distances = months.windows(2).map(|pair| pair[0].abs_diff(pair[1]));
    // Months and days also label quarters and years, so for them the closest two dates decide.
    let step = match (reading, distances.filter(|&months| months > 0).min()) {
        (Reading::Years, _) => 12,
        (Reading::Halves, _) => 6,
        (Reading::Quarters, _) => 3,
        (_, Some(months @ (3 | 6 | 12))) => months,
        _ => 1,
    };
    let newest_first = check_run(months, step, labels)?;
    let start = months[0].min(months[months.len() - 1]) / step * step;
    Ok(Timeline {
        calendar: Some(Calendar { start, step }),
        newest_first,
    })
}

/// Checks that positions move by `step` in one direction, and says whether that is backwards.
pub(crate) fn check_run(
    positions: &[usize],
    step: usize,
    labels: &[Label],
) -> Result<bool, Located> {
    let falls = positions
        .windows(2)
        .filter(|pair| pair[1] < pair[0])
        .count();
    let rises = positions
        .windows(2)
        .filter(|pair| pair[1] > pair[0])
        .count();
    let backwards = falls > rises;

    // Rows out of order also leave gaps, so report a gap only if nothing else is wrong.
    let mut gap = None;
    for (pair, labels) in positions.windows(2).zip(labels.windows(2)) {
        let (earlier, later) = if backwards {
            (pair[1], pair[0])
        } else {
            (pair[0], pair[1])
        };
        if later.checked_sub(earlier) == Some(step) {
            continue;
        }
        let (line, previous, date) = (labels[1].0, labels[0].1.clone(), labels[1].1.clone());
        match later.checked_sub(earlier) {
            None => return Err(Problem::UnsortedDates { previous, date }.at(line)),
            Some(0) => return Err(Problem::RepeatedDate { previous, date }.at(line)),
            Some(_) => gap = gap.or(Some(Problem::DateGap { previous, date }.at(line))),
        }
    }
    gap.map_or(Ok(backwards), Err)
}
