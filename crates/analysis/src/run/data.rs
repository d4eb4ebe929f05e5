//! The data that a file's commands name.

use std::path::{Path, PathBuf};

use infoset_model::Smoother;

use super::Run;
use crate::{Data, Error, ErrorKind, Result};

impl Run<'_> {
    /// The caller's data, or else those that a command names, or else those that the last one did.
    pub(super) fn data(&mut self, options: &Smoother, presample: usize) -> Result<Data> {
        let earlier = self.last_data.take();
        let earlier = earlier.as_ref();
        let named = (options.datafile.as_ref()).map(|name| data_file(self.path, name));
        let path = named.or_else(|| earlier?.path().cloned());
        let Some(mut data) = self.options.data.clone().or(path.map(Data::file)) else {
            let message = "there are no data: add the option datafile, or use --data";
            return Err(Error::new(ErrorKind::Data, message));
        };
        let extension = data.path().and_then(|path| path.extension());
        if extension.is_some_and(|extension| extension == "m" || extension == "mat") {
            let message = format!(
                "{} is a MATLAB file; save the series as CSV or Excel, and use --data",
                data.name()
            );
            return Err(Error::new(ErrorKind::Data, message));
        }
        data.sheet = (data.sheet.or(options.xls_sheet.clone())).or_else(|| earlier?.sheet.clone());
        data.first_obs = (data.first_obs.or(options.first_obs)).or_else(|| earlier?.first_obs);
        data.nobs = data.nobs.or(options.nobs).or_else(|| earlier?.nobs);
        data.prefilter =
            (data.prefilter.or(options.prefilter.then_some(true))).or_else(|| earlier?.prefilter);
        data.presample = data.presample.or(Some(presample));
        self.last_data = Some(data.clone());
        Ok(data)
    }
}

/// The data file beside the model. Dynare lets the extension be left out.
fn data_file(model: &Path, name: &str) -> PathBuf {
    let beside = |name: &str| model.with_file_name("").join(name);
    let candidates = ["", ".csv", ".xlsx", ".xls", ".m", ".mat"]
        .map(|extension| beside(&format!("{name}{extension}")));
    (candidates.into_iter().find(|path| path.is_file())).unwrap_or_else(|| beside(name))
}
