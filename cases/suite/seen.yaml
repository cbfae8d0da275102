# Cases that tell the most where a matrix can be seen only by what it does to vertices. A wrong matrix
# then ends a case, so each command has starts that need no other, or only a few others.
include: [_entries.yaml]
define:
  stack: $basic_stacks.modelview
  vertex_stacks: {modelview: $basic_stacks.modelview, projection: $basic_stacks.projection}
  starts:
    scaled: ["glScalef(0.8, 1.3, -0.6)"]
    moved: ["glTranslatef(0.4, -0.3, 0.2)", "glRotatef(50, 0, 0, 1)"]
    loaded: ["glLoadMatrixf({0.7,-0.2,0.15,0.1, 0.3,0.9,-0.25,-0.15, -0.1,0.35,0.6,0.2, 0.12,-0.18,0.05,1.2})"]
  # Eye-space points to look closely at. Each leans on other elements of a matrix.
  foci:
    x: -1.0, -0.125, 0.125
    y: 0.125, -1.0, -0.125
    z: -0.125, 0.125, -1.0
    back_x: 1.0, 0.125, 0.125
    back_y: -0.125, 1.0, 0.125
    back_z: 0.125, -0.125, 1.0
  # The projection magnifies the surroundings of one point, so that a small error moves it by pixels.
  magnify:
    - glLoadIdentity()
    - glMatrixMode(GL_PROJECTION)
    - glLoadIdentity()
    - glScalef($power, $power, $power)
    - glTranslatef($focus)
    - glMatrixMode(GL_MODELVIEW)
cases:
  - name: command
    about: Shows $op with a wrong formula on the identity, or a wrong order on a $from $stack matrix.
    rules: [$op.rules]
    for: {form: $core, op: $form.ops, stack: $vertex_stacks, from: $starts}
    steps: [$stack.select, $op.call, glLoadIdentity(), $from, $op.call]

  - name: push
    about: Shows a pop that does not bring back a $from $stack matrix.
    rules: [stack.push, stack.pop]
    for: {stack: $vertex_stacks, from: $starts}
    steps: [$stack.select, $from, glPushMatrix(), $from, glPopMatrix()]

  - name: deep
    about: Shows a push or a pop that goes wrong only high on the modelview stack.
    rules: [stack.push, stack.pop, stack.capacity]
    steps:
      - {repeat: GL_MAX_MODELVIEW_STACK_DEPTH - 1, steps: ["glTranslatef(0.4, -0.3, 0.2)", glPushMatrix()]}
      - {repeat: GL_MAX_MODELVIEW_STACK_DEPTH - 1, steps: glPopMatrix()}

  - name: near_identity
    about: Shows a product that is left out because its matrix is nearly the identity.
    rules: [mult.order]
    steps:
      - for: {power: [320, 1000], focus: {origin: "0, 0, 0"}}
        steps: [$magnify, "glMultMatrixf({1,0,0,0, 0,1,0,0, 0,0,1,0, 0.0006,-0.0006,0,1})"]

  - name: close_up
    about: Shows an element of $op ($form) that is off by a few parts in a thousand.
    rules: [$op.rules]
    for: {form: [$core, $doubles], op: $form.ops}
    steps:
      - for: {power: [48, 160, 320], focus: $foci}
        steps: [$magnify, $op.call]

  - name: fine_turn
    about: Shows a rotation that drops the fraction of its angle, has a rough pi, or misses a small part of its axis.
    rules: [rotate.matrix, rotate.normalize]
    steps:
      - for:
          power: [24, 64]
          focus: {x: $foci.x, y: $foci.y}
          args:
            fraction: 37.9, 0, 0, 1
            many_turns: 3723, 0, 0, 1
            nearly_unit: 150, 0, 0, 1.008
        steps: [$magnify, glRotatef($args)]

  - name: far
    about: Shows a translation that is wrong only when it is large.
    rules: [translate.matrix, fp.range]
    steps:
      - for: {distance: [1e3, 1e5, 1e8]}
        steps:
          - glLoadIdentity()
          - glScalef(1 / $distance, 1 / $distance, 1 / $distance)
          - glTranslatef($distance, -$distance, 0.5 * $distance)
