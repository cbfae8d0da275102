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

macro_rules! commands {
    ($($(#[$doc:meta])* $variant:ident $(($op:ident: $op_type:ty))? $({ $field:ident: $type:ty })?,)*) => {
        /// The meaning that the `f`, `d`, `x` and suffixed forms of an entry point share.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "the table of entry points shows each one's GL names")]
        pub enum Command {
            $($(#[$doc])* $variant $(($op_type))? $({ $field: $type })?,)*
        }

        /// [`Command`] without `non_exhaustive`, so that the compiler asks the oracle and the
        /// built-in implementation for an arm when a command is added. It grows in any release, so
        /// it is only for Orthodox's own crates, which require this crate's exact version.
        #[doc(hidden)]
        #[derive(Clone, Copy)]
        pub enum EveryCommand {
            $($variant $(($op_type))? $({ $field: $type })?,)*
        }

        impl From<Command> for EveryCommand {
            #[inline]
            fn from(command: Command) -> EveryCommand {
                match command {$(
                    Command::$variant $(($op))? $({ $field })? =>
                        EveryCommand::$variant $(($op))? $({ $field })?,
                )*}
            }
        }
    };
}

commands! {
    /// Acts on the stack that the matrix mode selects.
    Matrix(op: MatrixOp),
    /// Acts on the stack that the first argument names.
    NamedMatrix(op: MatrixOp),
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

    Switch { on: bool },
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
}

impl Command {
    /// The matrix operation, for the classic and the direct-state forms alike.
    pub fn matrix_op(self) -> Option<MatrixOp> {
        match self {
            Command::Matrix(op) | Command::NamedMatrix(op) => Some(op),
            _ => None,
        }
    }
}
