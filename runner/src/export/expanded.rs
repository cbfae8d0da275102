//! A case with everything expanded, as a case file.

use anyhow::bail;
use orthodox_cases::{Act, Capabilities, Case, Pin, StepPlace, Suite, Unfit, enums};
use orthodox_oracle::{check, reference_targets};
use orthodox_reports::printable;

use crate::case_file::{CaseFile, Step};

/// The file that makes the calls which `case` makes on `target`, and has its needs and pins.
pub(crate) fn expanded(case: &Case, target: &Capabilities, name: &str) -> anyhow::Result<String> {
    let (id, name) = (printable(&case.id), printable(name));
    let (mut text, acts) = match case.unroll(target) {
        Ok(acts) => (format!("# {id}, with the limits of {name}.\n"), acts),
        Err(Unfit::Step(_, cause)) => bail!("{cause}"),
        Err(Unfit::Lacks(limit)) if target.offers(limit.feature()) => {
            bail!("the target does not report {}", enums::text(limit.name()))
        }
        // A case that the target skips is still worth reading.
        Err(_) => match reference_targets().iter().find_map(|other| case.unroll(other).ok()) {
            Some(acts) => {
                (format!("# {id}, with the limits of a reference target: {name} skips it.\n"), acts)
            }
            None => bail!("neither it nor a reference target has what the case needs"),
        },
    };
    let pinned = file(case, &acts, Step::Expect);
    // Pins are checked on the reference targets, whose stacks may overflow at another depth.
    if !case.has_pins() || check(&Suite::parse("shown.yaml".as_ref(), &pinned).cases).is_empty() {
        text += &pinned;
    } else {
        text += "# Its pins are comments, since no reference target has these limits.\n";
        text += &file(case, &acts, Step::Remark);
    }
    Ok(text)
}

fn file<'a>(
    case: &'a Case,
    acts: &'a [(StepPlace, Act)],
    pin_step: fn(&'a Pin) -> Step<'a>,
) -> String {
    let step = |(_, act): &'a (StepPlace, Act)| match act {
        Act::Call(call) => Step::Call(call),
        Act::Expect(pin) => pin_step(pin),
    };
    let name = case.id.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let file = CaseFile {
        name: &name,
        about: &case.about,
        rules: case.rules.iter().map(|rule| rule.id()).collect(),
        needs: case.needs().collect(),
        steps: acts.iter().map(step).collect(),
    };
    file.to_string()
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::Builtin;
    use crate::discover::{Options, discover};
    use crate::targets::{Local, Target};

    /// The calls and pins, or that the case is skipped.
    fn acts<'a>(case: &'a Case, target: &Capabilities) -> Option<Vec<Act<'a>>> {
        Some(case.unroll(target).ok()?.into_iter().map(|(_, act)| act).collect())
    }

    #[rstest]
    fn a_shipped_case_reads_back_the_same(
        #[values(Builtin::desktop, Builtin::gles1)] fresh: fn() -> Builtin,
    ) {
        let target = discover(&mut *Local(fresh).connect().unwrap(), &Options::default())
            .unwrap()
            .capabilities;
        let mut cases = Suite::shipped().cases;
        // One of each written case, and a share of their variants.
        let mut index = 0;
        cases.dedup_by(|case, kept| {
            index += 1;
            case.place().line == kept.place().line && index % 11 != 0
        });
        assert!(cases.len() > 400);
        for case in &cases {
            let text = expanded(case, &target, "builtin").unwrap();
            let suite = Suite::parse("shown.yaml".as_ref(), &text);
            assert_eq!((suite.errors, check(&suite.cases)), (vec![], vec![]), "{text}");
            let shown = &suite.cases[0];
            assert_eq!((&*shown.about, &shown.rules), (case.about.trim(), &case.rules), "{text}");
            assert!(shown.needs().eq(case.needs()), "{text}");
            if let Some(mut original) = acts(case, &target) {
                original.retain(|act| matches!(act, Act::Call(_)) || !text.contains("# expect"));
                assert_eq!(acts(shown, &target), Some(original), "{text}");
            }
        }
    }
}
