//! `faults/N.yaml`, `faults/N.c` and `faults/N.md`.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::Rendered;
use crate::error::Error;
use crate::listing::Listed;
use crate::model::Results;
use crate::write::bug_report;

pub(crate) const FOLDER: &str = "faults";

/// How a stored reproducer and its build command start to compile it.
const COMPILE: &str = "cc repro.c ";

/// One of a fault's files.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    BugReport,
    Program,
    Case,
}

impl Kind {
    const ALL: [Kind; 3] = [Kind::BugReport, Kind::Program, Kind::Case];

    fn extension(self) -> &'static str {
        match self {
            Kind::BugReport => "md",
            Kind::Program => "c",
            Kind::Case => "yaml",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Kind::BugReport => "Bug report",
            Kind::Program => "C reproducer",
            Kind::Case => "Case file",
        }
    }

    /// The last line, by which a later run knows that the file is not the user's.
    fn signature(self) -> String {
        let words = "Written by Orthodox, whose next run here replaces or removes it.";
        match self {
            Kind::BugReport => format!("\n<!-- {words} -->\n"),
            Kind::Program => format!("\n/* {words} */\n"),
            Kind::Case => format!("\n# {words}\n"),
        }
    }
}

pub(crate) struct FaultFile {
    pub(crate) kind: Kind,
    /// Within [`FOLDER`].
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Listed<'_> {
    pub(crate) fn files(&self, results: &Results) -> io::Result<Vec<FaultFile>> {
        let mut markdown = Vec::new();
        bug_report::write(results, self, &mut markdown)?;
        let markdown = String::from_utf8(markdown).map_err(io::Error::other)?;
        let texts = [Some(markdown), self.program(), self.fault.case_file.clone()];
        let file = |(kind, text): (Kind, Option<String>)| {
            let name = format!("{}.{}", self.number, kind.extension());
            Some(FaultFile { kind, name, text: text? })
        };
        Ok(Kind::ALL.into_iter().zip(texts).filter_map(file).collect())
    }

    pub(crate) fn program(&self) -> Option<String> {
        self.fault.reproducer.as_deref().map(|text| self.under_its_number(text))
    }

    pub(crate) fn build_command(&self) -> Option<String> {
        self.fault.build.as_deref().map(|text| self.under_its_number(text))
    }

    fn under_its_number(&self, text: &str) -> String {
        text.replace(COMPILE, &format!("cc {}.c ", self.number))
    }

    pub(crate) fn why_no_program(&self) -> String {
        match &self.fault.why_no_reproducer {
            Some(why) => format!("There is no C program: {why}."),
            None if self.fault.shrunk => "The run wrote no C program.".into(),
            None => "The run did not shrink this fault, and so wrote no C program.".into(),
        }
    }
}

/// The files of each fault, each with its signature.
pub(super) fn render(results: &Results) -> io::Result<Vec<Rendered>> {
    let mut files = Vec::new();
    for listed in results.listing().faults {
        for FaultFile { kind, name, text } in listed.files(results)? {
            files.push((Path::new(FOLDER).join(name), (text + &kind.signature()).into_bytes()));
        }
    }
    Ok(files)
}

/// Those that an earlier run wrote, by their paths within the folder of the reports.
pub(super) fn own_files(reports: &Path) -> Result<Vec<PathBuf>, Error> {
    let (folder, mut own) = (reports.join(FOLDER), Vec::new());
    if folder.is_dir() {
        for entry in fs::read_dir(&folder).map_err(Error::reading(&folder))? {
            let entry = entry.map_err(Error::reading(&folder))?;
            if is_ours(&entry.path()) {
                own.push(Path::new(FOLDER).join(entry.file_name()));
            }
        }
    }
    Ok(own)
}

fn is_ours(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()?.split_once('.'));
    let kind =
        name.filter(|(number, _)| number.parse::<usize>().is_ok()).and_then(|(_, extension)| {
            Kind::ALL.into_iter().find(|kind| kind.extension() == extension)
        });
    kind.is_some_and(|kind| {
        path.is_file() && fs::read(path).is_ok_and(|it| it.ends_with(kind.signature().as_bytes()))
    })
}
