# Use a matrix, change it, use it again: what shows a stale copy that queries never see.
include: [_entries.yaml]
define:
  start: "{0.9,0.1,-0.3,0, -0.15,0.8,0.4,0, 0.2,-0.1,0.85,0, -0.3,0.25,-0.1,1.0}"
  args: $op.mild
  changing_forms: [$core, $doubles, $transposes, $named, $oes_singles, $oes_fixeds, $oes_transposes, $es]
  desktop_changing_forms: [$core, $doubles, $transposes, $named, $oes_singles, $oes_fixeds, $oes_transposes]
  # Drawing may cost a shader compilation for each context, so one case draws with many forms.
  desktop_families:
    core: $core
    doubles: $doubles
    transposes: $transposes
    named: $named
    oes_singles: $oes_singles
    oes_fixeds: $oes_fixeds
    oes_transposes: $oes_transposes
  families: [$desktop_families, {es: $es}]
  vertex_stacks: {modelview: $basic_stacks.modelview, projection: $basic_stacks.projection}
  # Unit 0 stays active, since the raster position and the texture belong to the active unit.
  first_unit: {select: glMatrixMode(GL_TEXTURE), name: GL_TEXTURE0, avoid: glMatrixMode(GL_MODELVIEW)}
  points: {before: "0.5, -0.35, -0.55", after: "-0.15, 0.4, -0.6", popped: "0.3, 0.1, -0.4"}
  viewport: glViewport(0, 0, 32, 32)
  read: glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)

  # The change is made above a push, so that the pop is tried after each command too.
  change: $op.call
  round:
    - $aim
    - $form.way.put
    - $view.open
    - $form.way.push
    - {for: {point: {before: $points.before}}, steps: $view.use}
    - $change
    - {for: {point: {after: $points.after}}, steps: $view.use}
    - $form.way.pop
    - {for: {point: {popped: $points.popped}}, steps: $view.use}
    - $view.close
  list_ops: {rotate: $transforms.rotate, load: $load_op.load}

  raster: {open: [], use: [glRasterPos3f($point), glGetFloatv(GL_CURRENT_RASTER_POSITION)], close: []}
  raster_texture: {open: [], use: ["glRasterPos3f(0, 0, 0)", glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS)], close: []}
  plane: {open: [], use: ["glClipPlane(GL_CLIP_PLANE0, {$point, 0.8})", glGetClipPlane(GL_CLIP_PLANE0)], close: []}
  light: {open: [], use: ["glLightfv(GL_LIGHT0, GL_POSITION, {$point, 1})", "glGetLightfv(GL_LIGHT0, GL_POSITION)"], close: []}
  vertex: [glBegin(GL_POINTS), glVertex3f($point), glEnd()]
  feedback: {open: glRenderMode(GL_FEEDBACK), use: $vertex, close: glRenderMode(GL_RENDER)}
  immediate: {open: glClear(GL_COLOR_BUFFER_BIT), use: $vertex, close: $read}
  array:
    open: glClear(GL_COLOR_BUFFER_BIT)
    use: ["glVertexPointer(4, GL_FLOAT, 0, {$point, 1})", "glDrawArrays(GL_POINTS, 0, 1)"]
    close: $read
  arrays_on: [$viewport, glEnableClientState(GL_VERTEX_ARRAY)]
  lighting_on: [glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), "glNormal3f(0.36, 0.48, 0.5)"]
  texturing_on:
    - >-
      glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 4, 4, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
      {60,160,255,110, 210,85,135,235, 110,255,60,185, 235,135,185,85})
    - glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    - glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
    - glEnable(GL_TEXTURE_2D)
  coordinates: 0.8, -0.45, -0.7, 1
cases:
  - name: raster
    about: Shows the raster position using the $stack matrix from before $op ($form), or from before a pop.
    rules: [apply.vertex, observe.raster]
    for: {form: $desktop_changing_forms, op: $form.ops, stack: $vertex_stacks, view: {position: $raster}}
    steps: [$viewport, $round]

  - name: raster_texture
    about: Shows raster texture coordinates using the matrix from before a $form command, or from before a pop.
    rules: [apply.texture, observe.raster-texture]
    for: {form: $desktop_changing_forms}
    steps:
      - glTexCoord4f($coordinates)
      - for: {op: $form.ops, stack: {texture: $first_unit}, view: {coordinates: $raster_texture}}
        steps: $round

  - name: raster_last_unit
    about: Shows the last unit's raster coordinates using the matrix from before a $form command, or another unit's.
    rules: [apply.texture, observe.raster-texture, tex.per-unit]
    for: {form: [$core, $named]}
    steps:
      - glMultiTexCoord4f($last_unit, $coordinates)
      - glActiveTexture($last_unit)
      - for: {op: $form.ops, stack: {last: $unit_stacks.last_unit}, view: {coordinates: $raster_texture}}
        steps: $round

  - name: state
    about: Shows a $view being stored through the modelview matrix, or its inverse, from before a $form command.
    rules: [apply.clip-plane, apply.light, observe.state]
    for: {form: $changing_forms, view: {plane: $plane, light: $light}}
    steps:
      - {for: {op: $form.ops, stack: $modelview_only}, steps: $round}

  - name: feedback
    about: Shows feedback using a matrix from before one of the $family commands, or applying a later one to a waiting vertex.
    rules: [apply.vertex, apply.texture, observe.feedback]
    for: {family: $desktop_families}
    steps:
      - $viewport
      - glFeedbackBuffer(64, GL_4D_COLOR_TEXTURE)
      - glTexCoord4f($coordinates)
      - for: {stack: [$vertex_stacks, {texture: $first_unit}], view: {points: $feedback}}
        steps: [{for: {form: $family, op: $form.ops}, steps: $round}, $stack.select, glLoadIdentity()]

  - name: drawn
    about: Shows a draw from an array using a matrix from before one of the $family commands, or from before a pop.
    rules: [apply.vertex, observe.pixels]
    for: {family: $families}
    steps:
      - $arrays_on
      - for: {stack: $vertex_stacks, view: {points: $array}}
        steps: [{for: {form: $family, op: $form.ops}, steps: $round}, $stack.select, glLoadIdentity()]

  - name: drawn_immediately
    about: Shows one of the $family commands changing a matrix without first drawing the vertices that wait.
    rules: [apply.vertex, observe.pixels]
    for: {family: $desktop_families}
    steps:
      - $viewport
      - for: {stack: $vertex_stacks, view: {points: $immediate}}
        steps: [{for: {form: $family, op: $form.ops}, steps: $round}, $stack.select, glLoadIdentity()]

  - name: lit
    about: Shows a lit draw using the normal matrix from before one of the $family commands, or from before a pop.
    rules: [apply.normal, observe.pixels]
    for: {family: $families}
    steps:
      - $arrays_on
      - $lighting_on
      - for: {form: $family, op: $form.ops, stack: $modelview_only, view: {points: $array}, change: {affine: $op.affine}}
        steps: $round

  - name: textured
    about: Shows a texture lookup using the matrix from before one of the $family commands, or from before a pop.
    rules: [apply.texture, observe.pixels]
    for: {family: $families}
    steps:
      - $arrays_on
      - $texturing_on
      - glMultiTexCoord4f(GL_TEXTURE0, $coordinates)
      - for: {form: $family, op: $form.ops, stack: {texture: $first_unit}, view: {points: $array}}
        steps: $round
