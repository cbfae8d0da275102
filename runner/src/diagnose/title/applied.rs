//! Titles for right matrices that are wrongly applied.

use orthodox_cases::{Call, Command, enums};

use super::{Evidence, kind_of};
use crate::diagnose::extent::Extent;
use crate::diagnose::key::Topic;
use crate::diagnose::shader::Shown;
use crate::diagnose::steps::draws;
use crate::plan::reals_of;

impl Evidence<'_> {
    pub(super) fn applied(&self, topic: Topic) -> String {
        let calls = &self.fault.failure.calls;
        let seen = match self.finding.call.as_ref().map(Call::command) {
            Some(Command::Get) => "the raster position",
            _ if topic == Topic::Selection => "selection",
            Some(Command::SetRenderMode) => "feedback",
            _ if calls.iter().any(|call| call.command() == Command::Rect) => "glRect",
            _ if calls.iter().any(|call| call.command() == Command::DrawIndexed) => {
                "glDrawElements"
            }
            _ if calls.iter().any(|call| call.command() == Command::Draw) => "a draw from arrays",
            _ => "a draw",
        };
        let is_ignored = matches!(self.extent, Extent::Ignored);
        let verb = if is_ignored { "ignores" } else { "misapplies" };
        let deed = match topic {
            Topic::Stored => return self.stored(is_ignored),
            Topic::Restored => return format!("glPopAttrib does not restore all that {seen} uses"),
            Topic::NormalLength => format!("{verb} {}", enums::text(self.call.word(0))),
            Topic::Pixels
                if self.call.command().draws_pixels()
                    && !calls[self.fault.blame.line.unwrap_or(0)..].iter().any(draws) =>
            {
                return format!(
                    "{} puts its pixels wrongly, though no matrix may move them",
                    self.call.entry()
                );
            }
            Topic::Pixels => {
                return format!(
                    "{} spoils the draws beside it, or goes by their matrices",
                    self.call.entry()
                );
            }
            Topic::Shader(_) => return format!("a shader gets a wrong {}", self.shown()),
            Topic::ShaderAgain => {
                return format!(
                    "a shader that has drawn gets a wrong {} after {}",
                    self.shown(),
                    self.call.entry()
                );
            }
            Topic::ShaderRebound => {
                let is_raster = calls.iter().any(|it| it.command() == Command::RasterPos);
                let when = if is_raster { ", if glRasterPos comes between" } else { "" };
                return format!(
                    "a shader that is bound again misses a change of {}{when}",
                    self.shown()
                );
            }
            Topic::Selection => "gives the wrong hits or depths".into(),
            Topic::Fog => "is not fogged by its distance from the eye".into(),
            Topic::PointSize => "does not size a point by its distance from the eye".into(),
            Topic::Spot => "gets a light's cone or attenuation wrong".into(),
            Topic::Clipping => "is clipped wrongly by a clip plane".into(),
            Topic::TexGen if is_ignored => {
                "generates texture coordinates without the matrices".into()
            }
            Topic::TexGen => {
                match calls.iter().rfind(|it| it.command() == Command::SetTexGenMode) {
                    Some(mode) => format!(
                        "has the wrong texture coordinates from {}",
                        enums::text(mode.word(2))
                    ),
                    None => "has the wrong generated texture coordinates".into(),
                }
            }
            Topic::Lighting if is_ignored => "is lit without the modelview matrix".into(),
            Topic::Lighting => "is lit wrongly".into(),
            Topic::TextureMatrix | Topic::GivenCoordinates
                if calls.iter().any(changes_q) && self.finding.numbers.is_none() =>
            {
                "looks up the wrong texel when q is not 1".into()
            }
            Topic::TextureMatrix => format!("{verb} the texture matrix"),
            Topic::GivenCoordinates => {
                format!("has the wrong texture coordinates after {}", self.call)
            }
            Topic::InitialValues if calls.iter().any(|it| it.command() == Command::SetTexels) => {
                return "the initial texture coordinates are not (0, 0, 0, 1)".into();
            }
            Topic::InitialValues => return "the initial normal is not (0, 0, 1)".into(),
            Topic::Texturing => "looks up the wrong texel".into(),
            Topic::Viewport => format!("does not follow {}", self.call.entry()),
            Topic::Position => match self.fault.blame.key.stack {
                Some(stack) => format!("{verb} the {} matrix", kind_of(stack)),
                None => "is wrong under the identity matrices".into(),
            },
        };
        format!("{seen} {deed}")
    }

    fn shown(&self) -> String {
        Shown::by(&self.fault.failure).map_or("matrix".into(), |(_, name)| name)
    }

    fn stored(&self, is_ignored: bool) -> String {
        let (calls, entry) = (&self.fault.failure.calls, self.call.entry());
        let what = if self.call.command() == Command::SetLight { "light" } else { "plane" };
        let after = &calls[self.fault.blame.line.unwrap_or(0) + 1..];
        let times = calls.iter().filter(|call| call.command() == self.call.command()).count();
        match after.iter().rfind(|it| !it.entry().is_query()) {
            Some(later) => format!("{} changes a {what} that was stored before", later.entry()),
            None if times > 1 => format!(
                "{entry} transforms a {what} wrongly after one was set under another matrix"
            ),
            None if is_ignored => {
                format!("{entry} does not apply the modelview matrix to its {what}")
            }
            None => format!("{entry} does not store its {what} in the right eye coordinates"),
        }
    }
}

/// Every number that a shrunk case can do without is plain, so such a q is needed.
fn changes_q(call: &Call) -> bool {
    let values = reals_of(call);
    match (call.command(), &values[..]) {
        (Command::SetTexCoord, [_, _, _, q]) | (Command::SetUnitTexCoord, [_, _, _, _, q]) => {
            *q != 1.0
        }
        (Command::Matrix(_), m) if m.len() == 16 => {
            [m[3], m[7], m[11], m[15]] != [0.0, 0.0, 0.0, 1.0]
        }
        _ => false,
    }
}
