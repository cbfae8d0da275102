//! The flags that choose cases, which several commands share.

use std::path::PathBuf;

use anyhow::{anyhow, bail};
use glob::Pattern;
use orthodox_cases::{Case, Rule, Suite, suggestion};
use orthodox_oracle::{Script, reference_targets};
use orthodox_reports::{Shard, printable};

use crate::quick;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None, next_help_heading = "Choosing cases")]
pub(super) struct Selection {
    /// Case files, or folders of them [default: the shipped suite]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Only a small fixed selection, for slow links and slow devices
    #[arg(long)]
    pub(super) quick: bool,
    /// Only cases whose id matches, such as 'frustum.*'; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub(super) filter: Vec<Pattern>,
    /// Leave out cases whose id matches; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<Pattern>,
    /// Only cases that test a matching rule, such as 'stack.*'; may be repeated
    #[arg(long, value_name = "GLOB", value_parser = rule_pattern)]
    rule: Vec<Pattern>,
    /// Leave out cases that test a matching rule; may be repeated
    #[arg(long, value_name = "GLOB", value_parser = rule_pattern)]
    exclude_rule: Vec<Pattern>,
    /// Leave out every case that could raise a GL error, and provoke none otherwise
    #[arg(long)]
    pub(super) exclude_errors: bool,
    /// Only every Nth of the chosen cases, from the Kth on; K counts from 1
    #[arg(long, value_name = "K/N", value_parser = shard)]
    pub(super) shard: Option<Shard>,
}

pub(super) fn rule_pattern(text: &str) -> Result<Pattern, String> {
    let pattern = Pattern::new(text).map_err(|error| error.to_string())?;
    let ids = || Rule::ALL.iter().map(|rule| rule.id());
    match ids().any(|id| pattern.matches(id)) {
        true => Ok(pattern),
        false => Err(format!(
            "no rule matches (`orthodox list --rules` has them){}",
            suggestion(text, ids())
        )),
    }
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
    let shard = numbers.map(|(index, count)| Shard { index, count });
    shard
        .filter(|shard| (1..=shard.count).contains(&shard.index))
        .ok_or("give K/N with K from 1 to N, such as 2/4")
}

/// The one case that `command` was given: an id among `paths`, or a file that holds just one.
pub(super) fn find_case(command: &str, name: &str, paths: &[PathBuf]) -> anyhow::Result<Case> {
    let (file, shown) = (PathBuf::from(name), printable(name));
    if paths.is_empty() && file.extension().is_some_and(|it| it == "yaml" || it == "yml") {
        let cases = Selection::of(vec![file]).load()?.cases;
        return <[Case; 1]>::try_from(cases).map(|[case]| case).map_err(|cases| {
            let count = cases.len();
            anyhow!("{shown} holds {count} cases; name one, as in `orthodox {command} ID {shown}`")
        });
    }
    if let Some(case) = paths.is_empty().then(|| Suite::shipped_case(name)).flatten() {
        return Ok(case);
    }
    let cases = Selection::of(paths.to_vec()).load()?.cases;
    cases.iter().find(|case| case.id == name).cloned().ok_or_else(|| {
        let hint = suggestion(name, cases.iter().map(|case| &case.id));
        anyhow!("there is no case `{shown}` (`orthodox list` has the ids){hint}")
    })
}

impl Selection {
    /// Every case in these files and folders.
    pub(super) fn of(paths: Vec<PathBuf>) -> Selection {
        Selection { paths, ..Selection::default() }
    }

    /// Reads the files, and fails with every mistake in them.
    pub(super) fn load(&self) -> anyhow::Result<Suite> {
        if self.paths.is_empty() {
            return Ok(Suite::shipped());
        }
        let mut suite = Suite::load(&self.paths);
        let mut errors = std::mem::take(&mut suite.errors);
        errors.extend(orthodox_oracle::check(&suite.cases));
        errors.sort_by(|a, b| (&a.place.file, a.place.line).cmp(&(&b.place.file, b.place.line)));
        let lines: Vec<_> =
            errors.iter().map(|error| printable(&error.to_string()).into_owned()).collect();
        match &lines[..] {
            [] => Ok(suite),
            [only] => bail!("{only}"),
            _ => bail!("{} mistakes in the case files\n{}", lines.len(), lines.join("\n")),
        }
    }

    /// The cases that the filters choose, before sharding. It is an error if there are none, or if
    /// one `--filter` matches no id.
    pub(super) fn choose<'a>(&self, suite: &'a Suite) -> anyhow::Result<Vec<&'a Case>> {
        let quick = self.quick.then(|| quick::choose(&suite.cases));
        let is_in = |at: usize| quick.as_ref().is_none_or(|quick| quick.contains(&at));
        let cases = suite.cases.iter().enumerate();
        let chosen: Vec<_> =
            cases.filter(|&(at, case)| is_in(at) && self.admits(case)).map(|it| it.1).collect();
        let is_idle = |filter: &&Pattern| !suite.cases.iter().any(|case| filter.matches(&case.id));
        if let Some(filter) = self.filter.iter().find(is_idle) {
            let prefix = format!("{filter}.");
            let hint = match suite.cases.iter().any(|case| case.id.starts_with(&prefix)) {
                true => format!("; a filter matches whole ids, so try '{prefix}*'"),
                false => suggestion(filter.as_str(), suite.cases.iter().map(|case| &case.id)),
            };
            let (filter, count) = (printable(filter.as_str()), suite.cases.len());
            bail!("no case is selected by --filter '{filter}', of {count}{hint}");
        }
        if chosen.is_empty() {
            bail!("no case is selected, of {}", suite.cases.len());
        }
        Ok(chosen)
    }

    /// Whether it is the shipped suite, with no pattern that could match nothing.
    pub(super) fn is_everything(&self) -> bool {
        let patterns = [&self.filter, &self.exclude, &self.rule, &self.exclude_rule];
        self.paths.is_empty() && patterns.iter().all(|it| it.is_empty())
    }

    /// This shard's share of the chosen cases.
    pub(super) fn share<'a>(&self, chosen: &[&'a Case]) -> Vec<&'a Case> {
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        chosen.iter().copied().skip(index - 1).step_by(count).collect()
    }

    fn admits(&self, case: &Case) -> bool {
        let by_id = |pattern: &Pattern| pattern.matches(&case.id);
        let by_rule = |pattern: &Pattern| case.rules.iter().any(|rule| pattern.matches(rule.id()));
        let raises = || {
            let script =
                reference_targets().iter().find_map(|target| Script::new(case, target).ok());
            script.is_some_and(|script| script.raises)
        };
        (self.filter.is_empty() || self.filter.iter().any(by_id))
            && (self.rule.is_empty() || self.rule.iter().any(by_rule))
            && !self.exclude.iter().any(by_id)
            && !self.exclude_rule.iter().any(by_rule)
            && !(self.exclude_errors && raises())
    }

    /// The words that choose the same cases again.
    pub(super) fn words(&self) -> Vec<String> {
        let mut words: Vec<_> = self.paths.iter().map(|path| path.display().to_string()).collect();
        let patterns = [
            ("--filter", &self.filter),
            ("--exclude", &self.exclude),
            ("--rule", &self.rule),
            ("--exclude-rule", &self.exclude_rule),
        ];
        for (flag, patterns) in patterns {
            words.extend(patterns.iter().flat_map(|pattern| [flag.into(), pattern.to_string()]));
        }
        words.extend(self.quick.then(|| "--quick".into()));
        words.extend(self.exclude_errors.then(|| "--exclude-errors".into()));
        if let Some(Shard { index, count }) = self.shard {
            words.extend(["--shard".into(), format!("{index}/{count}")]);
        }
        words
    }
}
