//! `observe.feedback`

use orthodox_cases::Rule;
use orthodox_cases::enums::POINT_TOKEN;

use super::corner::Corner;
use super::number::Varying;
use super::vertex::Stage;
use crate::answer::{Answer, Written};
use crate::bound::Bound;
use crate::shader::Slot;

/// What feedback mode has gathered.
#[derive(Default)]
pub(crate) struct Feedback {
    size: usize,
    cells: Vec<Bound>,
    rules: Vec<Rule>,
    open: Option<Rule>,
    /// Whether a point was drawn that may or may not have been clipped.
    is_uncertain: bool,
    pub(crate) unmodelled: Option<&'static str>,
}

impl Feedback {
    pub(crate) fn new(size: usize) -> Feedback {
        Feedback { size, ..Feedback::default() }
    }

    /// A buffer that is exactly full has not overflowed.
    pub(super) fn has_room(&self) -> bool {
        self.cells.len() <= self.size
    }

    pub(super) fn add(&mut self, stage: &Stage, Corner { vertex, slots, .. }: &Corner) {
        self.is_uncertain |= vertex.kept.is_none();
        self.open = self.open.or(vertex.position.open);
        self.note(vertex.clip_rule);
        if vertex.kept == Some(true) {
            self.cells.push(Bound::exact(POINT_TOKEN.into()));
            let coordinates =
                slots.get(&Slot::TexCoord(0)).map_or_else(|| stage.anything(), Varying::vector);
            for vector in [&vertex.position, &vertex.color, &coordinates] {
                self.cells.extend(vector.bounds(stage));
                self.open = self.open.or(vector.openness());
                vector.rules.iter().for_each(|&rule| self.note(rule));
            }
        }
    }

    fn note(&mut self, rule: Rule) {
        if !self.rules.contains(&rule) {
            self.rules.push(rule);
        }
    }

    pub(crate) fn answer(&self) -> Answer {
        let (count, size) = (self.cells.len(), self.size);
        let (result, output) = match count {
            _ if self.is_uncertain || self.unmodelled.is_some() => (None, Written::Anything),
            0 => (Some(0), Written::Nothing),
            _ => {
                let result = if self.has_room() { count as u32 } else { u32::MAX };
                (Some(result), Written::Feedback(self.cells[..count.min(size)].into(), size))
            }
        };
        Answer {
            result,
            open: self.open,
            related: self.rules.clone(),
            ..Answer::new(Rule::ObserveFeedback, output)
        }
    }
}
