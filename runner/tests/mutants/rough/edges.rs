//! The rough edges, as real small layers have them.

use orthodox::enums::*;
use orthodox::{Command, Config, Entry, MatrixOp};
use orthodox_builtin::{Api as Kind, Limits};
use orthodox_cases::{FRAME_SIDE, Feature, Stack};

use super::edge::{Edge, Part, Part::*};
use crate::rig::{Hook, Turn};

pub(super) static ALL: &[Edge] = &[
    depths("depths_count_from_0", |c| c.asks(DepthQueries)?.says(|depth| depth - 1.0)),
    depths("depths_are_garbage", |c| {
        let name = c.asks(DepthQueries)?.call.word(0);
        c.says(|_| name.into())
    }),
    depths("depths_are_always_1", |c| c.asks(DepthQueries)?.says(|_| 1.0)),
    depths("depths_are_always_16", |c| c.asks(DepthQueries)?.says(|_| 16.0)),
    depths("depths_are_refused", |c| c.asks(DepthQueries)?.refuses()),
    depths("depths_are_unwritten", |c| c.asks(DepthQueries)?.writes_nothing()),
    depths("depths_abort", |c| c.asks(DepthQueries)?.aborts()),
    Edge::fault("mode_is_0_at_first", &[ModeQuery], |c| {
        c.driver.memory.has_set_mode |= c.call.command() == Command::SelectMode;
        c.asks(ModeQuery)?.when(|c| !c.driver.memory.has_set_mode)?.says(|_| 0.0)
    }),
    Edge::fault("mode_is_stuck", &[ModeQuery], |c| c.asks(ModeQuery)?.says(|_| MODELVIEW.into())),
    Edge::fault("mode_is_refused", &[ModeQuery], |c| c.asks(ModeQuery)?.refuses()),
    Edge::fault("unit_is_stuck", &[UnitQuery], |c| c.asks(UnitQuery)?.says(|_| TEXTURE0.into())),
    Edge::fault("unit_is_refused", &[UnitQuery], |c| c.asks(UnitQuery)?.refuses()),
    limits("limits_are_refused", |c| c.asks(LimitQueries)?.refuses()),
    limits("limits_are_unwritten", |c| c.asks(LimitQueries)?.writes_nothing()),
    // No bits of green would be no mistake, but a frame that cannot show anything.
    limits("limits_are_0", |c| {
        c.asks(LimitQueries)?.when(|c| c.call.word(0) != GREEN_BITS)?.says(|_| 0.0)
    }),
    limits("limits_abort", |c| c.asks(LimitQueries)?.aborts()),
    matrices("matrices_are_transposed", |c| c.asks(MatrixQueries)?.shows(Turn::transpose)),
    matrices("matrices_are_the_identity", |c| c.asks(MatrixQueries)?.shows(Turn::identity)),
    matrices("matrices_follow_the_mode", |c| c.asks(MatrixQueries)?.shows(Turn::selected)),
    matrices("matrices_are_the_bottom", |c| c.asks(MatrixQueries)?.shows(Turn::bottom)),
    matrices("matrices_are_unwritten", |c| c.asks(MatrixQueries)?.writes_nothing()),
    matrices("matrices_are_refused", |c| c.asks(MatrixQueries)?.refuses()),
    matrices("matrices_abort", |c| c.asks(MatrixQueries)?.aborts()),
    Edge {
        exports: |entry, offered| {
            use Command::*;
            offered && !matches!(entry.command(), QueryMatrix | SetFeedbackBuffer | ReadFrame)
        },
        ..Edge::fault("raster_position_only", &[MatrixQueries, Pixels, Api], |c| {
            c.asks(MatrixQueries)?.writes_nothing()
        })
    },
    Edge {
        exports: |entry, offered| offered && !is_get(entry) && entry != Entry::ReadPixels,
        ..Edge::lawful(
            "feedback_only",
            &[DepthQueries, ModeQuery, UnitQuery, LimitQueries, MatrixQueries, Pixels, Api],
        )
    },
    triangles("triangles_only", |entry, offered| {
        use Entry::*;
        let extras = matches!(entry, GetError | Viewport | ClearColor | Enable | Disable);
        offered && (is_of_matrices(entry) || draws_triangles(entry) || extras)
    }),
    Edge {
        parts: &[DepthQueries, ModeQuery, UnitQuery, LimitQueries, MatrixQueries, Api, Errors],
        ..triangles("triangles_by_five_entry_points", |entry, offered| {
            offered && (is_of_matrices(entry) || draws_triangles(entry))
        })
    },
    Edge {
        configure: as_es,
        ..triangles("triangles_from_es_arrays", |entry, offered| {
            use Entry::*;
            let arrays = matches!(entry, EnableClientState | VertexPointer | DrawArrays);
            let frame = matches!(entry, Clear | ReadPixels | Viewport);
            offered && (is_of_matrices(entry) || arrays || frame || entry == GetError)
        })
    },
    Edge::fault("top_row_first", &[Pixels], top_row_first),
    Edge {
        exports: |entry, offered| offered && !is_load(entry),
        ..Edge::lawful("no_load", &[Loads])
    },
    Edge {
        exports: |entry, offered| offered && !is_load(entry) && !is_mult(entry),
        ..Edge::lawful("no_load_or_mult", &[Loads])
    },
    start("starts_with_zeros", |c| {
        [Stack::Modelview, Stack::Projection].into_iter().try_for_each(|it| c.set_top(it, [0.; 16]))
    }),
    start("starts_with_a_screen_projection", |c| {
        c.make(Entry::MatrixOrthoEXT, &[PROJECTION.into(), 0.0, 640.0, 480.0, 0.0, -1.0, 1.0])
    }),
    start("starts_in_projection_mode", |c| c.make(Entry::MatrixMode, &[PROJECTION])),
    Edge {
        after: |c| c.when(|c| !c.driver.errors.is_empty())?.abort(ABORT_ON_ERROR),
        ..Edge::fault("errors_abort", &[Errors], |_| None)
    },
    Edge::fault("errors_are_never_raised", &[Errors], |c| {
        c.entry(Entry::GetError)?.driver.errors.clear();
        Some(())
    }),
    Edge {
        exports: |entry, offered| offered && entry != Entry::GetError,
        ..Edge::lawful("no_get_error", &[Errors])
    },
    version("says_es_2", |name, text| Some(if name == VERSION { ES_2.into() } else { text })),
    version("says_nonsense", |name, text| Some(if name == VERSION { "tiny".into() } else { text })),
    version("says_no_version", |name, text| (name != VERSION).then_some(text)),
    // A layer over ES that passes on the strings of the driver beneath.
    Edge {
        configure: as_es,
        exports: |entry, offered| match entry.feature() {
            Feature::Desktop => is_of_matrices(entry) || draws_triangles(entry),
            Feature::Any | Feature::Floats | Feature::VertexArrays => true,
            Feature::CoreMultitexture | Feature::CoreMultitextureFloats => offered,
            _ => false,
        },
        before: draws_polygons_as_fans,
        ..Edge::lawful("says_es_over_desktop_names", &[Version, Api])
    },
    Edge {
        string: |name, text| Some(if name == EXTENSIONS { text.replace(' ', ", ") } else { text }),
        ..Edge::lawful("commas_between_extensions", &[Extensions])
    },
    Edge { configure: shallowest, ..Edge::lawful("least_depths", &[Capacities]) },
];

pub(super) const ABORT_ON_ERROR: &str = "assertion failed: no GL error";
const ES_2: &str = "OpenGL ES 2.0 Layer";

const fn depths(name: &'static str, hook: Hook) -> Edge {
    Edge::fault(name, &[DepthQueries], hook)
}

const fn limits(name: &'static str, hook: Hook) -> Edge {
    Edge::fault(name, &[LimitQueries], hook)
}

/// No other query is left that would show the matrices rightly.
const fn matrices(name: &'static str, hook: Hook) -> Edge {
    let exports = |entry, offered| offered && !matches!(entry, Entry::QueryMatrixxOES);
    Edge { exports, ..Edge::fault(name, &[MatrixQueries], hook) }
}

/// To draw no points is against the specification, but no fault of the matrices. So it may be
/// reported once, or not at all.
const fn triangles(name: &'static str, exports: fn(Entry, bool) -> bool) -> Edge {
    const PARTS: &[Part] = &[DepthQueries, ModeQuery, UnitQuery, LimitQueries, MatrixQueries, Api];
    Edge { faults: 0..=1, exports, ..Edge::fault(name, PARTS, draws_no_points) }
}

const fn start(name: &'static str, start: Hook) -> Edge {
    Edge { start, ..Edge::fault(name, &[Start], |_| None) }
}

const fn version(name: &'static str, string: fn(u32, String) -> Option<String>) -> Edge {
    Edge { string, ..Edge::lawful(name, &[Version]) }
}

fn is_get(entry: Entry) -> bool {
    use Command::*;
    matches!(entry.command(), Get | GetIndexed | QueryMatrix | GetPlane | GetLight | GetTexGen)
}

fn is_of_matrices(entry: Entry) -> bool {
    entry.command().matrix_op().is_some() || entry == Entry::MatrixMode
}

fn is_load(entry: Entry) -> bool {
    matches!(entry.command().matrix_op(), Some(MatrixOp::Load | MatrixOp::LoadTranspose))
}

fn is_mult(entry: Entry) -> bool {
    matches!(entry.command().matrix_op(), Some(MatrixOp::Mult | MatrixOp::MultTranspose))
}

fn draws_triangles(entry: Entry) -> bool {
    matches!(entry, Entry::Begin | Entry::End | Entry::Vertex3f | Entry::Clear | Entry::ReadPixels)
}

/// Points are taken, and their vertices are dropped.
fn draws_no_points(c: &mut Turn) -> Option<()> {
    let memory = &mut c.driver.memory;
    match c.call.command() {
        Command::BeginPrimitive => memory.sends_points = c.call.word(0) == POINTS,
        Command::EndPrimitive => memory.sends_points = false,
        Command::Vertex if memory.sends_points => return Some(()),
        _ => {}
    }
    let c = c.command(Command::Draw)?.when(|c| c.call.word(0) == POINTS)?;
    c.hand_on(&c.edited(c.call.entry(), |v| v[2] = v[2].min(0.0)));
    Some(())
}

/// The layer's `glBegin` takes the quads and polygons that ES lacks.
fn draws_polygons_as_fans(c: &mut Turn) -> Option<()> {
    let c = c.entry(Entry::Begin)?.when(|c| (TRIANGLE_FAN..=POLYGON).contains(&c.call.word(0)))?;
    c.hand_on(&c.edited(Entry::Begin, |v| v[0] = TRIANGLE_FAN.into()));
    Some(())
}

/// Counts y from the top, as a layer does that copies from its frame as that lies in memory.
fn top_row_first(c: &mut Turn) -> Option<()> {
    let [_, y, width, height] = c.entry(Entry::ReadPixels)?.call.reals(0);
    let mirrored = c.edited(Entry::ReadPixels, |v| v[1] = FRAME_SIDE as f64 - y - height);
    if c.hand_on(&mirrored) && !c.driver.in_primitive && width > 0.0 {
        let pixels = &mut c.out.bytes().as_chunks_mut::<4>().0[..(width * height) as usize];
        pixels.reverse();
        pixels.chunks_mut(width as usize).for_each(<[_]>::reverse);
    }
    Some(())
}

fn as_es(config: Config) -> Config {
    if config.api == Kind::Desktop {
        Config { limits: config.limits, ..Config::GLES1 }
    } else {
        config
    }
}

/// A stack that a mutant has made too shallow stays so.
fn shallowest(mut config: Config) -> Config {
    let least = Limits::LEAST;
    let modelview = if config.api == Kind::Desktop { least.modelview_depth } else { 16 };
    let limits = &mut config.limits;
    limits.modelview_depth = limits.modelview_depth.min(modelview);
    limits.projection_depth = limits.projection_depth.min(least.projection_depth);
    limits.texture_depth = limits.texture_depth.min(least.texture_depth);
    limits.color_depth = limits.color_depth.min(least.color_depth);
    limits.program_depth = limits.program_depth.min(least.program_depth);
    config
}
