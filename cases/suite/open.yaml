# Points that the specification leaves open. The result is recorded, and only a crash, a hang or
# damage to other state fails.
include: [_entries.yaml]
define:
  stack: $basic_stacks.modelview
  nonfinite: {nan: NAN, infinity: INFINITY, minus_infinity: -INFINITY}
  spoiled:
    load: glLoadMatrix$type({1,0,0,0, 0,$value,0,0, 0,0,1,0, $value,0,0,1})
    mult: glMultMatrix$type({1,0,0,0, 0,$value,0,0, 0,0,1,0, $value,0,0,1})
    angle: glRotate$type($value, 1, 2, 3)
    axis: glRotate$type(30, 1, $value, 3)
    translate: glTranslate$type(1, $value, 3)
    scale: glScale$type(1, 2, $value)
  singular: "{1,2,3,0, 2,4,6,0, 0,0,1,0, 0,0,0,1}"
cases:
  - name: zero_axis
    about: Records what Rotate ($form) makes of a zero axis, and shows an error raised for it.
    rules: [rotate.zero-axis, fp.divzero]
    for: {form: $transform_forms}
    steps:
      - $aim
      - for: {args: {turn: "30.0, 0, 0, 0", none: "0, 0, 0, 0"}}
        steps: [$form.way.put, $form.rotate]

  - name: extreme_axis
    about: Records what a $axis axis does to glRotate$type, and shows a crash on it.
    rules: [rotate.accuracy]
    for:
      type: [f, d]
      axis: {short: "3e-5, 4e-5, 0", underflowing: "3e-25, 0, 4e-25", long: "3e9, 4e9, 0", overflowing: "0, 3e25, 4e25"}
    steps: [glLoadMatrix$type($dense), "glRotate$type(90, $axis)"]

  - name: huge_angle
    about: Records how glRotate$type reduces huge angles, and shows a loop that subtracts turns for ever.
    rules: [rotate.accuracy]
    for: {type: [f, d]}
    steps:
      - for: {angle: [36030, -1e6, 4e9, 1e30]}
        steps: [glLoadMatrix$type($dense), "glRotate$type($angle, 1, 2, 3)"]

  - name: nonfinite
    about: Shows $value in a command of type $type stopping GL, or outlasting a pop or a load.
    rules: [fp.nonfinite, inv.buried]
    for: {value: $nonfinite, type: [f, d]}
    steps:
      - glLoadMatrix$type($dense)
      - for: {call: $spoiled}
        steps: [glPushMatrix(), $call, glPopMatrix(), $call, glLoadIdentity(), glLoadMatrix$type($dense)]

  - name: nonfinite_plane
    about: Shows $call with a plane of $value stopping GL.
    rules: [fp.nonfinite]
    for: {call: [glFrustum, glOrtho], value: $nonfinite}
    steps:
      - $call($value, 1, -1, 1, 1, 2)
      - glLoadIdentity()
      - $call(-1, 1, -1, 1, 1, $value)

  - name: nonfinite_query
    about: Shows a $getter query that traps on NaN or infinity.
    rules: [fp.nonfinite]
    for: {getter: $getters}
    steps:
      - glLoadMatrixf({NAN,0,0,0, 0,INFINITY,0,0, 0,0,-INFINITY,0, 0,0,0,1})
      - $getter.get(GL_MODELVIEW_MATRIX)

  - name: nonfinite_mantissa
    about: Records whether glQueryMatrixxOES flags NaN and infinity, and shows it trapping on them.
    rules: [fp.nonfinite, get.query-matrix]
    steps:
      - glLoadMatrixf({NAN,0,0,0, 0,INFINITY,0,0, 0,0,-INFINITY,0, 0,0,0,1})
      - glQueryMatrixxOES()

  - name: nonfinite_vertex
    about: Shows a vertex stopping GL when the matrix holds NaN, or gives it a w of zero.
    rules: [fp.nonfinite, fp.divzero]
    steps:
      - for: {spoil: {nan: "glScalef(NAN, 1, 1)", zero_w: glLoadMatrixf($zeros)}}
        steps: [$spoil, "glRasterPos3f(0.5, 0.5, 0.5)", glGetIntegerv(GL_CURRENT_RASTER_POSITION_VALID)]

  - name: denormal
    about: Shows denormals or a negative zero being refused by commands of type $type.
    rules: [fp.inputs, fp.storage]
    for: {type: [f, d]}
    steps:
      - glLoadMatrix$type({1,1e-40,-0.0,0, -1e-44,1,0,0, 0,0,1,1e-310, 0,-0.0,1e-39,1})
      - glLoadMatrix$type($dense)
      - glTranslate$type(1e-40, -0.0, 2)
      - glScale$type(1e-40, -0.0, 2)
      - glLoadMatrix$type($dense)
      - glRotate$type(1e-40, 1, -0.0, 1e-40)

  - name: beyond_range
    about: Records what becomes of values past 2^32, and shows an overflow that stops GL.
    rules: [fp.range]
    steps:
      - glScalef(1e20, 1e30, -3e38)
      - glScalef(1e20, 1e30, 3e38)
      - glLoadIdentity()

  - name: beyond_float
    about: Shows a trap when a double does not fit a float.
    rules: [fp.range, fp.storage]
    steps: ["glTranslated(1e39, -1e300, 1)", glLoadIdentity()]

  - name: near_equal
    about: Records whether $call takes planes that are $planes only as doubles, and shows a trap on them.
    rules: [proj.near-equal, fp.divzero]
    for:
      call: [glFrustum, glOrtho]
      planes:
        apart: 1, 1.000000001, -1, 1, 1, 2
        deep: -1, 1, -1, 1, 1, 1.000000001
        positive: -1, 1, -1, 1, 1e-60, 2
    needs: [desktop]
    steps: [$call($planes)]

  - name: fixed_overflow
    about: Shows an overflow of 16.16 in the $form commands stopping GL.
    rules: [fixed.overflow, oes.fixed-precision]
    for: {form: $fixed_forms}
    steps:
      - for: {args: {large: "30000.0, -30000.0, 30000.0"}}
        steps: [$form.scale, $form.translate]
      - glLoadIdentity()

  - name: singular
    about: Shows a $use stopping GL when the modelview matrix has no inverse.
    rules: [apply.singular, fp.divzero]
    for:
      use:
        clip_plane: ["glClipPlane(GL_CLIP_PLANE0, {1,2,3,4})", glGetClipPlane(GL_CLIP_PLANE0)]
        eye_plane: ["glTexGenfv(GL_S, GL_EYE_PLANE, {1,2,3,4})", "glGetTexGenfv(GL_S, GL_EYE_PLANE)"]
        normal:
          - glEnable(GL_LIGHTING)
          - glEnable(GL_LIGHT0)
          - glEnable(GL_NORMALIZE)
          - glRasterPos3f(0, 0, 0)
          - glGetFloatv(GL_CURRENT_RASTER_COLOR)
    steps: ["glScalef(1, 0, 1)", $use, glLoadMatrixf($singular), $use]

  - name: mode_without_stack
    about: Records whether TEXTURE mode can be entered by $way while the active unit has no stack.
    rules: [tex.beyond-mode]
    for: {way: {matrix_mode: glMatrixMode(GL_TEXTURE), pop_attrib: glPopAttrib()}}
    needs: [SELECTABLE_UNITS > COORDINATE_SETS]
    steps:
      - glMatrixMode(GL_TEXTURE)
      - glPushAttrib(GL_TRANSFORM_BIT)
      - glActiveTexture(GL_TEXTURE0 + COORDINATE_SETS)
      - $way

  - name: current_texture
    about: Records whether the current-matrix queries work in TEXTURE mode, and shows a wrong unit where they do.
    rules: [program.current-texture, program.current]
    steps:
      - $unit_stacks.last_unit.select
      - glPushMatrix()
      - glLoadMatrixf($dense)
      - glGetFloatv(GL_CURRENT_MATRIX_ARB)
      - glGetIntegerv(GL_CURRENT_MATRIX_STACK_DEPTH_ARB)

  - name: client_state_in_begin
    about: Shows a crash on a client-state command between Begin and End.
    rules: [begin.client]
    steps: [glBegin(GL_POINTS), glClientActiveTexture($last_unit), glEnd()]

  - name: endless_list
    about: Shows a list that calls itself overflowing the driver's own stack, with no limit on nesting.
    rules: [list.nesting]
    steps: ["glNewList(1, GL_COMPILE)", "glTranslatef(1, 0, 0)", glCallList(1), glEndList(), glCallList(1)]

  - name: integer_ties
    about: Shows a half that glGetIntegerv rounds to neither of its neighbours.
    rules: [get.integer]
    steps:
      - glLoadMatrixf({0.5,-0.5,1.5,-1.5, 2.5,-2.5,3.5,-3.5, 0,0,1,0, 0,0,0,1})
      - glGetIntegerv(GL_MODELVIEW_MATRIX)

  - name: bits_as_floats
    about: Records what glGetFloatv makes of a FLOAT_AS_INT_BITS name, and shows a crash on it.
    rules: [get.bits]
    steps: [glGetFloatv(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES)]
