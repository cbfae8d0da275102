//! Every GL entry point that Orthodox can call, described once.
//!
//! Parsing, printing, replay, fuzzing and C output all read this table.

use super::{Command, Feature, MatrixOp, Param, Scalar};

struct Description {
    name: &'static str,
    command: Command,
    params: &'static [Param],
    feature: Feature,
}

macro_rules! entries {
    ($($feature:ident { $($variant:ident($($param:expr),*) => $command:expr;)* })*) => {
        /// A GL entry point, named as in C without the `gl`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Entry {
            $($(#[doc = concat!("`gl", stringify!($variant), "`")] $variant,)*)*
        }

        impl Entry {
            /// Every entry point.
            pub const ALL: &[Entry] = &[$($(Entry::$variant,)*)*];
        }

        static TABLE: &[Description] = {
            use {Command::*, MatrixOp::*, Param::*, Scalar::*};
            &[$($(Description {
                name: concat!("gl", stringify!($variant)),
                command: $command,
                params: &[$($param),*],
                feature: Feature::$feature,
            },)*)*]
        };
    };
}

const E: Param = Param::Value(Scalar::Enum);
const B: Param = Param::Value(Scalar::Bitfield);
const I: Param = Param::Value(Scalar::Int);
const U: Param = Param::Value(Scalar::Uint);
const F: Param = Param::Value(Scalar::Float);
const D: Param = Param::Value(Scalar::Double);
const X: Param = Param::Value(Scalar::Fixed);

/// The width and height, in pixels, of the corner of the framebuffer that cases may read.
pub const FRAME_SIDE: usize = 32;
/// The largest feedback buffer, in floats, that a case may ask for.
pub const FEEDBACK_CAPACITY: usize = 256;

entries! {
    Any {
        MatrixMode(E) => SelectMode;
        LoadIdentity() => Matrix(Identity);
        PushMatrix() => Matrix(Push);
        PopMatrix() => Matrix(Pop);
        GetError() => ReadError;
        GetIntegerv(E, Out(Int, 16)) => Get;
        GetBooleanv(E, Out(Boolean, 16)) => Get;
        Enable(E) => Switch { on: true };
        Disable(E) => Switch { on: false };
        Viewport(I, I, I, I) => SetViewport;
        Clear(B) => ClearFrame;
        ReadPixels(I, I, I, I, E, E, Out(Pixel, FRAME_SIDE * FRAME_SIDE)) => ReadFrame;
        TexImage2D(E, I, I, I, I, I, E, E, In(Byte, 16)) => SetTexels;
        TexParameteri(E, E, I) => SetFilter;
        Flush() => Wait;
        Finish() => Wait;
    }
    Floats {
        LoadMatrixf(In(Float, 16)) => Matrix(Load);
        MultMatrixf(In(Float, 16)) => Matrix(Mult);
        Rotatef(F, F, F, F) => Matrix(Rotate);
        Translatef(F, F, F) => Matrix(Translate);
        Scalef(F, F, F) => Matrix(Scale);
        GetFloatv(E, Out(Float, 16)) => Get;
        Normal3f(F, F, F) => SetNormal;
        Lightfv(E, E, In(Float, 4)) => SetLight;
        GetLightfv(E, E, Out(Float, 4)) => GetLight;
        ClearColor(F, F, F, F) => SetClearColor;
    }
    Desktop {
        LoadMatrixd(In(Double, 16)) => Matrix(Load);
        MultMatrixd(In(Double, 16)) => Matrix(Mult);
        Rotated(D, D, D, D) => Matrix(Rotate);
        Translated(D, D, D) => Matrix(Translate);
        Scaled(D, D, D) => Matrix(Scale);
        Frustum(D, D, D, D, D, D) => Matrix(Frustum);
        Ortho(D, D, D, D, D, D) => Matrix(Ortho);
        GetDoublev(E, Out(Double, 16)) => Get;
        Begin(E) => BeginPrimitive;
        End() => EndPrimitive;
        Vertex3f(F, F, F) => Vertex;
        Vertex4f(F, F, F, F) => Vertex;
        TexCoord4f(F, F, F, F) => SetTexCoord;
        RasterPos3f(F, F, F) => RasterPos;
        RasterPos4f(F, F, F, F) => RasterPos;
        DepthRange(D, D) => SetDepthRange;
        ClipPlane(E, In(Double, 4)) => SetClipPlane;
        GetClipPlane(E, Out(Double, 4)) => GetPlane;
        TexGeni(E, E, I) => SetTexGenMode;
        TexGenfv(E, E, In(Float, 4)) => SetTexGenPlane;
        GetTexGenfv(E, E, Out(Float, 4)) => GetTexGen;
        FeedbackBuffer(I, E, Filled(Float, FEEDBACK_CAPACITY)) => SetFeedbackBuffer;
        RenderMode(E) => SetRenderMode;
        NewList(U, E) => OpenList;
        EndList() => CloseList;
        CallList(U) => RunList;
        GenLists(I) => ReserveLists;
        DeleteLists(U, I) => ForgetLists;
        PushAttrib(B) => SaveAttribs;
        PopAttrib() => RestoreAttribs;
    }
    VertexArrays {
        EnableClientState(E) => EnableArray;
        VertexPointer(I, E, I, Kept(Float, 4)) => SetVertexArray;
        DrawArrays(E, I, I) => Draw;
    }
    CoreMultitexture {
        ActiveTexture(E) => SelectUnit;
        ClientActiveTexture(E) => SelectClientUnit;
    }
    CoreMultitextureFloats {
        MultiTexCoord4f(E, F, F, F, F) => SetUnitTexCoord;
    }
    ArbMultitexture {
        ActiveTextureARB(E) => SelectUnit;
        ClientActiveTextureARB(E) => SelectClientUnit;
        MultiTexCoord4fARB(E, F, F, F, F) => SetUnitTexCoord;
    }
    Gl13 {
        LoadTransposeMatrixf(In(Float, 16)) => Matrix(LoadTranspose);
        LoadTransposeMatrixd(In(Double, 16)) => Matrix(LoadTranspose);
        MultTransposeMatrixf(In(Float, 16)) => Matrix(MultTranspose);
        MultTransposeMatrixd(In(Double, 16)) => Matrix(MultTranspose);
    }
    ArbTransposeMatrix {
        LoadTransposeMatrixfARB(In(Float, 16)) => Matrix(LoadTranspose);
        LoadTransposeMatrixdARB(In(Double, 16)) => Matrix(LoadTranspose);
        MultTransposeMatrixfARB(In(Float, 16)) => Matrix(MultTranspose);
        MultTransposeMatrixdARB(In(Double, 16)) => Matrix(MultTranspose);
    }
    Gl14 {
        WindowPos3f(F, F, F) => WindowPos;
    }
    DirectStateAccess {
        MatrixLoadIdentityEXT(E) => NamedMatrix(Identity);
        MatrixLoadfEXT(E, In(Float, 16)) => NamedMatrix(Load);
        MatrixLoaddEXT(E, In(Double, 16)) => NamedMatrix(Load);
        MatrixMultfEXT(E, In(Float, 16)) => NamedMatrix(Mult);
        MatrixMultdEXT(E, In(Double, 16)) => NamedMatrix(Mult);
        MatrixRotatefEXT(E, F, F, F, F) => NamedMatrix(Rotate);
        MatrixRotatedEXT(E, D, D, D, D) => NamedMatrix(Rotate);
        MatrixTranslatefEXT(E, F, F, F) => NamedMatrix(Translate);
        MatrixTranslatedEXT(E, D, D, D) => NamedMatrix(Translate);
        MatrixScalefEXT(E, F, F, F) => NamedMatrix(Scale);
        MatrixScaledEXT(E, D, D, D) => NamedMatrix(Scale);
        MatrixFrustumEXT(E, D, D, D, D, D, D) => NamedMatrix(Frustum);
        MatrixOrthoEXT(E, D, D, D, D, D, D) => NamedMatrix(Ortho);
        MatrixPushEXT(E) => NamedMatrix(Push);
        MatrixPopEXT(E) => NamedMatrix(Pop);
        GetBooleanIndexedvEXT(E, U, Out(Boolean, 16)) => GetIndexed;
        GetIntegerIndexedvEXT(E, U, Out(Int, 16)) => GetIndexed;
        GetFloatIndexedvEXT(E, U, Out(Float, 16)) => GetIndexed;
        GetDoubleIndexedvEXT(E, U, Out(Double, 16)) => GetIndexed;
    }
    DirectStateTranspose {
        MatrixLoadTransposefEXT(E, In(Float, 16)) => NamedMatrix(LoadTranspose);
        MatrixLoadTransposedEXT(E, In(Double, 16)) => NamedMatrix(LoadTranspose);
        MatrixMultTransposefEXT(E, In(Float, 16)) => NamedMatrix(MultTranspose);
        MatrixMultTransposedEXT(E, In(Double, 16)) => NamedMatrix(MultTranspose);
    }
    Es {
        LoadMatrixx(In(Fixed, 16)) => Matrix(Load);
        MultMatrixx(In(Fixed, 16)) => Matrix(Mult);
        Rotatex(X, X, X, X) => Matrix(Rotate);
        Translatex(X, X, X) => Matrix(Translate);
        Scalex(X, X, X) => Matrix(Scale);
        Frustumx(X, X, X, X, X, X) => Matrix(Frustum);
        Orthox(X, X, X, X, X, X) => Matrix(Ortho);
        GetFixedv(E, Out(Fixed, 16)) => Get;
        ClipPlanex(E, In(Fixed, 4)) => SetClipPlane;
        GetClipPlanex(E, Out(Fixed, 4)) => GetPlane;
        Lightxv(E, E, In(Fixed, 4)) => SetLight;
        GetLightxv(E, E, Out(Fixed, 4)) => GetLight;
    }
    EsCommon {
        Frustumf(F, F, F, F, F, F) => Matrix(Frustum);
        Orthof(F, F, F, F, F, F) => Matrix(Ortho);
        ClipPlanef(E, In(Float, 4)) => SetClipPlane;
        GetClipPlanef(E, Out(Float, 4)) => GetPlane;
    }
    OesFixedPoint {
        LoadMatrixxOES(In(Fixed, 16)) => Matrix(Load);
        MultMatrixxOES(In(Fixed, 16)) => Matrix(Mult);
        RotatexOES(X, X, X, X) => Matrix(Rotate);
        TranslatexOES(X, X, X) => Matrix(Translate);
        ScalexOES(X, X, X) => Matrix(Scale);
        FrustumxOES(X, X, X, X, X, X) => Matrix(Frustum);
        OrthoxOES(X, X, X, X, X, X) => Matrix(Ortho);
        GetFixedvOES(E, Out(Fixed, 16)) => Get;
        ClipPlanexOES(E, In(Fixed, 4)) => SetClipPlane;
        GetClipPlanexOES(E, Out(Fixed, 4)) => GetPlane;
    }
    OesFixedTranspose {
        LoadTransposeMatrixxOES(In(Fixed, 16)) => Matrix(LoadTranspose);
        MultTransposeMatrixxOES(In(Fixed, 16)) => Matrix(MultTranspose);
    }
    OesSinglePrecision {
        FrustumfOES(F, F, F, F, F, F) => Matrix(Frustum);
        OrthofOES(F, F, F, F, F, F) => Matrix(Ortho);
        ClipPlanefOES(E, In(Float, 4)) => SetClipPlane;
        GetClipPlanefOES(E, Out(Float, 4)) => GetPlane;
    }
    OesQueryMatrix {
        QueryMatrixxOES(Out(Fixed, 16), Out(Int, 16)) => QueryMatrix;
    }
}

impl Entry {
    fn description(self) -> &'static Description {
        &TABLE[self as usize]
    }

    /// The entry point with exactly this C name.
    pub fn named(name: &str) -> Option<Entry> {
        static BY_NAME: std::sync::LazyLock<std::collections::HashMap<&str, Entry>> =
            std::sync::LazyLock::new(|| Entry::ALL.iter().map(|&e| (e.name(), e)).collect());
        BY_NAME.get(name).copied()
    }

    /// The C name, such as `glRotatef`.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// What it does, whatever its argument type.
    pub fn command(self) -> Command {
        self.description().command
    }

    /// The C parameters, output pointers included.
    pub fn params(self) -> &'static [Param] {
        self.description().params
    }

    /// What a target must offer for the entry point to exist.
    pub fn feature(self) -> Feature {
        self.description().feature
    }

    /// The C return type, unless it is `void`.
    pub fn returns(self) -> Option<Scalar> {
        match self.command() {
            Command::ReadError => Some(Scalar::Enum),
            Command::SetRenderMode => Some(Scalar::Int),
            Command::ReserveLists => Some(Scalar::Uint),
            Command::QueryMatrix => Some(Scalar::Bitfield),
            _ => None,
        }
    }

    /// The type of what a call leaves in memory. For `glRenderMode` that is the feedback buffer.
    pub fn output(self) -> Option<Scalar> {
        if self.command() == Command::SetRenderMode {
            return Some(Scalar::Float);
        }
        self.params().iter().find_map(|param| match param {
            Param::Out(scalar, _) => Some(*scalar),
            _ => None,
        })
    }

    /// Whether a call gives anything back, as its result or through a pointer.
    pub fn answers(self) -> bool {
        self.returns().is_some() || self.output().is_some()
    }

    /// The type of each value that a call carries, with arrays spread out.
    pub fn value_types(self) -> impl Iterator<Item = Scalar> {
        self.params().iter().flat_map(|param| std::iter::repeat_n(param.scalar(), param.values()))
    }

    /// Entry points that may stand in where an API lacks this one, best first: the same name with
    /// or without a vendor suffix, then the single-precision form of a double-only command.
    pub fn stand_ins(self) -> impl Iterator<Item = Entry> {
        let stem = |entry: Entry| entry.name().trim_end_matches("ARB").trim_end_matches("OES");
        let narrowed = match self {
            Entry::Frustum => Some(Entry::Frustumf),
            Entry::Ortho => Some(Entry::Orthof),
            Entry::ClipPlane => Some(Entry::ClipPlanef),
            Entry::GetClipPlane => Some(Entry::GetClipPlanef),
            _ => None,
        };
        Entry::ALL
            .iter()
            .copied()
            .filter(move |&other| other != self && stem(other) == stem(self))
            .chain(narrowed)
    }
}

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
