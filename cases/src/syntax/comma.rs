//! Tells a decimal comma from the ways in which C programmers group arguments.

use super::expr::Value;
use super::token::{Kind, Token};

/// A message if some `1,5` reads more like one number than like two.
///
/// Spaces must tell the two apart: `(1,5, 2)` is suspect, while `(1,5,2)`, `(90, 0,0,1)` and
/// `(1,5, 2.0)` are not. `in_pairs` exempts `(0,2, 0,2, 1,3)` for commands that take pairs.
pub(super) fn decimal_comma(tokens: &[Token], in_pairs: bool) -> Option<String> {
    let (mut run, mut longest, mut tight, mut spaced) = (0, 0, 0, 0);
    let mut suspect = None;
    for window in tokens.windows(3) {
        let &[before, token, after] = window else { continue };
        match token.kind {
            Kind::Number(_) if token.text.contains('.') => return None,
            Kind::Mark if token.text == "," && !after.spaced && after.text != "}" => {
                (run, tight) = (run + 1, tight + 1);
                longest = longest.max(run);
                let decimals = matches!(before.kind, Kind::Number(Value::Int(_)))
                    && matches!(after.kind, Kind::Number(_));
                suspect = suspect.or(decimals.then_some((before.text, after.text)));
            }
            Kind::Mark if matches!(token.text, "," | ";") && after.spaced => {
                run = 0;
                spaced += usize::from(before.kind != Kind::Name);
            }
            _ => {}
        }
    }
    let all_pairs = in_pairs && tight == spaced + 1;
    let (whole, fraction) = suspect.filter(|_| longest == 1 && spaced > 0 && !all_pairs)?;
    Some(format!(
        "`{whole},{fraction}` looks like a decimal comma; write `{whole}.{fraction}` for one \
         number or `{whole}, {fraction}` for two"
    ))
}
