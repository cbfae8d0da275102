//! What entry points do, apart from the types of their arguments.

/// An operation on one matrix stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is named after its GL command")]
pub enum MatrixOp {
    Identity,
    Load,
    LoadTranspose,
    Mult,
    MultTranspose,
    Rotate,
    Translate,
    Scale,
    Frustum,
    Ortho,
    Push,
    Pop,
}

/// A matrix that GLU builds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its function")]
pub enum GluOp {
    Perspective,
    LookAt,
    Ortho2D,
    PickMatrix,
}

/// The meaning that the `f`, `d`, `x` and suffixed forms of an entry point share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the table of entry points shows each one's GL names")]
pub enum Command {
    /// Acts on the stack that the matrix mode selects.
    Matrix(MatrixOp),
    /// Acts on the stack that the first argument names.
    NamedMatrix(MatrixOp),
    SelectMode,
    SelectUnit,
    SelectClientUnit,

    ReadError,
    Get,
    GetIndexed,
    QueryMatrix,
    GetPlane,
    GetLight,
    GetTexGen,
    ReadFrame,

    BeginPrimitive,
    EndPrimitive,
    OpenList,
    CloseList,
    RunList,
    ReserveLists,
    ForgetLists,
    SaveAttribs,
    RestoreAttribs,
    Wait,

    Switch {
        on: bool,
    },
    SetViewport,
    SetDepthRange,
    SetNormal,
    SetTexCoord,
    SetUnitTexCoord,
    SetClipPlane,
    SetLight,
    SetTexGenMode,
    SetTexGenPlane,
    SetTexels,
    SetFilter,
    SetClearColor,
    SetFeedbackBuffer,
    SetRenderMode,
    EnableArray,
    SetVertexArray,

    Vertex,
    RasterPos,
    WindowPos,
    Draw,
    ClearFrame,

    NewShader,
    SetSource,
    CompileSource,
    GetShader,
    Rect,
    DrawIndexed,
    UseBuffer,
    FillBuffer,
    RunLists,
    SetListBase,
    SetFog,
    SetLightNumber,
    SetPointSize,
    SetPointAttenuation,
    SetSelectBuffer,
    ClearNames,
    AddName,
    ReplaceName,
    DropName,
    DrawBitmap,
    DrawImage,
    CopyImage,
    Blit,
    SetSomeTexels,
    CopyTexels,
    CopySomeTexels,
    MakeMipmaps,
    SetCrop,
    DrawTexture,
    NewProgram,
    Attach,
    Link,
    UseShaders,
    GetProgram,
    /// Binds a program of ARB_vertex_program or ARB_fragment_program.
    UseAssembly,
    SetAssembly,
    /// Later calls come from a new thread, to which the current context moves.
    ChangeThread,
    /// Multiplies the selected stack by a matrix of GLU's.
    Glu(GluOp),
    Project,
    Unproject,
}

impl Command {
    /// Whether it is `glCallList` or `glCallLists`.
    pub fn runs_lists(self) -> bool {
        matches!(self, Command::RunList | Command::RunLists)
    }

    /// Whether it sends whole primitives through the matrices, with no `glBegin`.
    pub fn sends_primitives(self) -> bool {
        matches!(self, Command::Draw | Command::DrawIndexed | Command::Rect)
    }

    /// Whether it puts pixels into the frame at a place in the window, which no matrix moves.
    pub fn draws_pixels(self) -> bool {
        use Command::*;
        matches!(self, DrawBitmap | DrawImage | CopyImage | Blit | DrawTexture)
    }

    /// Whether it makes, builds or chooses a shader or an ARB program.
    pub fn is_about_shaders(self) -> bool {
        use Command::*;
        matches!(self, NewShader | SetSource | CompileSource | GetShader)
            || matches!(self, NewProgram | Attach | Link | UseShaders | GetProgram)
            || matches!(self, UseAssembly | SetAssembly)
    }

    /// The matrix operation, for the classic and the direct-state forms alike.
    #[inline]
    pub fn matrix_op(self) -> Option<MatrixOp> {
        match self {
            Command::Matrix(op) | Command::NamedMatrix(op) => Some(op),
            _ => None,
        }
    }
}
