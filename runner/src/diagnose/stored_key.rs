//! The text of a fault's key. `results.json` stores it, to match the faults of shards and of runs.
//!
//! Stored keys must go on matching, so no word here follows a rename.

use std::fmt;

use orthodox_cases::{Entry, Rule, Stack};
use orthodox_reports::Cause;

use super::key::{FaultKey, Kind, Part, Subject, Topic};
use super::shader::{Base, Shown};
use super::steps::{Offence, Reading};

impl fmt::Display for FaultKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", kind(self.kind), subject(self.subject))?;
        self.stack.iter().try_for_each(|&it| write!(f, " {}", stack(it)))?;
        self.cause.iter().try_for_each(|&it| write!(f, " {}", cause(it)))
    }
}

fn kind(kind: Kind) -> String {
    match kind {
        Kind::Observer(it) => format!("Observer({})", rule(it)),
        Kind::Initial(it) => format!("Initial({})", rule(it)),
        Kind::Effect(Part::Mode) => "Effect(Mode)".into(),
        Kind::Effect(Part::Unit) => "Effect(Unit)".into(),
        Kind::Effect(Part::Stacks) => "Effect(Stacks)".into(),
        Kind::Refusal => "Refusal".into(),
        Kind::Breakdown => "Breakdown".into(),
        Kind::WrittenInput => "WrittenInput".into(),
        Kind::Answer(None) => "Answer(None)".into(),
        Kind::Answer(Some(it)) => format!("Answer(Some({}))", reading(it)),
        Kind::Value(it) => format!("Value({})", rule(it)),
        Kind::Unreported(it) => format!("Unreported({})", offence(it)),
        Kind::Misreported(it) => format!("Misreported({})", offence(it)),
        Kind::Unchecked(it) => format!("Unchecked({})", offence(it)),
        Kind::Flags => "Flags".into(),
        Kind::Listed { in_primitive } => format!("Listed {{ in_primitive: {in_primitive} }}"),
        Kind::Unordered => "Unordered".into(),
        Kind::Stale => "Stale".into(),
        Kind::Applied(it) => format!("Applied({})", topic(it)),
        Kind::Contexts => "Contexts".into(),
        Kind::Thread => "Thread".into(),
        Kind::ListNames => "ListNames".into(),
    }
}

fn subject(subject: Subject) -> String {
    match subject {
        Subject::Context => "Context".into(),
        Subject::Function(it) => format!("Function({})", function(it)),
        Subject::Commands => "Commands".into(),
        Subject::NamedCommands => "NamedCommands".into(),
        Subject::Drawing => "Drawing".into(),
    }
}

/// From its id: `query.mode` is `QueryMode`.
fn rule(rule: Rule) -> String {
    match rule.id() {
        "glu.ortho-2d" => "GluOrtho2D".into(),
        "glu.unproject" => "GluUnProject".into(),
        id => id.split(['.', '-']).map(|word| word[..1].to_uppercase() + &word[1..]).collect(),
    }
}

/// From its name in C: `glRotatef` is `Rotatef`, and `gluLookAt` is `GluLookAt`.
fn function(entry: Entry) -> String {
    match entry.name() {
        "orthodox_get_matrix" => "MatrixHook".into(),
        "orthodox_change_thread" => "ThreadHook".into(),
        name if name.starts_with("glu") => name.replacen("glu", "Glu", 1),
        name => name.replacen("gl", "", 1),
    }
}

fn stack(stack: Stack) -> String {
    match stack {
        Stack::Modelview => "modelview".into(),
        Stack::Projection => "projection".into(),
        Stack::Color => "color".into(),
        Stack::Texture(unit) => format!("texture {unit}"),
        Stack::Program(index) => format!("program {index}"),
    }
}

fn topic(topic: Topic) -> String {
    let word = match topic {
        Topic::Shader(Shown { base: matrix, is_inverse, is_transpose }) => {
            let fields = format!("is_inverse: {is_inverse}, is_transpose: {is_transpose}");
            return format!("Shader(Shown {{ base: {}, {fields} }})", base(matrix));
        }
        Topic::Stored => "Stored",
        Topic::Restored => "Restored",
        Topic::NormalLength => "NormalLength",
        Topic::Clipping => "Clipping",
        Topic::TexGen => "TexGen",
        Topic::Lighting => "Lighting",
        Topic::TextureMatrix => "TextureMatrix",
        Topic::GivenCoordinates => "GivenCoordinates",
        Topic::InitialValues => "InitialValues",
        Topic::Texturing => "Texturing",
        Topic::Viewport => "Viewport",
        Topic::Position => "Position",
        Topic::Fog => "Fog",
        Topic::PointSize => "PointSize",
        Topic::Spot => "Spot",
        Topic::Selection => "Selection",
        Topic::Pixels => "Pixels",
        Topic::ShaderAgain => "ShaderAgain",
        Topic::ShaderRebound => "ShaderRebound",
    };
    word.into()
}

fn base(base: Base) -> &'static str {
    match base {
        Base::Modelview => "Modelview",
        Base::Projection => "Projection",
        Base::Product => "Product",
        Base::Texture => "Texture",
        Base::Program => "Program",
        Base::Normal => "Normal",
        Base::NormalScale => "NormalScale",
        Base::FixedPosition => "FixedPosition",
    }
}

fn reading(reading: Reading) -> &'static str {
    match reading {
        Reading::Matrix => "Matrix",
        Reading::Transpose => "Transpose",
        Reading::Bits => "Bits",
        Reading::Depth => "Depth",
    }
}

fn offence(offence: Offence) -> &'static str {
    match offence {
        Offence::InPrimitive => "InPrimitive",
        Offence::NoStack => "NoStack",
        Offence::Own => "Own",
    }
}

fn cause(cause: Cause) -> &'static str {
    match cause {
        Cause::Transposed => "Transposed",
        Cause::MultipliedOnTheLeft => "MultipliedOnTheLeft",
        Cause::Replaced => "Replaced",
        Cause::Ignored => "Ignored",
        Cause::Radians => "Radians",
        Cause::ReversedRotation => "ReversedRotation",
        Cause::AxisNotNormalized => "AxisNotNormalized",
        Cause::OtherStack => "OtherStack",
        Cause::ZeroToOneDepth => "ZeroToOneDepth",
        Cause::RunDespiteError => "RunDespiteError",
        Cause::TooFewBits => "TooFewBits",
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    const NORMAL: Shown = Shown { base: Base::Normal, is_inverse: false, is_transpose: true };

    #[rstest]
    #[case(Kind::Observer(Rule::QueryMode), Subject::Context, "Observer(QueryMode) Context")]
    #[case(Kind::Value(Rule::TexSelectRange), Subject::Commands, "Value(TexSelectRange) Commands")]
    #[case(Kind::Refusal, Subject::Function(Entry::GluLookAt), "Refusal Function(GluLookAt)")]
    #[case(
        Kind::Answer(Some(Reading::Bits)),
        Subject::Function(Entry::GetIntegerv),
        "Answer(Some(Bits)) Function(GetIntegerv)"
    )]
    #[case(
        Kind::Applied(Topic::Shader(NORMAL)),
        Subject::Drawing,
        "Applied(Shader(Shown { base: Normal, is_inverse: false, is_transpose: true })) Drawing"
    )]
    fn keys_are_as_releases_stored_them(
        #[case] kind: Kind,
        #[case] subject: Subject,
        #[case] stored: &str,
    ) {
        let key = FaultKey::new(kind, subject);
        assert_eq!(key.to_string(), stored);
        let key = FaultKey { cause: Some(Cause::Radians), ..key.on(Some(Stack::Texture(3))) };
        assert_eq!(key.to_string(), format!("{stored} texture 0 Radians"));
    }
}
