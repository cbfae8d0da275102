# Use a matrix, change it, use it again: what shows a stale copy that queries never see.
include: [_entries.yaml, _views.yaml]
define:
  start: $gentle
  args: $op.mild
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

  use_first: {for: {point: {first: "0.5, -0.35, -0.55"}}, steps: $view.use}
  use_again: {for: {point: {second: "-0.15, 0.4, -0.6"}}, steps: $view.use}
  use_last: {for: {point: {third: "0.3, 0.1, -0.4"}}, steps: $view.use}
  change: $op.call
  short_round: [$aim, $form.way.put, $view.open, $use_first, $change, $use_again, $view.close]
  # The change is made above a push, so that the pop is tried after each command too.
  round:
    - [$aim, $form.way.put, $view.open]
    - [$form.way.push, $use_first, $change, $use_again, $form.way.pop, $use_last]
    - $view.close
  both_stacks:
    for: {stack: $vertex_stacks}
    steps: [{for: {form: $family, op: $form.ops}, steps: $round}, $stack.select, glLoadIdentity()]
  compile: ["glNewList(1, GL_COMPILE)", $op.call, glEndList()]
  listed_changes:
    called: {before: $compile, change: glCallList(1)}
    compiled_and_run: {before: [], change: ["glNewList(1, GL_COMPILE_AND_EXECUTE)", $op.call, glEndList()]}
cases:
  - name: raster
    about: Shows the raster position using the $stack matrix from before a $form command, or from before a pop.
    rules: [apply.vertex, observe.raster]
    for: {form: $desktop_changing_forms, stack: $vertex_stacks}
    steps:
      - $viewport
      - {for: {op: $form.ops, view: {position: $raster}}, steps: $round}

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
    about: Shows feedback using a matrix from before one of the $family commands, or giving a waiting vertex a later one.
    rules: [apply.vertex, observe.feedback]
    for: {family: $desktop_families, view: {points: $feedback}}
    steps: [$feedback_on, $both_stacks]

  - name: feedback_texture
    about: Shows feedback using the texture matrix from before one of the $family commands.
    rules: [apply.texture, observe.feedback]
    for: {family: $desktop_families, view: {points: $feedback}}
    steps:
      - $feedback_on
      - $texturing_on
      - glTexCoord4f($coordinates)
      - {for: {form: $family, op: $form.ops, stack: {texture: $first_unit}}, steps: $short_round}

  - name: drawn
    about: Shows a draw from an array using a matrix from before one of the $family commands, or from before a pop.
    rules: [apply.vertex, observe.pixels]
    for: {family: $families, view: {array: $array}}
    steps: [$arrays_on, $both_stacks]

  - name: drawn_at_once
    about: Shows a draw from an array, straight after one of the $family commands, that does not wait for it.
    rules: [apply.vertex, observe.pixels]
    for: {family: $families}
    steps:
      - $arrays_on
      - glVertexPointer(4, GL_FLOAT, 0, {-0.15, 0.4, -0.6, 1})
      - for: {form: $family, op: $form.ops, stack: $modelview_only}
        steps: [$aim, $form.way.put, $array.open, $change, "glDrawArrays(GL_POINTS, 0, 1)", $array.close]

  - name: drawn_immediately
    about: Shows one of the $family commands changing a matrix without first drawing the vertices that wait.
    rules: [apply.vertex, observe.pixels]
    for: {family: $desktop_families, view: {points: $immediate}}
    steps: [$viewport, $both_stacks]

  - name: lit
    about: Shows a lit draw using the normal matrix from before one of the $family commands, or from before a pop.
    rules: [apply.normal, observe.pixels]
    for: {family: $families, view: {array: $array}}
    steps:
      - $arrays_on
      - $lighting_on
      - {for: {form: $family, op: $form.ops, stack: $modelview_only, change: {affine: $op.affine}}, steps: $round}

  - name: lit_raster
    about: Shows the raster color using the normal matrix from before one of the $family commands, or from before a pop.
    rules: [apply.normal, observe.normal]
    for: {family: $desktop_families, view: {color: $raster_color}}
    steps:
      - $lighting_on
      - {for: {form: $family, op: $form.ops, stack: $modelview_only, change: {affine: $op.affine}}, steps: $round}

  - name: textured
    about: Shows a texture lookup using the matrix from before one of the $family commands.
    rules: [apply.texture, observe.pixels]
    for: {family: $families, view: {array: $array}}
    steps:
      - $arrays_on
      - $texturing_on
      - glMultiTexCoord4f(GL_TEXTURE0, $coordinates)
      - {for: {form: $family, op: $form.ops, stack: {texture: $first_unit}}, steps: $short_round}

  - name: textured_after_pop
    about: Shows a texture lookup using the matrix from before a pop ($form), or none at all.
    rules: [apply.texture, observe.pixels, stack.pop]
    for: {form: {f: $core.f, named_f: $named.named_f}, view: {array: $array}}
    steps:
      - $arrays_on
      - $texturing_on
      - glMultiTexCoord4f(GL_TEXTURE0, $coordinates)
      - {for: {op: $load_op, stack: {texture: $first_unit}}, steps: $round}

  - name: listed
    about: Shows a $view using a matrix from before a command in a list ($manner).
    rules: [apply.vertex, list.late-state]
    for: {manner: $listed_changes, view: {raster_position: $raster, draw: $immediate}}
    steps:
      - $viewport
      - for: {stack: $vertex_stacks}
        steps:
          - for: {form: $core, op: $form.ops, change: {listed: $manner.change}}
            steps: [$manner.before, $round]
          - glLoadIdentity()

  - name: listed_texture
    about: Shows raster texture coordinates using the matrix from before a command in a list ($manner).
    rules: [apply.texture, list.late-state]
    for: {manner: $listed_changes, view: {coordinates: $raster_texture}}
    steps:
      - glTexCoord4f($coordinates)
      - for: {stack: {texture: $first_unit}, form: $core, op: $form.ops, change: {listed: $manner.change}}
        steps: [$manner.before, $round]

  - name: listed_pop
    about: Shows a $view using a matrix from before a pop in a list.
    rules: [apply.vertex, list.late-state, stack.pop]
    for: {view: {raster_position: $raster, draw: $immediate}}
    steps:
      - $viewport
      - for: {stack: $vertex_stacks, form: [$movers], op: {pop: $moves.pop}}
        steps:
          - [$aim, $compile, glLoadMatrixf($gentle), glPushMatrix(), glLoadMatrixf($warped)]
          - [$view.open, $use_first, glCallList(1), $use_again, $view.close, glLoadIdentity()]

  - name: after_mode_change
    about: Shows a $view that refreshes only the matrix of the mode in force, though both changed.
    rules: [apply.vertex, mode.select]
    for:
      view: {raster_position: $raster, draw: $array}
    steps:
      - $view.prepare
      - for: {stack: $vertex_stacks}
        steps:
          - [$view.open, $use_first, $stack.select, glLoadMatrixf($gentle), glMatrixMode(GL_TEXTURE), $use_again]
          - [$stack.select, glPushMatrix(), glLoadIdentity(), $use_first, glPopMatrix(), $stack.avoid, $use_last, $view.close]

  - name: idle_level
    about: Shows a $view keeping a popped matrix when an inner push and pop changed nothing.
    rules: [apply.vertex, stack.pop]
    for: {view: {raster_position: $raster, draw: $array}}
    steps:
      - [$view.prepare, $view.open, glPushMatrix(), glLoadMatrixf($gentle), $use_first]
      - [glPushMatrix(), $use_last, glPopMatrix(), glPopMatrix(), $use_again, $view.close]

  - name: drawn_while_recorded
    about: Shows a point that is compiled and run being held back until its list is closed.
    rules: [list.compile-execute, observe.pixels]
    steps:
      - $viewport
      - glTranslatef(0.3, -0.45, 0)
      - glClear(GL_COLOR_BUFFER_BIT)
      - glNewList(1, GL_COMPILE_AND_EXECUTE)
      - for: {point: {off_center: "0.1, 0.2, 0"}}
        steps: $vertex
      - $read
