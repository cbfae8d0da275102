//! Every entry point that Orthodox can call, one row each.
//!
//! ```text
//! Feature {                      where it exists
//!     Name as "cName"            `as` only if the C name is not `glName`
//!     (parameters) -> result     `+ type` if it also hands back a buffer that an earlier call lent
//!     => Command,                the meaning that its forms share
//!     Compiled | Immediate,      whether an open display list records it
//!     Legal | Illegal | Undefined,   between glBegin and glEnd
//!     Imported | LeftOut,        whether `orthodox import` keeps it, as it can affect the matrices
//!     or StandIn;                what to call where it does not exist, best first
//! }
//! ```
//!
//! A new row goes last, in a new group if need be, so that no variant's number changes.

use super::types::Shape;
use super::{Command, Feature, GluOp, MatrixOp, Param, Scalar};

/// What a call is between `glBegin` and `glEnd`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InBeginEnd {
    /// It works as usual.
    Legal,
    /// It raises `GL_INVALID_OPERATION`.
    Illegal,
    /// It is not allowed, but need not raise an error.
    Undefined,
}

#[derive(PartialEq, Eq)]
pub(super) enum InList {
    Compiled,
    Immediate,
}

#[derive(PartialEq, Eq)]
pub(super) enum InTrace {
    Imported,
    LeftOut,
}

pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) feature: Feature,
    pub(super) params: &'static [Param],
    pub(super) shape: Shape,
    pub(super) result: Option<Scalar>,
    pub(super) buffer: Option<Scalar>,
    pub(super) command: Command,
    pub(super) in_list: InList,
    pub(super) in_begin_end: InBeginEnd,
    pub(super) in_trace: InTrace,
    pub(super) stand_ins: &'static [Entry],
}

macro_rules! given_or {
    (; $default:expr) => {
        $default
    };
    ($given:expr; $default:expr) => {
        $given
    };
}

macro_rules! entries {
    ($($feature:ident {$(
        $variant:ident $(as $name:literal)? ($($param:expr),*) $(-> $result:ident $(+ $buffer:ident)?)?
        => $command:expr, $in_list:ident, $in_begin_end:ident, $in_trace:ident $(, or $stand_in:ident)*;
    )*})*) => {
        /// An entry point, named as in C without the `gl`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Entry {$($(
            #[doc = concat!("`", given_or!($($name)?; concat!("gl", stringify!($variant))), "`")]
            $variant,
        )*)*}

        impl Entry {
            /// Every entry point.
            pub const ALL: &[Entry] = &[$($(Entry::$variant,)*)*];
        }

        pub(super) static TABLE: &[Row] = {
            use {Command::*, MatrixOp::*, Param::*, Scalar::*};
            &[$($(Row {
                name: given_or!($($name)?; concat!("gl", stringify!($variant))),
                feature: Feature::$feature,
                params: &[$($param),*],
                shape: Shape::of(&[$($param),*]),
                result: given_or!($(Some($result))?; None),
                buffer: given_or!($($(Some($buffer))?)?; None),
                command: $command,
                in_list: InList::$in_list,
                in_begin_end: InBeginEnd::$in_begin_end,
                in_trace: InTrace::$in_trace,
                stand_ins: &[$(Entry::$stand_in),*],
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
const M: Param = Param::In(Scalar::Double, 16);
const ONE: Param = Param::Out(Scalar::Double, 1);

/// The width and height, in pixels, of the corner of the framebuffer that cases may read.
pub const FRAME_SIDE: usize = 32;
/// The largest feedback or selection buffer, in values, that a case may ask for.
pub const FEEDBACK_CAPACITY: usize = 256;

entries! {
    Any {
        MatrixMode(E) => SelectMode, Compiled, Illegal, Imported;
        LoadIdentity() => Matrix(Identity), Compiled, Illegal, Imported;
        PushMatrix() => Matrix(Push), Compiled, Illegal, Imported;
        PopMatrix() => Matrix(Pop), Compiled, Illegal, Imported;
        GetError() -> Enum => ReadError, Immediate, Illegal, LeftOut;
        GetIntegerv(E, Out(Int, 16)) => Get, Immediate, Illegal, LeftOut;
    }
    DesktopOrEs11 {
        GetBooleanv(E, Out(Boolean, 16)) => Get, Immediate, Illegal, LeftOut;
    }
    Any {
        Enable(E) => Switch { on: true }, Compiled, Illegal, LeftOut;
        Disable(E) => Switch { on: false }, Compiled, Illegal, LeftOut;
        Viewport(I, I, I, I) => SetViewport, Compiled, Illegal, LeftOut;
        Clear(B) => ClearFrame, Compiled, Illegal, LeftOut;
        ReadPixels(I, I, I, I, E, E, Out(Pixel, FRAME_SIDE * FRAME_SIDE))
            => ReadFrame, Immediate, Illegal, LeftOut;
        TexImage2D(E, I, I, I, I, I, E, E, In(Byte, 16)) => SetTexels, Compiled, Illegal, LeftOut;
    }
    DesktopOrEs11 {
        TexParameteri(E, E, I) => SetFilter, Compiled, Illegal, LeftOut, or TexParameterx;
    }
    Any {
        Flush() => Wait, Immediate, Illegal, LeftOut;
        Finish() => Wait, Immediate, Illegal, LeftOut;
    }
    Floats {
        LoadMatrixf(In(Float, 16)) => Matrix(Load), Compiled, Illegal, Imported;
        MultMatrixf(In(Float, 16)) => Matrix(Mult), Compiled, Illegal, Imported;
        Rotatef(F, F, F, F) => Matrix(Rotate), Compiled, Illegal, Imported;
        Translatef(F, F, F) => Matrix(Translate), Compiled, Illegal, Imported;
        Scalef(F, F, F) => Matrix(Scale), Compiled, Illegal, Imported;
    }
    FloatQueries {
        GetFloatv(E, Out(Float, 16)) => Get, Immediate, Illegal, LeftOut;
    }
    Floats {
        Normal3f(F, F, F) => SetNormal, Compiled, Legal, LeftOut;
        Lightfv(E, E, In(Float, 4)) => SetLight, Compiled, Illegal, LeftOut;
    }
    FloatQueries {
        GetLightfv(E, E, Out(Float, 4)) => GetLight, Immediate, Illegal, LeftOut;
    }
    Floats {
        ClearColor(F, F, F, F) => SetClearColor, Compiled, Illegal, LeftOut;
    }
    Desktop {
        LoadMatrixd(In(Double, 16)) => Matrix(Load), Compiled, Illegal, Imported;
        MultMatrixd(In(Double, 16)) => Matrix(Mult), Compiled, Illegal, Imported;
        Rotated(D, D, D, D) => Matrix(Rotate), Compiled, Illegal, Imported;
        Translated(D, D, D) => Matrix(Translate), Compiled, Illegal, Imported;
        Scaled(D, D, D) => Matrix(Scale), Compiled, Illegal, Imported;
        Frustum(D, D, D, D, D, D) => Matrix(Frustum), Compiled, Illegal, Imported, or Frustumf;
        Ortho(D, D, D, D, D, D) => Matrix(Ortho), Compiled, Illegal, Imported, or Orthof;
        GetDoublev(E, Out(Double, 16)) => Get, Immediate, Illegal, LeftOut;
        Begin(E) => BeginPrimitive, Compiled, Illegal, Imported;
        End() => EndPrimitive, Compiled, Legal, Imported;
        Vertex3f(F, F, F) => Vertex, Compiled, Legal, LeftOut;
        Vertex4f(F, F, F, F) => Vertex, Compiled, Legal, LeftOut;
        TexCoord4f(F, F, F, F) => SetTexCoord, Compiled, Legal, LeftOut;
        RasterPos3f(F, F, F) => RasterPos, Compiled, Illegal, LeftOut;
        RasterPos4f(F, F, F, F) => RasterPos, Compiled, Illegal, LeftOut;
        DepthRange(D, D) => SetDepthRange, Compiled, Illegal, LeftOut;
        ClipPlane(E, In(Double, 4)) => SetClipPlane, Compiled, Illegal, LeftOut, or ClipPlanef;
        GetClipPlane(E, Out(Double, 4)) => GetPlane, Immediate, Illegal, LeftOut, or GetClipPlanef;
        TexGeni(E, E, I) => SetTexGenMode, Compiled, Illegal, LeftOut;
        TexGenfv(E, E, In(Float, 4)) => SetTexGenPlane, Compiled, Illegal, LeftOut;
        GetTexGenfv(E, E, Out(Float, 4)) => GetTexGen, Immediate, Illegal, LeftOut;
        FeedbackBuffer(I, E, Filled(Float, FEEDBACK_CAPACITY))
            => SetFeedbackBuffer, Immediate, Illegal, LeftOut;
        RenderMode(E) -> Int + Float => SetRenderMode, Immediate, Illegal, LeftOut;
        NewList(U, E) => OpenList, Immediate, Illegal, Imported;
        EndList() => CloseList, Immediate, Illegal, Imported;
        CallList(U) => RunList, Compiled, Legal, Imported;
        GenLists(I) -> Uint => ReserveLists, Immediate, Illegal, LeftOut;
        DeleteLists(U, I) => ForgetLists, Immediate, Illegal, Imported;
        PushAttrib(B) => SaveAttribs, Compiled, Illegal, Imported;
        PopAttrib() => RestoreAttribs, Compiled, Illegal, Imported;
    }
    VertexArrays {
        EnableClientState(E) => EnableArray, Immediate, Undefined, LeftOut;
        VertexPointer(I, E, I, Kept(Float, 4)) => SetVertexArray, Immediate, Undefined, LeftOut;
        DrawArrays(E, I, I) => Draw, Compiled, Illegal, LeftOut;
    }
    CoreMultitexture {
        ActiveTexture(E) => SelectUnit, Compiled, Illegal, Imported, or ActiveTextureARB;
        ClientActiveTexture(E)
            => SelectClientUnit, Immediate, Undefined, LeftOut, or ClientActiveTextureARB;
    }
    CoreMultitextureFloats {
        MultiTexCoord4f(E, F, F, F, F)
            => SetUnitTexCoord, Compiled, Legal, LeftOut, or MultiTexCoord4fARB;
    }
    ArbMultitexture {
        ActiveTextureARB(E) => SelectUnit, Compiled, Illegal, Imported, or ActiveTexture;
        ClientActiveTextureARB(E)
            => SelectClientUnit, Immediate, Undefined, LeftOut, or ClientActiveTexture;
        MultiTexCoord4fARB(E, F, F, F, F)
            => SetUnitTexCoord, Compiled, Legal, LeftOut, or MultiTexCoord4f;
    }
    Gl13 {
        LoadTransposeMatrixf(In(Float, 16))
            => Matrix(LoadTranspose), Compiled, Illegal, Imported, or LoadTransposeMatrixfARB;
        LoadTransposeMatrixd(In(Double, 16))
            => Matrix(LoadTranspose), Compiled, Illegal, Imported, or LoadTransposeMatrixdARB;
        MultTransposeMatrixf(In(Float, 16))
            => Matrix(MultTranspose), Compiled, Illegal, Imported, or MultTransposeMatrixfARB;
        MultTransposeMatrixd(In(Double, 16))
            => Matrix(MultTranspose), Compiled, Illegal, Imported, or MultTransposeMatrixdARB;
    }
    ArbTransposeMatrix {
        LoadTransposeMatrixfARB(In(Float, 16))
            => Matrix(LoadTranspose), Compiled, Illegal, Imported, or LoadTransposeMatrixf;
        LoadTransposeMatrixdARB(In(Double, 16))
            => Matrix(LoadTranspose), Compiled, Illegal, Imported, or LoadTransposeMatrixd;
        MultTransposeMatrixfARB(In(Float, 16))
            => Matrix(MultTranspose), Compiled, Illegal, Imported, or MultTransposeMatrixf;
        MultTransposeMatrixdARB(In(Double, 16))
            => Matrix(MultTranspose), Compiled, Illegal, Imported, or MultTransposeMatrixd;
    }
    Gl14 {
        WindowPos3f(F, F, F) => WindowPos, Compiled, Illegal, LeftOut;
    }
    DirectStateAccess {
        MatrixLoadIdentityEXT(E) => NamedMatrix(Identity), Compiled, Illegal, Imported;
        MatrixLoadfEXT(E, In(Float, 16)) => NamedMatrix(Load), Compiled, Illegal, Imported;
        MatrixLoaddEXT(E, In(Double, 16)) => NamedMatrix(Load), Compiled, Illegal, Imported;
        MatrixMultfEXT(E, In(Float, 16)) => NamedMatrix(Mult), Compiled, Illegal, Imported;
        MatrixMultdEXT(E, In(Double, 16)) => NamedMatrix(Mult), Compiled, Illegal, Imported;
        MatrixRotatefEXT(E, F, F, F, F) => NamedMatrix(Rotate), Compiled, Illegal, Imported;
        MatrixRotatedEXT(E, D, D, D, D) => NamedMatrix(Rotate), Compiled, Illegal, Imported;
        MatrixTranslatefEXT(E, F, F, F) => NamedMatrix(Translate), Compiled, Illegal, Imported;
        MatrixTranslatedEXT(E, D, D, D) => NamedMatrix(Translate), Compiled, Illegal, Imported;
        MatrixScalefEXT(E, F, F, F) => NamedMatrix(Scale), Compiled, Illegal, Imported;
        MatrixScaledEXT(E, D, D, D) => NamedMatrix(Scale), Compiled, Illegal, Imported;
        MatrixFrustumEXT(E, D, D, D, D, D, D) => NamedMatrix(Frustum), Compiled, Illegal, Imported;
        MatrixOrthoEXT(E, D, D, D, D, D, D) => NamedMatrix(Ortho), Compiled, Illegal, Imported;
        MatrixPushEXT(E) => NamedMatrix(Push), Compiled, Illegal, Imported;
        MatrixPopEXT(E) => NamedMatrix(Pop), Compiled, Illegal, Imported;
        GetBooleanIndexedvEXT(E, U, Out(Boolean, 16)) => GetIndexed, Immediate, Illegal, LeftOut;
        GetIntegerIndexedvEXT(E, U, Out(Int, 16)) => GetIndexed, Immediate, Illegal, LeftOut;
        GetFloatIndexedvEXT(E, U, Out(Float, 16)) => GetIndexed, Immediate, Illegal, LeftOut;
        GetDoubleIndexedvEXT(E, U, Out(Double, 16)) => GetIndexed, Immediate, Illegal, LeftOut;
    }
    DirectStateTranspose {
        MatrixLoadTransposefEXT(E, In(Float, 16))
            => NamedMatrix(LoadTranspose), Compiled, Illegal, Imported;
        MatrixLoadTransposedEXT(E, In(Double, 16))
            => NamedMatrix(LoadTranspose), Compiled, Illegal, Imported;
        MatrixMultTransposefEXT(E, In(Float, 16))
            => NamedMatrix(MultTranspose), Compiled, Illegal, Imported;
        MatrixMultTransposedEXT(E, In(Double, 16))
            => NamedMatrix(MultTranspose), Compiled, Illegal, Imported;
    }
    Es {
        LoadMatrixx(In(Fixed, 16)) => Matrix(Load), Compiled, Illegal, Imported, or LoadMatrixxOES;
        MultMatrixx(In(Fixed, 16)) => Matrix(Mult), Compiled, Illegal, Imported, or MultMatrixxOES;
        Rotatex(X, X, X, X) => Matrix(Rotate), Compiled, Illegal, Imported, or RotatexOES;
        Translatex(X, X, X) => Matrix(Translate), Compiled, Illegal, Imported, or TranslatexOES;
        Scalex(X, X, X) => Matrix(Scale), Compiled, Illegal, Imported, or ScalexOES;
        Frustumx(X, X, X, X, X, X) => Matrix(Frustum), Compiled, Illegal, Imported, or FrustumxOES;
        Orthox(X, X, X, X, X, X) => Matrix(Ortho), Compiled, Illegal, Imported, or OrthoxOES;
    }
    Es11 {
        GetFixedv(E, Out(Fixed, 16)) => Get, Immediate, Illegal, LeftOut, or GetFixedvOES;
        ClipPlanex(E, In(Fixed, 4)) => SetClipPlane, Compiled, Illegal, LeftOut, or ClipPlanexOES;
        GetClipPlanex(E, Out(Fixed, 4))
            => GetPlane, Immediate, Illegal, LeftOut, or GetClipPlanexOES;
    }
    Es {
        Lightxv(E, E, In(Fixed, 4)) => SetLight, Compiled, Illegal, LeftOut;
    }
    Es11 {
        GetLightxv(E, E, Out(Fixed, 4)) => GetLight, Immediate, Illegal, LeftOut;
    }
    EsCommon {
        Frustumf(F, F, F, F, F, F) => Matrix(Frustum), Compiled, Illegal, Imported, or FrustumfOES;
        Orthof(F, F, F, F, F, F) => Matrix(Ortho), Compiled, Illegal, Imported, or OrthofOES;
    }
    Es11Common {
        ClipPlanef(E, In(Float, 4)) => SetClipPlane, Compiled, Illegal, LeftOut, or ClipPlanefOES;
        GetClipPlanef(E, Out(Float, 4))
            => GetPlane, Immediate, Illegal, LeftOut, or GetClipPlanefOES;
    }
    OesFixedPoint {
        LoadMatrixxOES(In(Fixed, 16)) => Matrix(Load), Compiled, Illegal, Imported, or LoadMatrixx;
        MultMatrixxOES(In(Fixed, 16)) => Matrix(Mult), Compiled, Illegal, Imported, or MultMatrixx;
        RotatexOES(X, X, X, X) => Matrix(Rotate), Compiled, Illegal, Imported, or Rotatex;
        TranslatexOES(X, X, X) => Matrix(Translate), Compiled, Illegal, Imported, or Translatex;
        ScalexOES(X, X, X) => Matrix(Scale), Compiled, Illegal, Imported, or Scalex;
        FrustumxOES(X, X, X, X, X, X) => Matrix(Frustum), Compiled, Illegal, Imported, or Frustumx;
        OrthoxOES(X, X, X, X, X, X) => Matrix(Ortho), Compiled, Illegal, Imported, or Orthox;
    }
    OesFixedState {
        GetFixedvOES(E, Out(Fixed, 16)) => Get, Immediate, Illegal, LeftOut, or GetFixedv;
        ClipPlanexOES(E, In(Fixed, 4)) => SetClipPlane, Compiled, Illegal, LeftOut, or ClipPlanex;
        GetClipPlanexOES(E, Out(Fixed, 4))
            => GetPlane, Immediate, Illegal, LeftOut, or GetClipPlanex;
    }
    OesFixedTranspose {
        LoadTransposeMatrixxOES(In(Fixed, 16))
            => Matrix(LoadTranspose), Compiled, Illegal, Imported;
        MultTransposeMatrixxOES(In(Fixed, 16))
            => Matrix(MultTranspose), Compiled, Illegal, Imported;
    }
    OesSinglePrecision {
        FrustumfOES(F, F, F, F, F, F) => Matrix(Frustum), Compiled, Illegal, Imported, or Frustumf;
        OrthofOES(F, F, F, F, F, F) => Matrix(Ortho), Compiled, Illegal, Imported, or Orthof;
    }
    OesSinglePlanes {
        ClipPlanefOES(E, In(Float, 4)) => SetClipPlane, Compiled, Illegal, LeftOut, or ClipPlanef;
        GetClipPlanefOES(E, Out(Float, 4))
            => GetPlane, Immediate, Illegal, LeftOut, or GetClipPlanef;
    }
    OesQueryMatrix {
        QueryMatrixxOES(Out(Fixed, 16), Out(Int, 16)) -> Bitfield
            => QueryMatrix, Immediate, Illegal, LeftOut;
    }
    Desktop {
        Vertex2f(F, F) => Vertex, Compiled, Legal, LeftOut;
    }
    Shaders {
        CreateShader(E) -> Uint => NewShader, Immediate, Illegal, LeftOut;
        ShaderSource(U, I, Param::SOURCE, Param::NULL) => SetSource, Immediate, Illegal, LeftOut;
        CompileShader(U) => CompileSource, Immediate, Illegal, LeftOut;
        GetShaderiv(U, E, Out(Int, 1)) => GetShader, Immediate, Illegal, LeftOut;
    }
    Floats {
        MatrixHook as "orthodox_get_matrix" (E, Out(Float, 16)) => Get, Immediate, Illegal, LeftOut;
    }
    Es {
        Normal3x(X, X, X) => SetNormal, Compiled, Legal, LeftOut;
        MultiTexCoord4x(E, X, X, X, X) => SetUnitTexCoord, Compiled, Legal, LeftOut;
        ClearColorx(X, X, X, X) => SetClearColor, Compiled, Illegal, LeftOut;
    }
    Desktop {
        Rectf(F, F, F, F) => Rect, Compiled, Illegal, LeftOut;
        CallLists(I, E, Param::INDICES) => RunLists, Compiled, Legal, LeftOut;
        ListBase(U) => SetListBase, Compiled, Illegal, LeftOut;
        SelectBuffer(I, Filled(Uint, FEEDBACK_CAPACITY)) => SetSelectBuffer, Immediate, Illegal, LeftOut;
        InitNames() => ClearNames, Compiled, Illegal, LeftOut;
        PushName(U) => AddName, Compiled, Illegal, LeftOut;
        LoadName(U) => ReplaceName, Compiled, Illegal, LeftOut;
        PopName() => DropName, Compiled, Illegal, LeftOut;
        Bitmap(I, I, F, F, F, F, In(Byte, 16)) => DrawBitmap, Compiled, Illegal, LeftOut;
        DrawPixels(I, I, E, E, In(Byte, 16)) => DrawImage, Compiled, Illegal, LeftOut;
        CopyPixels(I, I, I, I, E) => CopyImage, Compiled, Illegal, LeftOut;
    }
    VertexArrays {
        DrawElements(E, I, E, Param::INDICES) => DrawIndexed, Compiled, Illegal, LeftOut;
        TexSubImage2D(E, I, I, I, I, I, E, E, In(Byte, 16)) => SetSomeTexels, Compiled, Illegal, LeftOut;
        CopyTexImage2D(E, I, E, I, I, I, I, I) => CopyTexels, Compiled, Illegal, LeftOut;
        CopyTexSubImage2D(E, I, I, I, I, I, I, I) => CopySomeTexels, Compiled, Illegal, LeftOut;
    }
    Buffers {
        BindBuffer(E, U) => UseBuffer, Immediate, Illegal, LeftOut;
        BufferData(E, I, Param::DATA, E) => FillBuffer, Immediate, Illegal, LeftOut;
    }
    Floats {
        Fogf(E, F) => SetFog, Compiled, Illegal, LeftOut;
        Lightf(E, E, F) => SetLightNumber, Compiled, Illegal, LeftOut;
        PointSize(F) => SetPointSize, Compiled, Illegal, LeftOut;
    }
    PointParameters {
        PointParameterfv(E, In(Float, 3)) => SetPointAttenuation, Compiled, Illegal, LeftOut;
    }
    Framebuffers {
        BlitFramebuffer(I, I, I, I, I, I, I, I, B, E) => Blit, Immediate, Illegal, LeftOut;
        GenerateMipmap(E) => MakeMipmaps, Immediate, Illegal, LeftOut, or GenerateMipmapOES;
    }
    OesFramebuffers {
        GenerateMipmapOES(E) => MakeMipmaps, Immediate, Illegal, LeftOut, or GenerateMipmap;
    }
    OesDrawTexture {
        TexParameteriv(E, E, In(Int, 4)) => SetCrop, Compiled, Illegal, LeftOut;
        DrawTexiOES(I, I, I, I, I) => DrawTexture, Compiled, Illegal, LeftOut;
    }
    Shaders {
        CreateProgram() -> Uint => NewProgram, Immediate, Illegal, LeftOut;
        AttachShader(U, U) => Attach, Immediate, Illegal, LeftOut;
        LinkProgram(U) => Link, Immediate, Illegal, LeftOut;
        UseProgram(U) => UseShaders, Compiled, Illegal, LeftOut;
        GetProgramiv(U, E, Out(Int, 1)) => GetProgram, Immediate, Illegal, LeftOut;
    }
    ProgramMatrices {
        BindProgramARB(E, U) => UseAssembly, Compiled, Illegal, LeftOut;
        ProgramStringARB(E, E, I, Param::TEXT) => SetAssembly, Compiled, Illegal, LeftOut;
    }
    Any {
        ThreadHook as "orthodox_change_thread" () => ChangeThread, Immediate, Legal, LeftOut;
    }
    Glu {
        GluPerspective as "gluPerspective" (D, D, D, D) => Glu(GluOp::Perspective), Compiled, Illegal, LeftOut;
        GluLookAt as "gluLookAt" (D, D, D, D, D, D, D, D, D) => Glu(GluOp::LookAt), Compiled, Illegal, LeftOut;
        GluOrtho2D as "gluOrtho2D" (D, D, D, D) => Glu(GluOp::Ortho2D), Compiled, Illegal, LeftOut;
        GluPickMatrix as "gluPickMatrix" (D, D, D, D, In(Int, 4)) => Glu(GluOp::PickMatrix), Compiled, Illegal, LeftOut;
        GluProject as "gluProject" (D, D, D, M, M, In(Int, 4), ONE, ONE, ONE) -> Int => Project, Immediate, Legal, LeftOut;
        GluUnProject as "gluUnProject" (D, D, D, M, M, In(Int, 4), ONE, ONE, ONE) -> Int => Unproject, Immediate, Legal, LeftOut;
    }
    Es10 {
        TexParameterx(E, E, X) => SetFilter, Compiled, Illegal, LeftOut, or TexParameteri;
    }
}
