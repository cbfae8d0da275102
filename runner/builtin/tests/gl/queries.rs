//! The types of queries, and the enums that each configuration accepts.

use orthodox_builtin::enums::*;
use orthodox_builtin::{Config, Extensions, Gl, Params};
use rstest::rstest;

use crate::{COUNTING, desktop, get, written};

const PLAIN: Config =
    Config { version: (1, 1), extensions: Extensions::empty(), ..Config::DESKTOP };

fn holding(first_column: [f32; 4]) -> Gl {
    let mut gl = Gl::new(Config::GLES1);
    gl.matrix().load(std::array::from_fn(|i| first_column[i % 4]));
    gl
}

#[test]
fn elements_convert_to_each_type() {
    let mut gl = holding([0., 1.75, -0.25, -1e20]);
    let (mut booleans, mut integers, mut doubles) = ([9; 4], [9; 4], [9.; 4]);
    gl.get(MODELVIEW_MATRIX, Params::Boolean(&mut booleans));
    assert_eq!(booleans, [0, 1, 1, 1]);
    gl.get(MODELVIEW_MATRIX, Params::Double(&mut doubles));
    assert_eq!(doubles, [0., 1.75, -0.25, (-1e20_f32).into()]);
    gl.get(MODELVIEW_MATRIX, Params::Integer(&mut integers));
    assert_eq!(integers, [0, 2, 0, i32::MIN]);
    gl.get(MODELVIEW_MATRIX, Params::Fixed(&mut integers));
    assert_eq!(integers, [0, 0x1_C000, -0x4000, i32::MIN]);
    gl.get(MODELVIEW_MATRIX_FLOAT_AS_INT_BITS, Params::Integer(&mut integers));
    assert_eq!(integers[..2], [0, 0x3FE0_0000]);
}

#[rstest]
#[case(MATRIX_MODE, 0x1700)]
#[case(MODELVIEW_STACK_DEPTH, 0x1_0000)]
fn fixed_queries_scale_counts_but_not_enums(#[case] name: u32, #[case] expected: i32) {
    let mut cells = [9; 2];
    Gl::new(Config::GLES1).get(name, Params::Fixed(&mut cells));
    assert_eq!(cells, [expected, 9]);
}

#[test]
fn white_is_the_largest_integer() {
    let mut cells = [0; 4];
    desktop().get(CURRENT_RASTER_COLOR, Params::Integer(&mut cells));
    assert_eq!(cells, [i32::MAX; 4]);
}

#[test]
fn query_matrix_is_exact_and_flags_what_is_not_finite() {
    let column = [0.1, -3e30, 0., f32::NAN];
    let (mut mantissas, mut exponents) = ([9; 16], [9; 16]);
    assert_eq!(holding(column).query_matrix(&mut mantissas, &mut exponents), 0x8888);
    for i in 0..3 {
        assert_eq!(f64::from(mantissas[i]) * 2_f64.powi(exponents[i] - 16), column[i].into());
    }
}

#[test]
fn indexed_queries_reach_program_matrices() {
    let mut gl = desktop();
    gl.matrix_ext(MATRIX0 + 7).load_transpose(COUNTING);
    gl.matrix_ext(MATRIX0 + 7).push();
    let mut ask = |name, index| written(|params| gl.get_indexed(name, index, params));
    assert_eq!(ask(TRANSPOSE_PROGRAM_MATRIX, 7), COUNTING);
    assert_eq!(ask(PROGRAM_MATRIX_STACK_DEPTH, 7), [2.]);
    assert_eq!((ask(PROGRAM_MATRIX, 8), gl.get_error()), (vec![], INVALID_VALUE));
}

#[rstest]
#[case(COLOR_MATRIX, [true, false, false])]
#[case(CURRENT_MATRIX, [true, false, false])]
#[case(TRANSPOSE_MODELVIEW_MATRIX, [true, false, false])]
#[case(MAX_TEXTURE_COORDS, [true, false, false])]
#[case(ACTIVE_TEXTURE, [true, false, true])]
#[case(RESCALE_NORMAL, [true, false, true])]
#[case(CURRENT_RASTER_POSITION, [true, true, false])]
#[case(TEXTURE_GEN_S, [true, true, false])]
#[case(MAX_LIST_NESTING, [true, true, false])]
#[case(TEXTURE_MATRIX_FLOAT_AS_INT_BITS, [false, false, true])]
#[case(PROGRAM_MATRIX, [false, false, false])]
fn queries_follow_the_configuration(#[case] name: u32, #[case] answered: [bool; 3]) {
    for (config, answered) in [Config::DESKTOP, PLAIN, Config::GLES1].into_iter().zip(answered) {
        let mut gl = Gl::new(config);
        assert_eq!(!get(&mut gl, name).is_empty(), answered, "{config:?}");
        assert_eq!(gl.get_error(), if answered { NO_ERROR } else { INVALID_ENUM }, "{config:?}");
    }
}

#[rstest]
fn modes_and_units_follow_the_configuration(
    #[values(PLAIN, Config::GLES1, Config { version: (1, 3), ..PLAIN })] config: Config,
) {
    let mut gl = Gl::new(config);
    for mode in [COLOR, MATRIX0] {
        gl.matrix_mode(mode);
        assert_eq!(gl.get_error(), INVALID_ENUM);
    }
    gl.active_texture(TEXTURE0 + 4);
    assert_eq!(gl.get_error(), INVALID_ENUM);
}

#[test]
fn strings_are_spelled_as_in_the_registry() {
    let extensions = Extensions::ARB_IMAGING | Extensions::OES_FIXED_POINT;
    let listed = Config { extensions, ..PLAIN }.string(EXTENSIONS);
    assert_eq!(listed.unwrap(), "GL_ARB_imaging GL_OES_fixed_point");
    assert_eq!(Config::GLES1.string(VERSION).unwrap(), "OpenGL ES-CM 1.1");
}
