# All that works in eye or clip space, through draws.
include: [_entries.yaml, _primitives.yaml]
define:
  start: $gentle
  args: $op.mild
  change: $op.affine
  senders: {immediate: $immediate, array: $array}
  use_first: {for: {point: {first: "0.5, -0.35, -0.55"}}, steps: $view.use}
  use_again: {for: {point: {second: "-0.15, 0.4, -0.6"}}, steps: $view.use}
  use_last: {for: {point: {third: "0.3, 0.1, -0.4"}}, steps: $view.use}
  each_change:
    for: {stack: $modelview_only, form: $core, op: $form.ops}
    steps: [$aim, $form.way.put, $view.open, $form.way.push, $use_first, $change, $use_again, $form.way.pop, $use_last, $view.close]
  # Eye space is then far from clip space.
  wide_projection: [glMatrixMode(GL_PROJECTION), "glLoadMatrixf({0.7,0,0,0, 0,0.75,0,0, 0,0,-0.2,0, 0.1,0,0.3,1})", glMatrixMode(GL_MODELVIEW)]
  # Near the axis, the distance from the eye is the magnitude of z. The projection spreads such points out.
  narrow_projection: [glMatrixMode(GL_PROJECTION), "glScalef(20, 20, 0.2)", glMatrixMode(GL_MODELVIEW)]
  near_axis:
    - $view.open
    - for: {place: {left: "-0.025, 0.001, 0.75", middle: "0.026, 0, -1.35", right: "0.026, 0, 0.3"}}
      steps: ["glTranslatef($place)", {for: {point: {origin: "0, 0, 0"}}, steps: $view.use}]
    - [glPushMatrix(), "glScalef(1, 1, 3)", {for: {point: {above: "-0.026, 0.03, 0.25"}}, steps: $view.use}]
    - [glPopMatrix(), {for: {point: {below: "-0.026, -0.03, 0.1"}}, steps: $view.use}, $view.close]
  fogs:
    linear: ["glFogf(GL_FOG_MODE, GL_LINEAR)", "glFogf(GL_FOG_START, 0)", "glFogf(GL_FOG_END, 1)"]
    exp: ["glFogf(GL_FOG_DENSITY, 1.5)"]
    exp2: ["glFogf(GL_FOG_MODE, GL_EXP2)", "glFogf(GL_FOG_DENSITY, 1.5)"]
  generated: ["glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, $mode)", "glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, $mode)", glEnable(GL_TEXTURE_GEN_S), glEnable(GL_TEXTURE_GEN_T)]
  generation_modes: [GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_SPHERE_MAP, GL_REFLECTION_MAP, GL_NORMAL_MAP]
  planes_and_normal:
    - [glLoadMatrixf($gentle), "glTexGenfv(GL_S, GL_EYE_PLANE, {0.9, 0.4, -0.6, 0.1})", "glTexGenfv(GL_T, GL_EYE_PLANE, {-0.3, 1.1, 0.5, 0.2})"]
    - ["glNormal3f(0.48, -0.6, 0.64)", glEnable(GL_NORMALIZE)]
    - [glMatrixMode(GL_TEXTURE), "glLoadMatrixf({1.3,0.4,0,0, -0.5,1.1,0,0, 0,0,1,0, 0.15,0.3,0,1})", glMatrixMode(GL_MODELVIEW)]
  # No point is within three degrees of the edge of the narrow cone, where either answer is lawful.
  grid:
    for: {x: {a: -0.7, b: 0.03, c: 0.4}, y: {a: -0.6, b: 0.03}}
    steps: {for: {point: {own: "$x, $y, -0.3"}}, steps: $view.use}
  cones:
    cutoff: ["glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 20.5)"]
    exponent: ["glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 80)", "glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 6)"]
    attenuation: ["glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0.2)", "glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.3)", "glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.6)"]
  selecting: [$viewport, glSelectBuffer(256)]
  select_on: [glRenderMode(GL_SELECT), glInitNames(), glPushName(1)]
  select_off: glRenderMode(GL_RENDER)
cases:
  - name: generated
    about: Shows $mode coordinates, in a draw by the $view way, that miss a matrix or use one from before a command.
    rules: [apply.texture, apply.reflection, apply.eye-plane]
    for: {mode: $generation_modes, view: $senders}
    steps: [$view.prepare, $wide_projection, $texturing_on, $generated, $planes_and_normal, $each_change]

  - name: reflected
    about: Shows $mode coordinates of the raster position that ignore the normal, or are not worked out in eye space.
    rules: [apply.reflection, observe.raster-texture]
    for: {mode: [GL_SPHERE_MAP, GL_REFLECTION_MAP]}
    steps:
      - [$viewport, $wide_projection, $generated, $planes_and_normal]
      - for: {view: {coordinates: {open: [], use: [glRasterPos3f($point), glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS)], close: []}}}
        steps: $each_change

  - name: reflected_r
    about: Shows a reflection map whose r is wrong, in a draw.
    rules: [apply.reflection]
    steps:
      - for: {mode: [GL_REFLECTION_MAP], view: {immediate: $immediate}}
        steps:
          - [$viewport, $texturing_on, $generated, $planes_and_normal, "glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, $mode)", glEnable(GL_TEXTURE_GEN_R)]
          - [glMatrixMode(GL_TEXTURE), "glRotatef(90, 0, 1, 0)", $view.open, $grid, $view.close]

  - name: fog
    about: Shows $fog fog, in a draw by the $view way, that follows a signed z, or a z of object or clip space.
    rules: [apply.fog]
    for: {fog: $fogs, view: $senders}
    steps: [$view.prepare, $narrow_projection, $fog, glEnable(GL_FOG), $near_axis]

  - name: fog_changed
    about: Shows fog, in a draw by the $view way, that uses the modelview matrix from before a command.
    rules: [apply.fog]
    for: {view: $senders}
    steps:
      - [$view.prepare, glMatrixMode(GL_PROJECTION), "glScalef(1, 1, 0.05)", glEnable(GL_FOG)]
      - ["glFogf(GL_FOG_MODE, GL_LINEAR)", "glFogf(GL_FOG_START, 1)", "glFogf(GL_FOG_END, 9)"]
      - {for: {start: {deep: "{0.9,0.1,-2,0, -0.15,0.8,3,0, 0.2,-0.1,4,0, -0.3,0.25,-2.5,1.0}"}}, steps: $each_change}

  - name: fog_on_polygon
    about: Shows fog on a polygon that follows a later modelview matrix, or none.
    rules: [apply.fog, apply.primitive]
    for: {way: {immediate: $immediate_way.immediate, arrays: $array_ways.arrays}}
    steps:
      - [$viewport, glMatrixMode(GL_PROJECTION), "glScalef(1, 1, 0.05)", glMatrixMode(GL_MODELVIEW), glEnable(GL_FOG)]
      - ["glFogf(GL_FOG_MODE, GL_LINEAR)", "glFogf(GL_FOG_END, 10)", $clear]
      - for: {kind: {fan: $triangles.triangle_fan}}
        steps: [$way.lay, "glTranslatef(-0.5, 0, -2)", $way.send, "glTranslatef(1, 0, -4)", $way.send, glLoadIdentity(), $read]

  - name: point_size
    about: Shows a point, drawn by the $view way, whose size follows its z in object or clip space, or an earlier matrix.
    rules: [apply.point-size]
    for: {view: $senders}
    steps:
      - [$view.prepare, $narrow_projection, glPointSize(6), "glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {0.6, 0.5, 12})", $near_axis]

  - name: point_size_off_axis
    about: Shows a point whose size follows eye z alone, and not its distance from the eye.
    rules: [apply.point-size]
    steps:
      - [$arrays_on, glPointSize(8), "glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {1, 0, 24})", "glTranslatef(0.53, 0.47, 0)"]
      - {for: {point: {origin: "0, 0, 0"}}, steps: [$array.open, $array.use, $array.close]}

  - name: spot
    about: Shows a light's $cone, in a draw by the $view way, that is not worked out in eye space.
    rules: [apply.spot, apply.light]
    for: {cone: $cones, view: $senders}
    steps:
      - [$view.prepare, $wide_projection, glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), $cone]
      - ["glTranslatef(0.3, -0.1, 0.5)", "glRotatef(25, 0.2, 1, 0)", "glScalef(1, 1, 1.5)"]
      - ["glLightfv(GL_LIGHT0, GL_POSITION, {0, 0, 0.3, 1})", "glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, {0.1, 0.15, -1})"]
      - [glLoadIdentity(), $view.open, $grid, $view.close]
      - [glLoadMatrixf($gentle), $view.open, $grid, $view.close]

  - name: clip_plane
    about: Shows a plane, in a draw by the $view way, that clips by a modelview matrix from before a command.
    rules: [apply.clip-plane]
    for: {view: $senders}
    steps:
      - [$view.prepare, $wide_projection, "glClipPlane(GL_CLIP_PLANE0, {1, -0.6, 0.1, 0.27})", glEnable(GL_CLIP_PLANE0)]
      - $each_change

  - name: selection
    about: Shows selection using the $stack matrix from before a command, or giving depths of another space.
    rules: [observe.selection]
    for: {stack: $vertex_stacks}
    steps:
      - $selecting
      - for: {form: $core, op: $form.ops, kind: {fan: $triangles.triangle_fan}}
        steps:
          - [$aim, $form.way.put, $select_on, glPushMatrix(), $immediate_way.immediate.send, glLoadName(2), $op.call]
          - [$immediate_way.immediate.send, glPopMatrix(), glPushName(3), $immediate_way.immediate.send, glPopName(), $select_off]

  - name: selection_misses
    about: Shows selection of $family, sent by the $way way, that hits what a matrix has moved out of view, or misses what it has moved in.
    rules: [observe.selection, apply.primitive]
    for: {way: {immediate: $immediate_way.immediate, arrays: $array_ways.arrays}, family: $kinds}
    steps:
      - [$selecting, glMatrixMode(GL_PROJECTION), "glDepthRange(0.1, 0.8)"]
      - for: {kind: $family}
        steps:
          - [$way.lay, $select_on, "glTranslatef(2, 0, 0)", $way.send, glLoadName(2), "glTranslatef(-1, 0, 0)", "glRotatef(40, 0, 1, 0)"]
          - [$way.send, glLoadName(3), "glLoadMatrixf({2,0,3,0, 0,2,1,0, 0,0,1,0, 0,0,-0.4,1})", $way.send]
          - [glLoadName(4), "glTranslatef(0, 0, 5)", $way.send, glLoadIdentity(), $select_off]

  - name: selection_of_points
    about: Shows selection of points and raster positions that goes by other matrices than drawing does.
    rules: [observe.selection]
    steps:
      - [$selecting, $wide_projection, glLoadMatrixf($gentle), $select_on]
      - for: {point: {inside: "0.3, 0.1, -0.4", outside: "2.5, 0, 0", deep: "0, 0.2, 2"}}
        steps: [$vertex, glPushName(2), glRasterPos3f($point), glLoadName(3)]
      - $select_off
