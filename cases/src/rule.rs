//! The rule catalogue. A bare § cites OpenGL 2.1; "ES" is the ES 1.1.12 full specification.

/// How firmly the specification states a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Standing {
    /// Stated outright, or following from what is stated.
    Required,
    /// The specification is silent, ambiguous or advisory. No target fails on it.
    Open,
    /// Open, and no case can try it without risking a lawful crash.
    Untestable,
}

macro_rules! rules {
    ($($variant:ident $id:literal $standing:ident $section:literal $sentence:literal)*) => {
        /// A rule of the specification.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule { $(#[doc = $sentence] $variant,)* }

        impl Rule {
            /// Every rule, grouped by topic.
            pub const ALL: &[Rule] = &[$(Rule::$variant),*];

            /// The id, such as `frustum.matrix`.
            pub fn id(self) -> &'static str {
                match self { $(Rule::$variant => $id,)* }
            }

            /// Whether a target can fail on it.
            pub fn standing(self) -> Standing {
                match self { $(Rule::$variant => Standing::$standing,)* }
            }

            /// Where the specification says it.
            pub fn section(self) -> &'static str {
                match self { $(Rule::$variant => $section,)* }
            }

            /// The rule in one sentence.
            pub fn sentence(self) -> &'static str {
                match self { $(Rule::$variant => $sentence,)* }
            }
        }
    };
}

impl Rule {
    /// The rule with this id.
    pub fn with_id(id: &str) -> Option<Rule> {
        Rule::ALL.iter().copied().find(|rule| rule.id() == id)
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.id())
    }
}

rules! {
    InitMode "init.mode" Required "§2.11.2; ES §2.10.2"
        "A new context is in MODELVIEW mode with texture unit 0 active."
    InitStacks "init.stacks" Required "§2.11.2; ES §2.10.2"
        "In a new context each stack holds one identity matrix."
    ModeSelect "mode.select" Required "§2.11.2; ES §2.10.2"
        "Matrix commands act on the stack that MatrixMode chose, and on no other."
    ModeAccepted "mode.accepted" Required "§2.11.2; ES §2.10.2"
        "MatrixMode takes MODELVIEW, PROJECTION, TEXTURE and the modes of advertised extensions."
    ModeInvalid "mode.invalid" Required "§2.5; ES §2.5"
        "MatrixMode answers any other value with INVALID_ENUM and keeps the old mode."
    ModeColor "mode.color" Required "§3.6.2, §3.6.3"
        "The color matrix is an ordinary stack under ARB_imaging or SGI_color_matrix, and its names are INVALID_ENUM elsewhere."
    LoadLayout "load.layout" Required "§2.11.2; ES §2.10.2"
        "A matrix argument is read column by column."
    LoadReplace "load.replace" Required "§2.11.2; ES §2.10.2"
        "LoadMatrix replaces the current matrix with any finite matrix, even a singular one."
    LoadIdentity "load.identity" Required "§2.11.2; ES §2.10.2"
        "LoadIdentity replaces the current matrix with the identity."
    MultOrder "mult.order" Required "§2.11.2; ES §2.10.2"
        "A new matrix M multiplies the current matrix C on the right, giving C·M."
    TransposeCommands "transpose.commands" Required "§2.11.2"
        "The Transpose forms of LoadMatrix and MultMatrix read their argument row by row."
    TranslateMatrix "translate.matrix" Required "§2.11.2; ES §2.10.2"
        "Translate multiplies by the identity with (x, y, z, 1) as its last column."
    ScaleMatrix "scale.matrix" Required "§2.11.2; ES §2.10.2"
        "Scale multiplies by diag(x, y, z, 1), for factors of any sign."
    RotateMatrix "rotate.matrix" Required "§2.11.2; ES §2.10.2"
        "Rotate multiplies by a right-handed rotation about the axis, with the angle in degrees."
    RotateNormalize "rotate.normalize" Required "§2.11.2; ES §2.10.2"
        "Only the direction of Rotate's axis counts, not its length."
    RotateZeroAxis "rotate.zero-axis" Open "§2.1.1, §2.11.2"
        "A zero axis gives an unspecified matrix, though no error."
    RotateAccuracy "rotate.accuracy" Open "§2.1.1, §2.11.2"
        "Nothing bounds the error of sine and cosine, of huge angles, or of very short and very long axes."
    FrustumMatrix "frustum.matrix" Required "§2.11.2; ES §2.10.2"
        "Frustum multiplies by the perspective matrix of its six planes."
    FrustumErrors "frustum.errors" Required "§2.11.2; ES §2.10.2"
        "Frustum raises INVALID_VALUE when near or far is not positive, or two opposite planes coincide."
    OrthoMatrix "ortho.matrix" Required "§2.11.2; ES §2.10.2"
        "Ortho multiplies by the parallel projection of its six planes."
    OrthoErrors "ortho.errors" Required "§2.11.2; ES §2.10.2"
        "Ortho raises INVALID_VALUE when two opposite planes coincide, and only then."
    ProjGl10 "proj.gl10" Required "1.0 §2.9.2; 1.1 §2.10.2"
        "Coinciding planes are an error from GL 1.1 on; GL 1.0 leaves them undefined."
    ProjReversed "proj.reversed" Required "§2.11.2; ES §2.10.2"
        "Opposite planes may be given in either order."
    ProjNearEqual "proj.near-equal" Open "§2.1.1, §2.11.2"
        "Planes that differ, or are positive, by less than the internal precision may be taken either way."
    StackPush "stack.push" Required "§2.11.2; ES §2.10.2"
        "PushMatrix makes the stack one deeper, with a copy of the old top on top."
    StackPop "stack.pop" Required "§2.11.2; ES §2.10.2"
        "PopMatrix drops the top matrix and uncovers the one below."
    StackOverflow "stack.overflow" Required "§2.11.2; ES §2.10.2"
        "A push on a full stack raises STACK_OVERFLOW and has no other effect."
    StackUnderflow "stack.underflow" Required "§2.11.2; ES §2.10.2"
        "A pop at depth 1 raises STACK_UNDERFLOW and has no other effect."
    StackCapacity "stack.capacity" Required "§2.11.2, §6.2"
        "A stack holds exactly as many matrices as its reported maximum depth."
    StackMinDepth "stack.min-depth" Required "§6.2; ES §6.2"
        "The modelview stack holds at least 32 matrices (16 in ES); the projection, texture and color stacks at least 2."
    TexPerUnit "tex.per-unit" Required "§2.11.2; ES §2.10.2"
        "Every texture coordinate set has a stack of its own, and all are equally deep."
    TexActive "tex.active" Required "§2.11.2; ES §2.10.2"
        "In TEXTURE mode a command acts on the unit that is active when it runs."
    TexQuery "tex.query" Required "§6.1.2; ES §6.1.2"
        "Queries of the texture matrix and its depth report the active unit in every mode."
    TexSelectRange "tex.select-range" Required "§2.11.2; ES §2.10.2"
        "ActiveTexture accepts exactly the units that the reported limits give, and raises INVALID_ENUM for others."
    TexCounts "tex.counts" Required "§6.2; ES §6.2"
        "The reported numbers of texture units and coordinate sets reach their version's minimum."
    TexBeyondCoords "tex.beyond-coords" Required "§2.11.2; ARB_fragment_program"
        "In TEXTURE mode, matrix commands raise INVALID_OPERATION while the active unit has no coordinate set."
    TexBeyondQuery "tex.beyond-query" Required "§6.1.2; ARB_fragment_program"
        "Texture matrix queries raise INVALID_OPERATION while the active unit has no coordinate set."
    TexBeyondMode "tex.beyond-mode" Open "§2.11.2"
        "Entering TEXTURE mode while the active unit has no coordinate set may or may not fail."
    ErrorFirst "error.first" Required "§2.5; ES §2.5"
        "An error flag starts clear, keeps its first code, and is cleared by the GetError that returns it."
    ErrorFlags "error.flags" Required "§2.5; ES §2.5"
        "There may be several error flags, and repeated GetError calls clear them all."
    ErrorSequence "error.sequence" Required "§2.5; ES §2.5"
        "After several errors, the first is among the codes that GetError returns."
    ErrorNoEffect "error.no-effect" Required "§2.5; ES §2.5"
        "A command that fails changes no state and writes no output."
    ErrorChoice "error.choice" Required "4.6 §2.3.1"
        "A call that is wrong in several ways raises one of the errors that apply."
    ErrorOnlyListed "error.only-listed" Required "§2.5; ES §2.5"
        "A legal call raises no error but OUT_OF_MEMORY."
    ErrorPointers "error.pointers" Untestable "§2.5"
        "Null and invalid pointers have undefined results, crashes included."
    BeginCommands "begin.commands" Required "§2.6.3"
        "Between Begin and End, matrix and other state commands raise INVALID_OPERATION and are ignored."
    BeginGet "begin.get" Required "§2.6.3"
        "Between Begin and End, a query raises INVALID_OPERATION and writes nothing."
    BeginGeterror "begin.geterror" Required "§2.5, §2.6.3"
        "Between Begin and End, GetError returns 0 and itself raises INVALID_OPERATION."
    BeginCalllist "begin.calllist" Required "§2.6.3"
        "CallList is legal between Begin and End, but the matrix commands in the list still fail."
    BeginClient "begin.client" Open "§2.6.3"
        "Client-state commands between Begin and End may raise an error or leave GL undefined."
    FpAccuracy "fp.accuracy" Required "§2.1.1; ES §2.1.1"
        "Each single operation is right to about 1 part in 10^5."
    FpAccumulated "fp.accumulated" Open "§2.1.1; ES §2.1.1"
        "No bound or order of evaluation is given for a whole command or a chain of them."
    FpStorage "fp.storage" Open "§2.1.1; ES §2.1.1"
        "Matrices may be stored with less precision than a float, even by the d commands."
    FpRange "fp.range" Required "§2.1.1; ES §2.1.1"
        "Magnitudes up to 2^32 are representable; larger ones and the smallest are left open."
    FpIdentities "fp.identities" Required "§2.1.1; ES §2.1.1"
        "Zero and one behave exactly, so multiplying by the identity changes no value."
    FpInputs "fp.inputs" Required "§2.1.1; ES §2.1.1"
        "Every representable number is legal input, though denormals may be flushed."
    FpNonfinite "fp.nonfinite" Open "§2.1.1; ES §2.1.1"
        "NaN and infinite input give unspecified results, but must not stop GL."
    FpDivzero "fp.divzero" Open "§2.1.1; ES §2.1.1"
        "Division by zero gives unspecified results, but must not stop GL."
    FixedAccuracy "fixed.accuracy" Required "ES §2.1.1"
        "ES Common owes floating-point accuracy even for x commands; Common-Lite owes ±2^-15."
    FixedOverflow "fixed.overflow" Open "ES §2.1.1"
        "Fixed-point overflow gives unspecified results, but must not stop GL."
    FixedPipeline "fixed.pipeline" Required "ES §2.1.1"
        "A vertex is transformed without overflow when it, the matrices and the results fit 16.16."
    InvRepeat "inv.repeat" Required "§A.1, §A.3"
        "The same command on the same state gives the same result every time."
    InvBuried "inv.buried" Required "§A.3; ES §A.3"
        "Matrices below the top are untouched, so push, change and pop restore the matrix exactly."
    InvSuggested "inv.suggested" Open "§A.3"
        "Equal results in different modes and at different depths are only recommended."
    GetMatrix "get.matrix" Required "§6.1.2; ES §6.1.2"
        "Every Get type reports the mode, the depths, and each top matrix column by column, in any mode."
    GetTranspose "get.transpose" Required "§6.1.2"
        "The TRANSPOSE queries report a matrix row by row."
    GetBoolean "get.boolean" Required "§6.1.2; ES §6.1.2"
        "GetBooleanv gives FALSE for zero and TRUE for anything else."
    GetInteger "get.integer" Required "§6.1.2; ES §6.1.2"
        "GetIntegerv rounds each matrix element to the nearest integer, without scaling."
    GetFloat "get.float" Required "§6.1.2; ES §6.1.2"
        "GetFloatv and GetDoublev change the type of a value and nothing else."
    GetClamp "get.clamp" Required "§6.1.2; ES §6.1.2"
        "A value too large for the queried type comes back as the nearest one that fits."
    GetFixed "get.fixed" Required "ES §6.1.2"
        "GetFixedv scales elements and integers by 65536, and enums not at all."
    GetBits "get.bits" Required "ES §6.2, §C.3; OES_matrix_get"
        "GetIntegerv of a FLOAT_AS_INT_BITS name gives the matrix as IEEE single bit patterns."
    GetQueryMatrix "get.query-matrix" Required "OES_query_matrix"
        "QueryMatrixxOES gives the current matrix as mantissas and exponents, and flags no valid element."
    ListCompiled "list.compiled" Required "§5.4"
        "Matrix commands, ActiveTexture and the attribute commands are recorded in display lists."
    ListImmediate "list.immediate" Required "§5.4"
        "Queries, client state and list management run at once while a list is open, and are not recorded."
    ListCompile "list.compile" Required "§5.4"
        "In COMPILE mode a command is recorded and not run."
    ListCompileExecute "list.compile-execute" Required "§5.4"
        "In COMPILE_AND_EXECUTE mode a command is run, errors included, as well as recorded."
    ListCapture "list.capture" Required "§5.4"
        "An array is copied when its command is recorded."
    ListLateState "list.late-state" Required "§5.4"
        "A list acts on the mode, unit and matrices in force when it is called, and its changes last."
    ListErrors "list.errors" Required "§5.4; Appendix B"
        "A recorded command raises its errors each time the list is called."
    ListCompileErrors "list.compile-errors" Open "Appendix B"
        "A recorded command's errors should not, but may, be raised while compiling."
    ListIdentical "list.identical" Required "Appendix B"
        "Calling a list leaves the very state that its commands would leave if issued directly."
    ListNesting "list.nesting" Required "§5.4"
        "A list's call of another list is recorded as a call, and calls nest at least 64 deep."
    ListDefine "list.define" Required "§5.4"
        "A list exists from its EndList on, an undefined list does nothing, and misplaced NewList and EndList are errors."
    ListZero "list.zero" Required "§5.4; 4.6 §21.4"
        "CallList(0) raises INVALID_VALUE."
    AttribMode "attrib.mode" Required "§6.1.15"
        "TRANSFORM_BIT saves and restores the matrix mode."
    AttribActiveTexture "attrib.active-texture" Required "§6.1.15"
        "TEXTURE_BIT saves and restores the active unit, and other groups leave it alone."
    AttribNoMatrices "attrib.no-matrices" Required "§6.1.15, §6.2"
        "No attribute group holds a matrix or a stack depth."
    AttribNoRetransform "attrib.no-retransform" Required "Appendix B"
        "PopAttrib restores planes, lights and the raster position without transforming them again."
    AttribDepth "attrib.depth" Required "§6.1.15"
        "The attribute stack is at least 16 deep, and raises STACK_OVERFLOW and STACK_UNDERFLOW at its ends."
    DsaCommands "dsa.commands" Required "EXT_direct_state_access"
        "Nineteen matrix commands take the stack to act on as their first argument."
    DsaEquivalent "dsa.equivalent" Required "EXT_direct_state_access"
        "Each direct-state command does to the named stack what its classic form does."
    DsaModes "dsa.modes" Required "EXT_direct_state_access"
        "A stack is named by any matrix mode, or by TEXTUREi for one unit's stack."
    DsaSelectors "dsa.selectors" Required "EXT_direct_state_access"
        "Direct-state commands never change the matrix mode or the active unit."
    DsaErrors "dsa.errors" Required "EXT_direct_state_access"
        "Direct-state commands raise their classic forms' errors, and INVALID_ENUM for a bad mode."
    DsaBadUnit "dsa.bad-unit" Required "EXT_direct_state_access"
        "Naming a unit that has no stack raises an error and changes nothing."
    DsaLists "dsa.lists" Required "EXT_direct_state_access"
        "Direct-state matrix commands are recorded in display lists."
    DsaGet "dsa.get" Required "EXT_direct_state_access"
        "The indexed queries report the matrix and depth of the unit or program matrix that the index names."
    DsaGetRange "dsa.get-range" Required "EXT_direct_state_access"
        "An indexed query with an index out of range raises an error."
    ProgramCount "program.count" Required "ARB_vertex_program §2.10.2"
        "There are 8 to 32 program matrices, each an ordinary stack."
    ProgramDepth "program.depth" Required "ARB_vertex_program §2.10.2"
        "A program matrix stack holds at least one matrix."
    ProgramCurrent "program.current" Required "ARB_vertex_program §6.1.2"
        "The CURRENT_MATRIX queries report whichever stack the mode selects."
    ProgramCurrentTexture "program.current-texture" Open "ARB_fragment_program"
        "With both program extensions, the CURRENT_MATRIX queries may fail in TEXTURE mode."
    ProgramBadIndex "program.bad-index" Required "ARB_vertex_program §2.10.2"
        "A program matrix past the reported count is refused with an error."
    OesFixed "oes.fixed" Required "OES_fixed_point"
        "The xOES commands read every value, angles too, as an integer divided by 65536."
    OesFixedPrecision "oes.fixed-precision" Open "OES_fixed_point"
        "A target that advertises OES_fixed_point may be read as owing only fixed-point accuracy."
    OesSingle "oes.single" Required "OES_single_precision"
        "The fOES commands are Frustum, Ortho and the clip plane commands in single precision."
    OesCore "oes.core" Required "ES §C.3"
        "ES 1.1 has the f and x commands under their unsuffixed names."
    ApplyVertex "apply.vertex" Required "§2.11; ES §2.10"
        "A vertex goes through the current modelview matrix, then the projection matrix, then the division by w."
    ApplyViewport "apply.viewport" Required "§2.11.1; ES §2.10.1"
        "The viewport and depth range map normalized device coordinates to the window."
    ApplyTexture "apply.texture" Required "§2.11.2; ES §2.10.2"
        "Texture coordinates, generated or given, are multiplied by their unit's texture matrix."
    ApplyNormal "apply.normal" Required "§2.11.3; ES §2.10.3"
        "Normals are multiplied by the inverse transpose of the modelview matrix."
    ApplyRescale "apply.rescale" Required "§2.11.3; ES §2.10.3"
        "NORMALIZE gives normals unit length, and RESCALE_NORMAL undoes the modelview's scale or normalizes."
    ApplyClipPlane "apply.clip-plane" Required "§2.12; ES §2.11"
        "ClipPlane stores its plane times the inverse modelview, and points on its negative side are clipped."
    ApplyEyePlane "apply.eye-plane" Required "§2.11.4"
        "TexGen stores an eye plane times the inverse modelview, and an object plane as it is."
    ApplyLight "apply.light" Required "§2.14.2; ES §2.12.2"
        "Light stores a position times the modelview, and a spot direction times its upper-left 3×3."
    ApplySingular "apply.singular" Open "§2.11.3, §2.11.4, §2.12"
        "Normals and planes are unspecified under a singular modelview, which must not stop GL."
    ObserveState "observe.state" Required "§6.1.3; ES §6.1.3"
        "Stored planes and lights keep their eye-space values when the matrices change later."
    ObserveRaster "observe.raster" Required "§2.13"
        "The raster position is a transformed vertex with its clip w, and WindowPos bypasses the matrices."
    ObserveRasterValid "observe.raster-valid" Required "§2.12, §2.13"
        "The raster position is valid exactly when the point is not clipped."
    ObserveRasterTexture "observe.raster-texture" Required "§2.13"
        "The raster texture coordinates are the active unit's transformed ones, even with texturing off."
    ObserveRasterDistance "observe.raster-distance" Required "§2.13, §3.10"
        "The raster distance is the distance from the eye, or the magnitude of eye z."
    ObserveNormal "observe.normal" Required "§2.11.4, §2.13"
        "Eye-space normals show in lit colors and in NORMAL_MAP texture coordinates."
    ObserveFeedback "observe.feedback" Required "§5.3"
        "Feedback reports each unclipped point's window position, clip w, color and texture coordinates."
    ObservePixels "observe.pixels" Required "§3.3, §4.3.2; ES §3.3"
        "A drawn point colors the pixel at its window position, and no other."
}
