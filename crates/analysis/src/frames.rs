//! Results as polars' data frames.

use infoset_data::DataFrame;
use infoset_data::polars::prelude::Column;

use crate::{Error, ErrorKind, Labelled, Result, Sampled};

impl Labelled {
    /// A first column of the rows' labels, called [`index_name`](Self::index_name), and then the
    /// numbers. NaN becomes null.
    pub fn to_frame(&self) -> Result<DataFrame> {
        Ok(infoset_data::frame(
            self.index_name(),
            self.rows(),
            self.columns(),
            self.values(),
        )?)
    }
}

impl Sampled {
    /// A row for each draw, under the [`headings`](Self::headings). Chains and draws count from one.
    pub fn to_frame(&self) -> Result<DataFrame> {
        let (draws, count) = (&self.draws, self.parameters.len());
        let places = || {
            (0..draws.chains()).flat_map(|chain| (0..draws.length()).map(move |draw| (chain, draw)))
        };
        let column = |(j, name): (usize, String)| match j.checked_sub(2) {
            None => {
                let number = |(chain, draw): (usize, usize)| [chain, draw][j] as i64 + 1;
                Column::new(name.into(), Vec::from_iter(places().map(number)))
            }
            Some(i) => {
                let value = |(chain, draw)| match i.checked_sub(count) {
                    None => draws.values(chain, draw)[i],
                    Some(0) => draws.log_posterior(chain, draw),
                    Some(_) => draws.log_likelihood(chain, draw),
                };
                Column::new(name.into(), Vec::from_iter(places().map(value)))
            }
        };
        DataFrame::new(
            self.headings()
                .into_iter()
                .enumerate()
                .map(column)
                .collect(),
        )
        .map_err(|cause| Error::new(ErrorKind::Data, cause))
    }
}
