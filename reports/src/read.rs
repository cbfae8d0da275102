//! Reads a `results.json`.

use std::fs;
use std::path::Path;

use serde::Deserialize;

use crate::error::Error;
use crate::model::{FORMAT, Results};
use crate::stored::StoredFault;

/// The size limit of a `results.json`.
const MOST_BYTES: u64 = 256 << 20;

impl Results {
    /// Reads a `results.json` of this or an earlier format.
    pub fn read(path: &Path) -> Result<Results, Error> {
        #[derive(Deserialize)]
        #[serde(expecting = "an object with `format`, `target` and `cases`")]
        struct Header {
            format: u64,
        }
        let not_results = |cause: String| Error::NotResults { path: path.to_owned(), cause };

        if fs::metadata(path).is_ok_and(|metadata| metadata.len() > MOST_BYTES) {
            return Err(not_results(format!(
                "it is larger than the limit of {} MiB",
                MOST_BYTES >> 20
            )));
        }
        let text = orthodox_cases::text::read(path, MOST_BYTES).map_err(Error::reading(path))?;
        // The format comes first, since a newer file may not fit the model at all.
        match serde_json::from_str(&text).map_err(|error| not_results(error.to_string()))? {
            Header { format: 0 } => return Err(not_results("there is no format 0".into())),
            Header { format } if format > FORMAT.into() => {
                return Err(Error::NewerFormat { path: path.to_owned(), format });
            }
            Header { .. } => {}
        }
        let mut results: Results =
            serde_json::from_str(&text).map_err(|error| not_results(error.to_string()))?;
        results.cases.sort_by(|a, b| a.id.cmp(&b.id));
        if let Some([case, _]) = results.cases.array_windows().find(|[a, b]| a.id == b.id) {
            return Err(not_results(format!("case `{}` is there twice", case.id)));
        }
        let breaks_csv = |c: char| c == ',' || c.is_control();
        if let Some(case) = results.cases.iter().find(|case| case.id.contains(breaks_csv)) {
            return Err(not_results(format!("`{}` is not a case id", case.id)));
        }
        results.faults.iter_mut().flatten().for_each(StoredFault::complete);
        Ok(results)
    }
}
