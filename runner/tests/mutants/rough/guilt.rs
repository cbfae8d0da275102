//! Which commands each mutant of arithmetic and stacks makes wrong, and what it takes to see that.

use orthodox::enums::{EXTENSIONS, VERSION};
use orthodox::{Command, Entry, Feature, MatrixOp, MatrixOp::*};
use orthodox_cases::{Claims, Stack, Stack::*};

use super::edge::Part;
use super::layer::Layer;

/// Which side of a command's row is wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Result,
    Errors,
    /// A legal call is refused or aborts, which may be told under either.
    Either,
}

pub(super) struct Guilt {
    pub(super) culprits: Vec<Entry>,
    pub(super) side: Side,
    /// Where the mistake shows.
    stack: Stack,
    needs: Vec<Need>,
}

#[derive(Clone, Copy)]
enum Need {
    /// Error codes.
    Errors,
    /// The capacity of the stack, so as to overflow it.
    Capacity,
    /// The stack is known to hold so many matrices.
    Room(u32),
    /// The specification asks for more room than the stack has.
    TooShallow,
    Calls(Command),
}

fn of(culprit: impl Fn(Entry) -> bool) -> Guilt {
    let culprits = Entry::ALL.iter().copied().filter(|&entry| culprit(entry)).collect();
    Guilt { culprits, side: Side::Result, stack: Modelview, needs: Vec::new() }
}

/// Every form of these commands.
fn ops(ops: &[MatrixOp]) -> Guilt {
    of(|entry| entry.command().matrix_op().is_some_and(|op| ops.contains(&op)))
}

fn only(culprit: Entry) -> Guilt {
    of(|entry| entry == culprit)
}

const PRODUCTS: [MatrixOp; 7] = [Mult, MultTranspose, Rotate, Translate, Scale, Frustum, Ortho];

fn every_op() -> Guilt {
    of(|entry| entry.command().matrix_op().is_some())
}

/// `None` if the mistake is in no command of the table, but in a query or in the choice of a unit.
pub(super) fn guilt(mutant: &str) -> Option<Guilt> {
    Some(match mutant {
        "load_identity_keeps_the_bottom_row" => ops(&[Identity]),
        "load_identity_clears_every_unit" => ops(&[Identity]).on(Texture(1)),

        "load_stores_three_rows" | "load_is_row_major" | "unchanged_test_misses_an_element" => {
            ops(&[Load])
        }
        "load_of_doubles_multiplies" | "doubles_are_read_as_floats" => only(Entry::LoadMatrixd),
        "load_reads_fifteen_elements" => only(Entry::LoadMatrixf),
        "load_transpose_misses_one_swap" => ops(&[LoadTranspose]),

        "mult_is_slightly_off_in_the_bottom_row"
        | "mult_keeps_twelve_bits"
        | "mult_is_on_the_left"
        | "identity_test_misses_the_corner"
        | "es_identity_test_misses_a_shear"
        | "identity_test_has_a_tolerance"
        | "affine_test_of_the_operand_misses_an_element"
        | "top_that_looks_like_the_identity_is_replaced"
        | "repeated_mult_is_taken_as_redundant" => ops(&[Mult]),
        "color_stack_multiplies_on_the_left" => ops(&[Mult]).on(Color),
        "mult_of_doubles_is_row_major" => only(Entry::MultMatrixd),
        "one_arb_alias_forgets_to_transpose" => only(Entry::MultTransposeMatrixdARB),
        "everything_multiplies_on_the_left" => ops(&PRODUCTS),
        "arithmetic_has_eleven_bits" => ops(&[&PRODUCTS[..], &[Load, LoadTranspose]].concat()),

        "translate_leaves_the_corner"
        | "translate_clamps_at_two_to_the_24"
        | "translate_fills_the_bottom_row"
        | "affine_test_of_the_top_misses_an_element"
        | "zero_translation_test_misses_z" => ops(&[Translate]),
        "translated_is_a_stub" | "translated_is_slightly_off_in_y" => only(Entry::Translated),
        "fixed_offsets_are_read_as_unsigned" => only(Entry::Translatex),
        "one_program_matrix_translates_another" => only(Entry::Translatef).on(Program(5)),

        "scale_drops_the_sign_of_z"
        | "scale_leaves_the_bottom_row"
        | "uniform_scale_test_misses_z"
        | "zero_scale_is_skipped" => ops(&[Scale]),
        "scaled_multiplies_on_the_left" => only(Entry::Scaled),
        "fixed_factors_lose_their_fraction" => only(Entry::Scalex),
        "color_scale_hits_the_modelview" => only(Entry::Scaled).on(Color),
        "second_unit_scales_the_first" => ops(&[Scale]).on(Texture(1)),

        "angle_is_in_radians"
        | "rotation_is_left_handed"
        | "negative_z_axis_is_taken_as_positive"
        | "negative_x_axis_is_taken_as_positive"
        | "one_octant_turns_backwards"
        | "y_axis_path_forgets_to_test_z"
        | "axis_is_never_normalized"
        | "short_axes_are_not_normalized"
        | "nearly_unit_axes_are_not_normalized"
        | "angle_is_cut_to_whole_degrees"
        | "angle_is_clamped_to_one_turn"
        | "three_quarters_back_is_taken_as_forward"
        | "pi_is_3_14"
        | "one_element_is_slightly_off"
        | "half_turns_are_skipped" => ops(&[Rotate]),
        "rotated_alone_is_in_radians" => only(Entry::Rotated),
        "fixed_angle_is_not_scaled" => only(Entry::RotatexOES),
        "zero_axis_is_an_error" => ops(&[Rotate]).in_side(Side::Either).needs(Need::Errors),
        "zero_axis_panics" => ops(&[Rotate]).in_side(Side::Either),
        "last_unit_rotates_the_first" => ops(&[Rotate]).on(Texture(3)),

        "frustum_has_a_console_depth_range"
        | "frustum_shears_y_the_wrong_way"
        | "frustum_keeps_the_corner_one"
        | "frustum_depth_offset_is_slightly_off"
        | "frustum_is_row_major"
        | "symmetric_frustum_test_misses_y" => ops(&[Frustum]),
        "es_frustum_replaces_the_projection" => ops(&[Frustum]).on(Projection),
        "single_precision_frustum_swaps_two_planes" => only(Entry::FrustumfOES),
        "frustum_always_hits_the_projection" => of(|it| it.command() == Command::Matrix(Frustum)),

        "ortho_replaces"
        | "es_ortho_has_a_console_depth_range"
        | "ortho_depth_offset_has_the_wrong_sign"
        | "ortho_sorts_near_and_far"
        | "es_ortho_is_row_major"
        | "unit_cube_ortho_is_skipped"
        | "ortho_is_slightly_off" => ops(&[Ortho]),
        "fixed_ortho_overflows_its_span" => only(Entry::Orthox),
        "ortho_is_silent" => ops(&[Ortho]).in_error_code(),

        "push_does_not_copy" => ops(&[Push]),
        "projection_push_does_not_copy" => ops(&[Push]).on(Projection),
        "deep_push_copies_twelve_elements" => ops(&[Push]).needs(Need::Room(18)),
        "second_unit_pushes_the_first" => ops(&[Push]).on(Texture(1)),
        "one_unit_overflows_one_early" => {
            ops(&[Push]).on(Texture(2)).in_side(Side::Either).needs(Need::Room(5))
        }
        "projection_overflows_one_late" => overflow(Projection),
        "program_overflow_has_the_wrong_code" => overflow(Program(7)),
        "texture_overflow_is_silent" => overflow(Texture(3)),
        "modelview_is_as_shallow_as_in_es" => too_shallow(Modelview),
        "es_texture_stack_has_no_room_to_push" => too_shallow(Texture(0)),

        "buried_matrices_lose_two_bits" => ops(&[Pop]),
        "color_pop_keeps_the_top" => ops(&[Pop]).on(Color),
        "texture_underflow_is_silent" => ops(&[Pop]).on(Texture(1)).in_error_code(),
        "underflow_loads_the_identity" => ops(&[Pop]).in_side(Side::Errors),

        "client_unit_picks_the_stack" => {
            every_op().on(Texture(1)).needs(Need::Calls(Command::SelectClientUnit))
        }
        "unit_is_fixed_when_the_mode_is_set" => every_op().or(Entry::MatrixMode).on(Texture(1)),
        // Nothing tells the call that waited in a batch from the one that overtook it.
        "mode_overtakes_the_batch" => ops(&[Translate, Scale]).or(Entry::MatrixMode),
        "unit_overtakes_the_batch" => {
            ops(&[Translate, Scale]).or(Entry::ActiveTexture).on(Texture(1))
        }
        "push_overtakes_the_batch" => ops(&[Translate, Scale, Push, Pop]),
        "rotate_overtakes_the_batch" => ops(&[Translate, Scale, Rotate]),

        "transposed_texture_query_is_plain"
        | "doubles_of_the_texture_matrix_are_unit_0"
        | "transposed_projection_is_the_modelview"
        | "pop_leaves_the_old_answer_cached"
        | "last_error_wins"
        | "client_unit_is_the_active_unit_too" => return None,
        _ => panic!("no command is said to be at fault in {mutant}"),
    })
}

fn overflow(stack: Stack) -> Guilt {
    ops(&[Push]).on(stack).in_error_code().needs(Need::Capacity)
}

fn too_shallow(stack: Stack) -> Guilt {
    ops(&[Push]).on(stack).in_side(Side::Either).needs(Need::TooShallow)
}

impl Guilt {
    fn on(self, stack: Stack) -> Guilt {
        Guilt { stack, ..self }
    }

    fn or(mut self, culprit: Entry) -> Guilt {
        self.culprits.push(culprit);
        self
    }

    fn in_side(self, side: Side) -> Guilt {
        Guilt { side, ..self }
    }

    fn in_error_code(self) -> Guilt {
        self.in_side(Side::Errors).needs(Need::Errors)
    }

    fn needs(mut self, need: Need) -> Guilt {
        self.needs.push(need);
        self
    }

    /// Whether a limit, where the layer reports it, gives the mistake away before any push does.
    pub(super) fn is_in_a_limit(&self) -> bool {
        self.needs.iter().any(|need| matches!(need, Need::TooShallow))
    }

    /// Why no test could see the mistake in this layer. It never looks at a result.
    pub(super) fn why_hidden(&self, layer: &Layer) -> Option<&'static str> {
        let config = layer.config();
        let [version, extensions] = [VERSION, EXTENSIONS].map(|name| config.string(name).unwrap());
        let claims = Claims::parse(&version, &extensions).unwrap();
        let knows_limits = !layer.spoils(Part::LimitQueries);
        let least = self.stack.capacity().permitted(&claims).start().cast_unsigned();
        let (exists, capacity) = match self.stack {
            Modelview => (true, config.limits.modelview_depth),
            Projection => (true, config.limits.projection_depth),
            Texture(unit) => {
                let has_unit = layer.can(Command::SelectUnit) && (unit < 2 || knows_limits);
                (unit == 0 || has_unit, config.limits.texture_depth)
            }
            Color => (claims.offer(Feature::ColorMatrix), config.limits.color_depth),
            Program(_) => (claims.offer(Feature::ProgramMatrices), config.limits.program_depth),
        };
        let unmet = |need: &Need| match *need {
            Need::Errors => layer.spoils(Part::Errors).then_some("no error codes"),
            Need::Capacity => (!knows_limits).then_some("capacity unknown"),
            Need::Room(room) => {
                (room > if knows_limits { capacity } else { least }).then_some("stack too shallow")
            }
            Need::TooShallow => (capacity >= least).then_some("lawful in this API"),
            Need::Calls(command) => (!layer.can(command)).then_some("not exported"),
        };
        let is_in_code = self.needs.iter().any(|need| matches!(need, Need::Errors));
        if !self.culprits.iter().any(|&culprit| layer.has(culprit)) {
            Some("not exported")
        } else if !exists {
            Some("no such stack is known")
        } else if !layer.shows(if is_in_code { Modelview } else { self.stack }) {
            Some("nothing shows the stack")
        } else if self.side == Side::Errors && layer.aborts_on_errors() {
            Some("errors abort")
        } else {
            self.needs.iter().find_map(unmet)
        }
    }
}
