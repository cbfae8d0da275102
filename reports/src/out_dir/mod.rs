//! The folder of `--out`. It holds one whole set of reports or none, and the user's files are safe in it.

pub(crate) mod fault_files;
mod ownership;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::compare::Comparison;
use crate::error::Error;
use crate::model::Results;
use crate::replacement::{spare_inputs, temporary_in, write_atomically};
use crate::write::{csv, html, junit, markdown};
use ownership::{is_taken, own_files};

const RESULTS: &str = "results.json";
/// Where the last set waits while a new one is made. It is hidden, so that no CI job collects it.
const PREVIOUS: &str = ".orthodox-previous";

type Render = fn(&Results, &mut dyn Write) -> io::Result<()>;

/// What [`OutDir::write_reports`] writes, with `results.json` first: the rest follow from it.
const REPORTS: [(&str, Render); 6] = [
    (RESULTS, json),
    ("results.csv", |results, out| csv::results(results, out)),
    ("failures.csv", |results, out| csv::failures(results, out)),
    ("junit.xml", junit::report),
    ("report.md", markdown::report),
    ("report.html", html::report),
];

fn json(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, results)?;
    writeln!(out)
}

/// A file's path within the folder, and its contents.
type Rendered = (PathBuf, Vec<u8>);

/// A folder for output that has proved writable.
#[derive(Clone, Debug)]
pub struct OutDir {
    path: PathBuf,
    /// Whether its `results.json` is what the reports are made from, and so stays as it is.
    keeps_results: bool,
}

impl OutDir {
    /// Makes the folder if need be and tries a write, so that a bad one shows before a run.
    pub fn open(path: &Path) -> Result<OutDir, Error> {
        if path.exists() && !path.is_dir() {
            return Err(Error::writing(path)(io::ErrorKind::NotADirectory.into()));
        }
        fs::create_dir_all(path)
            .and_then(|()| temporary_in(path)?.write_all(b"\n"))
            .map_err(Error::writing(path))?;
        let faults = path.join(fault_files::FOLDER);
        if faults.exists() && !faults.is_dir() {
            return Err(Error::writing(&faults)(io::ErrorKind::NotADirectory.into()));
        }
        match OutDir::report_paths(path).find(|file| file.is_dir()) {
            Some(file) => Err(Error::writing(&file)(io::ErrorKind::IsADirectory.into())),
            None => Ok(OutDir { path: path.into(), keeps_results: false }),
        }
    }

    /// Opens the folder for a new run, and moves the last run's reports out of sight, so that they
    /// cannot pass for this one's. If a report would replace one of the `inputs` or a file that
    /// Orthodox did not write, that is an error, and nothing is moved.
    pub fn claim(path: &Path, inputs: &[PathBuf]) -> Result<OutDir, Error> {
        let out = OutDir::open(path)?;
        let own = own_files(path)?;
        for file in OutDir::report_paths(path).chain(own.iter().map(|name| path.join(name))) {
            spare_inputs(&file, inputs)?;
        }
        if let Some((name, _)) =
            REPORTS.iter().find(|(name, _)| is_taken(path, name.as_ref(), &own))
        {
            return Err(Error::NotOurs { path: path.join(name), saved_in: None });
        }
        out.set_aside(&own)?;
        Ok(out)
    }

    /// Opens the folder that holds a `results.json`, to make the other reports from it.
    pub fn beside_results(path: &Path) -> Result<OutDir, Error> {
        Ok(OutDir { keeps_results: true, ..OutDir::open(path)? })
    }

    /// The files that every set of reports has, in the folder `path`.
    pub fn report_paths(path: &Path) -> impl Iterator<Item = PathBuf> {
        REPORTS.iter().map(move |(name, _)| path.join(name))
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes `results.json`, `results.csv`, `failures.csv`, `junit.xml`, `report.md` and
    /// `report.html`, and in `faults/` each fault's files, in place of an earlier run's. They hold
    /// the report as it is [fit to publish](Results::for_publishing).
    pub fn write_reports(&self, results: &Results) -> Result<(), Error> {
        let results = results.for_publishing();
        let mut files = Vec::new();
        for (name, render) in REPORTS {
            files.push(self.render(name, |out| render(&results, out))?);
        }
        files.extend(fault_files::render(&results).map_err(Error::writing(&self.path))?);
        self.replace_set(files)
    }

    /// Writes a comparison as `report.md` and `report.html`, in a folder that holds no run's results.
    pub fn write_comparison(&self, comparison: &Comparison<'_>) -> Result<(), Error> {
        if self.path.join(RESULTS).exists() {
            let cause = "it holds a run's results; give the comparison a folder of its own";
            return Err(Error::writing(&self.path)(io::Error::other(cause)));
        }
        self.replace_set(vec![
            self.render("report.md", |out| markdown::comparison(comparison, out))?,
            self.render("report.html", |out| html::comparison(comparison, out))?,
        ])
    }

    fn render(
        &self,
        name: &str,
        render: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Rendered, Error> {
        let mut contents = Vec::new();
        render(&mut contents).map_err(Error::writing(&self.path.join(name)))?;
        Ok((name.into(), contents))
    }

    /// All are written before any is put in place, so a full disk leaves the folder as it was.
    fn replace_set(&self, mut files: Vec<Rendered>) -> Result<(), Error> {
        let staging = tempfile::Builder::new().prefix("orthodox-").tempdir_in(&self.path);
        let staging = staging.map_err(Error::writing(&self.path))?;
        for (name, contents) in &files {
            create(&staging.path().join(name), contents)
                .map_err(Error::writing(&self.path.join(name)))?;
        }
        let mut own = own_files(&self.path)?;
        if self.keeps_results {
            files.retain(|(name, _)| name != RESULTS);
            own.retain(|name| name != RESULTS);
        }
        if let Some((name, _)) = files.iter().find(|(name, _)| is_taken(&self.path, name, &own)) {
            // The run may have taken hours.
            let saved_in = Some(staging.keep());
            return Err(Error::NotOurs { path: self.path.join(name), saved_in });
        }
        self.set_aside(&own)?;
        for (name, _) in &files {
            move_file(&staging.path().join(name), &self.path.join(name))?;
        }
        self.remove_previous()
    }

    fn set_aside(&self, names: &[PathBuf]) -> Result<(), Error> {
        if names.is_empty() {
            return Ok(());
        }
        self.remove_previous()?;
        for name in names {
            move_file(&self.path.join(name), &self.path.join(PREVIOUS).join(name))?;
        }
        // It stays if the user keeps anything there.
        _ = fs::remove_dir(self.path.join(fault_files::FOLDER));
        Ok(())
    }

    fn remove_previous(&self) -> Result<(), Error> {
        let previous = self.path.join(PREVIOUS);
        if previous.exists() {
            fs::remove_dir_all(&previous).map_err(Error::writing(&previous))?;
        }
        Ok(())
    }
}

fn create(path: &Path, contents: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create_new(path)?;
    file.write_all(contents)?;
    file.sync_all()
}

/// A symbolic link stays, and the contents of its file move.
fn move_file(from: &Path, to: &Path) -> Result<(), Error> {
    to.parent().map_or(Ok(()), fs::create_dir_all).map_err(Error::writing(to))?;
    if !from.is_symlink() && !to.is_symlink() && fs::rename(from, to).is_ok() {
        return Ok(());
    }
    write_atomically(to, fs::read(from).map_err(Error::reading(from))?)?;
    if from.is_symlink() {
        return write_atomically(from, "");
    }
    fs::remove_file(from).map_err(Error::writing(from))
}
