# Lines and polygons, which wait in batches that single points never reach.
include: [_entries.yaml, _primitives.yaml]
define:
  start: $gentle
  args: $op.mild
  one_kind: {fan: $triangles.triangle_fan}
  # Three draws in three places, with nothing read between them.
  moves_between:
    - [glPushMatrix(), "glTranslatef(-0.55, 0.5, 0)", $draw]
    - ["glRotatef(90, 0, 0, 1)", "glTranslatef(0, -1.1, 0)", $draw]
    - [glPopMatrix(), $draw, "glTranslatef(0.5, -0.6, 0)"]
  direct: [$way.lay, $clear, {for: {draw: {sent: $way.send}}, steps: $moves_between}, $read, glLoadIdentity()]
  manners:
    whole:
      - [$way.lay, "glNewList(1, GL_COMPILE)", {for: {draw: {sent: $way.send}}, steps: $moves_between}, glEndList()]
      - [$way.spoil, $clear, glCallList(1), $read, glLoadIdentity()]
    alone:
      - [$way.lay, "glScalef(0.5, 0.5, 1)", "glNewList(1, GL_COMPILE)", $way.send, glEndList(), glLoadIdentity()]
      - [$way.spoil, $clear, {for: {draw: {called: glCallList(1)}}, steps: $moves_between}, $read, glLoadIdentity()]
    run_at_once:
      - [$way.lay, $clear, "glNewList(1, GL_COMPILE_AND_EXECUTE)", {for: {draw: {sent: $way.send}}, steps: $moves_between}]
      - [glEndList(), $read, "glLoadMatrixf($gentle)", $way.spoil, $clear, glCallList(1), $read, glLoadIdentity()]
  changed:
    for: {stack: $vertex_stacks}
    steps:
      - for: {form: $family, op: $form.ops}
        steps:
          - [$aim, $form.way.put, $clear, $form.way.push, $way.send, $op.call, $way.send]
          - [$form.way.pop, "glTranslatef(0.6, 0.4, 0)", $way.send, $read]
      - [$stack.select, glLoadIdentity()]
  # Each leaves a part of the shape in view. The last puts a corner behind the eye.
  cuts:
    right: ["glTranslatef(0.9, 0.1, 0)", "glScalef(1.5, 1.5, 1)"]
    left_and_top: ["glTranslatef(-0.8, 0.85, 0)", "glScalef(2, 2, 1)"]
    bottom: ["glTranslatef(0, -1, 0)", "glRotatef(30, 0, 0, 1)", "glScalef(2, 2, 1)"]
    all_sides: ["glRotatef(45, 0, 0, 1)", "glScalef(3, 3, 1)"]
    near: ["glMultMatrixf({2,0,3,0, 0,2,1,0, 0,0,1,0, 0,0,-0.4,1})"]
    far: ["glMultMatrixf({2,0,-1,0, 0,2,3,0, 0,0,1,0, 0,0,1.4,1})"]
    near_and_far: ["glMultMatrixf({2.5,0,8,0, 0,2.5,0,0, 0,0,1,0, 0,0,0.5,1})"]
    eye: ["glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 4)", "glTranslatef(0, -0.1, -0.4)", "glRotatef(-80, 1, 0, 0)", "glScalef(1, 2, 1)", "glTranslatef(0, 0, 0.5)"]
cases:
  - name: waiting
    about: Shows $family sent by the $way way being drawn under a later matrix, or an earlier one.
    rules: [apply.primitive, apply.vertex]
    for: {way: $ways, family: $kinds}
    steps: [$viewport, {for: {kind: $family}, steps: $direct}]

  - name: rect
    about: Shows glRect being drawn under a later matrix, or an earlier one, or as if z were not 0.
    rules: [apply.primitive, apply.vertex]
    steps:
      - $viewport
      - {for: {way: $rect_way}, steps: [$direct, {for: {manner: $manners}, steps: $manner}]}
      - [glLoadMatrixf($warped), $clear, "glRectf(0.5, -0.6, -0.4, 0.5)", $read]

  - name: listed
    about: Shows $family sent by the $way way in a list being drawn out of turn, or under the matrices of its recording.
    rules: [list.arrays, apply.primitive, list.late-state]
    for: {way: $ways, family: $kinds}
    steps: [$viewport, {for: {kind: $family, manner: $manners}, steps: $manner}]

  - name: changed
    about: Shows one of the $family commands, or a pop, overtaking polygons that were sent by the $way way, or missing later ones.
    rules: [apply.primitive, apply.vertex]
    for: {way: $ways, family: {core: $core, named: $named, es: $es}}
    steps: [$viewport, {for: {kind: $one_kind}, steps: [$way.lay, $changed]}]

  - name: changed_rarely
    about: Shows one of the $family commands overtaking polygons that wait.
    rules: [apply.primitive, apply.vertex]
    for: {family: {doubles: $doubles, transposes: $transposes}}
    steps: [$viewport, {for: {way: $immediate_way, kind: $one_kind}, steps: $changed}]

  - name: clipped
    about: Shows $family being cut wrongly by the view volume.
    rules: [apply.primitive]
    for: {way: {immediate: $immediate_way.immediate, arrays: $array_ways.arrays}, family: $kinds}
    steps:
      - [$viewport, glMatrixMode(GL_PROJECTION)]
      - for: {kind: $family}
        steps: [$way.lay, {for: {cut: $cuts}, steps: [glLoadIdentity(), $cut, $clear, $way.send, $read]}]

  - name: clipped_by_plane
    about: Shows $family being cut by a plane in object or clip coordinates, and not in eye coordinates.
    rules: [apply.clip-plane, apply.primitive]
    for: {way: {immediate: $immediate_way.immediate, arrays: $array_ways.arrays}, family: $kinds}
    steps:
      - [$viewport, glMatrixMode(GL_PROJECTION), glLoadMatrixf($warped), glMatrixMode(GL_MODELVIEW)]
      - ["glRotatef(40, 0, 0, 1)", "glClipPlane(GL_CLIP_PLANE0, {1, 0.2, 0.1, 0.1})", glEnable(GL_CLIP_PLANE0)]
      - for: {kind: $family}
        steps:
          - [$way.lay, glLoadIdentity(), "glScalef(2.5, 2.5, 1)", $clear, $way.send, $read]
          - ["glRotatef(100, 0, 0, 1)", $clear, $way.send, $read]

  - name: textured
    about: Shows polygons that were sent by the $way way taking a later texture matrix, or an earlier one.
    rules: [apply.texture, apply.primitive]
    for: {way: $ways}
    steps:
      - [$viewport, $texturing_on, "glMultiTexCoord4f(GL_TEXTURE0, 0.1, 0.1, 0, 1)", $clear]
      - for: {kind: $one_kind}
        steps:
          - $way.lay
          - for: {by: {first: "-0.6, -0.5", second: "1.1, 0", third: "-0.5, 1"}}
            steps:
              - [glMatrixMode(GL_MODELVIEW), "glTranslatef($by, 0)", glMatrixMode(GL_TEXTURE)]
              - ["glTranslatef(0.25, 0, 0)", $way.send]
      - ["glTranslatef(0, 0.25, 0)", $read]

  - name: lit
    about: Shows polygons that were sent by the $way way being lit with a later normal matrix, or an earlier one.
    rules: [apply.normal, apply.primitive]
    for: {way: $ways}
    steps:
      - [$viewport, $lighting_on, $clear]
      - for: {kind: $one_kind}
        steps:
          - [$way.lay, "glTranslatef(-0.5, 0.4, 0)", $way.send, "glTranslatef(1, 0, 0)", "glScalef(1, 1, 1.8)", $way.send]
          - [glLoadIdentity(), "glTranslatef(0, -0.7, 0)", "glRotatef(30, 1, 0, 0)", $way.send, glLoadIdentity(), $read]

  - name: full_batch
    about: Shows the matrices being lost or changed early when a batch of $count rectangles is sent on.
    rules: [apply.primitive, apply.vertex]
    for: {count: [255, 1025]}
    steps:
      - [$viewport, $clear, glPushMatrix(), "glTranslatef(-0.5, 0.4, 0)"]
      - {repeat: $count, steps: $rect_way.rect.send}
      - [glPopMatrix(), $rect_way.rect.send, "glTranslatef(0.6, -0.6, 0)", $read]
