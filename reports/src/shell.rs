//! The shell commands that a report offers its reader.

use std::borrow::Cow;

use crate::model::Results;
use crate::stored::StoredFault;

/// The options that choose a driver, beside `--target`.
const TARGET_OPTIONS: [&str; 5] =
    ["--under", "--platform", "--device", "--egl-library", "--assume"];

impl Results {
    /// The command that repeats the run. Empty if none is recorded.
    pub(crate) fn repeat_command(&self) -> String {
        if self.run.command.is_empty() {
            return String::new();
        }
        self.shell_line(self.run.command.iter().map(String::as_str))
    }

    /// The command that writes a fault's example as a C program.
    pub(crate) fn reproduce_command(&self, fault: &StoredFault) -> String {
        // A run's command names its case files first.
        let paths = self.run.command.iter().skip(2).take_while(|word| !word.starts_with("--"));
        let words = (["orthodox", "reproduce", &fault.example].into_iter())
            .chain(paths.map(String::as_str))
            .chain(self.target_words());
        self.shell_line(words.chain(["--out", "repro.c"]))
    }

    /// The command that runs the case file of the fault with this number.
    pub(crate) fn case_file_command(&self, number: usize) -> String {
        let file = format!("{number}.yaml");
        self.shell_line(["orthodox", "run", &file].into_iter().chain(self.target_words()))
    }

    fn target_words(&self) -> impl Iterator<Item = &str> {
        let target = if self.target.name.is_empty() { "TARGET" } else { &self.target.name };
        let pairs = self.run.command.array_windows();
        let options = pairs.filter(|[option, _]| TARGET_OPTIONS.contains(&option.as_str()));
        ["--target", target].into_iter().chain(options.flatten().map(String::as_str))
    }

    /// Quoted words, after the variables that configured the driver.
    fn shell_line<'a>(&self, words: impl Iterator<Item = &'a str>) -> String {
        let variables = self.run.environment.iter();
        let variables =
            variables.map(|(name, value)| format!("{}={}", shell_word(name), shell_word(value)));
        variables.chain(words.map(shell_word)).collect::<Vec<_>>().join(" ")
    }
}

/// One word of a POSIX shell command. A `~/` at the start of a path stays bare, for the shell to expand.
pub fn shell_word(word: &str) -> String {
    let quoted = |text: &str| {
        let quoter = shlex::Quoter::new().allow_nul(true);
        quoter.quote(text).map_or_else(|_| text.into(), Cow::into_owned)
    };
    if !word.split(':').any(|path| path.starts_with("~/")) {
        return quoted(word);
    }
    let path = |path: &str| match path.strip_prefix("~/") {
        Some(rest) => format!("~/{}", quoted(rest)),
        None => quoted(path),
    };
    Vec::from_iter(word.split(':').map(path)).join(":")
}

/// A command without some options and their values, written as one word or as two.
pub(crate) fn without_options(command: &[String], options: &[&str]) -> Vec<String> {
    let mut kept = Vec::new();
    let mut words = command.iter();
    while let Some(word) = words.next() {
        if options.contains(&word.as_str()) {
            words.next();
        } else if !word.split_once('=').is_some_and(|(name, _)| options.contains(&name)) {
            kept.push(word.clone());
        }
    }
    kept
}
