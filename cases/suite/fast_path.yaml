# Special matrices, each with one element disturbed: what a test for "identity", "affine" or
# "unchanged" gets wrong when it misses an element.
include: [_entries.yaml, _special.yaml]
define:
  start: $dense
  args: $kind
  fixed_identity: >-
    {65536+$e0,$e1,$e2,$e3, $e4,65536+$e5,$e6,$e7, $e8,$e9,65536+$e10,$e11, $e12,$e13,$e14,65536+$e15}
  real_array_forms:
    - {f: $core.f, d: $doubles.d, transpose_f: $transposes.transpose_f, transpose_d: $transposes.transpose_d}
    - {named_f: $named.named_f, named_d: $named.named_d}
  builders:
    identity: []
    translation: glTranslatef(0.5, -1.5, 2.5)
    uniform_scale: glScalef(1.5, 1.5, 1.5)
    scale: glScalef(1.5, -0.5, 2)
    flat_rotation: glRotatef(25, 0, 0, 1)
    rotation: glRotatef(25, 1, 2, -2)
    perspective: glFrustum(-1, 2, -2, 1, 1, 4)
    box: glOrtho(-1, 2, -2, 1, 1, 4)
    product: glMultMatrixf($dense)
cases:
  - name: operand
    about: Shows a load or product on $stack that takes a disturbed $kind matrix for the real thing.
    rules: [mult.order, load.replace]
    for: {kind: $special, stack: $basic_stacks}
    steps:
      - $stack.select
      - repeat: $disturbances
        steps: [glLoadMatrixf($kind), glLoadMatrixf($dense), glMultMatrixf($kind)]

  - name: operand_form
    about: Shows $op ($form) taking a disturbed $kind matrix for the real thing.
    rules: [$op.rules, $form.rules]
    for:
      form: $real_array_forms
      op: $arrays
      kind: {identity: $special.identity, affine: $special.affine}
      stack: $modelview_only
    steps:
      - $aim
      - {repeat: $disturbances, steps: [$form.way.put, $op.call]}

  - name: operand_fixed
    about: Shows $op ($form) taking a disturbed identity for the real thing.
    rules: [$op.rules, $form.rules]
    for: {form: $fixed_forms, op: $arrays}
    steps:
      - for: {kind: {identity: $fixed_identity}, by: [24576]}
        steps: {repeat: $disturbances, steps: [$form.way.put, $op.call]}

  - name: both_special
    about: Shows a short product of two matrices that is used when only the first is $start.
    rules: [mult.order]
    for: {start: {identity: $identity, affine: $affine}}
    steps:
      - for: {kind: $special}
        steps: {repeat: $disturbances, steps: [glLoadMatrixf($start), glMultMatrixf($kind)]}

  - name: nearly_identity
    about: Shows a test for the identity on $stack that has a tolerance.
    rules: [mult.order, load.replace, fp.accuracy]
    for: {stack: $basic_stacks}
    steps:
      - $stack.select
      - for: {by: [-0.0005]}
        steps:
          repeat: $disturbances
          steps: [glLoadIdentity(), glMultMatrixf($special.identity), glLoadMatrixf($special.identity), "glScalef(2, 3, 4)"]

  - name: start
    about: Shows $product taking a shortcut when the current matrix is a disturbed $kind matrix.
    rules: [mult.order]
    for: {kind: $special, product: [$basic_products, {affine_mult: glMultMatrixf($affine)}]}
    steps:
      - {repeat: $disturbances, steps: [glLoadMatrixf($kind), $product]}

  - name: start_form
    about: Shows a $form command on $stack taking a wrong shortcut from the identity or an affine matrix.
    rules: [mult.order, $form.rules]
    for: {form: $changing_forms, stack: $basic_stacks}
    steps:
      - $aim
      - for: {op: $form.ops, args: {general: $op.general}, start: {identity: $identity, affine: $affine}}
        steps: [$form.way.put, $op.call]

  - name: start_elsewhere
    about: Shows $op ($form) on $stack taking a shortcut when the current matrix is a disturbed identity.
    rules: [$op.rules, $form.rules]
    for:
      form: {f: $core.f, d: $doubles.d}
      op: [$mult_op, $transforms]
      stack: {projection: $basic_stacks.projection, texture: $basic_stacks.texture}
    steps:
      - $aim
      - for: {args: {general: $op.general}, start: {disturbed: $special.identity}}
        steps: {repeat: $disturbances, steps: [$form.way.put, $op.call]}

  - name: already_identity
    about: Shows glLoadIdentity being skipped when the $stack matrix differs from it in one element.
    rules: [load.identity]
    for: {stack: $basic_stacks}
    steps:
      - $stack.select
      - {repeat: $disturbances, steps: [glLoadMatrixf($special.identity), glLoadIdentity()]}

  - name: already_loaded
    about: Shows a load ($form) being skipped when the $stack matrix differs from it in one element.
    rules: [load.replace, $form.rules]
    for: {form: {f: $core.f, d: $doubles.d, named_f: $named.named_f}, stack: $basic_stacks}
    steps:
      - $aim
      - repeat: $disturbances
        steps: {for: {args: {same: $affine, disturbed: $special.affine}}, steps: $form.load}

  - name: loaded_again
    about: Shows a load on $stack being skipped as a repeat, though another command came between.
    rules: [load.replace, load.identity]
    for: {stack: $basic_stacks, load: {matrix: glLoadMatrixf($dense), identity: glLoadIdentity()}}
    steps:
      - $stack.select
      - $load
      - {for: {product: $basic_products}, steps: [$product, $load]}
      - glLoadMatrixf($other)
      - glPushMatrix()
      - $load
      - glPopMatrix()
      - $load

  - name: unchanged_since_push
    about: Shows a pop of $stack that keeps the top when it differs from the one below in one element.
    rules: [stack.push, stack.pop, inv.buried]
    for: {stack: $basic_stacks}
    steps:
      - $stack.select
      - repeat: $disturbances
        steps: [glLoadMatrixf($special.identity), glPushMatrix(), glLoadIdentity(), glPopMatrix()]

  - name: built
    about: Shows a record of the matrix's kind that is wrong after a $first and one more command.
    rules: [mult.order]
    for: {first: $builders}
    steps:
      - for: {second: $builders}
        steps: [glLoadIdentity(), $first, $second, "glRotatef(-50, 2, 1, 3)", "glTranslatef(1, 2, 3)"]

  - name: kind_after_move
    about: Shows a record of the matrix's kind that a push, a pop or a change of mode leaves behind.
    rules: [mult.order, stack.push, stack.pop, mode.select]
    for: {product: $basic_products}
    steps:
      - glPushMatrix()
      - glPopMatrix()
      - glLoadMatrixf($dense)
      - glPushMatrix()
      - $product
      - glLoadIdentity()
      - glPopMatrix()
      - $product
      - glMatrixMode(GL_PROJECTION)
      - glLoadIdentity()
      - glMatrixMode(GL_MODELVIEW)
      - $product

  - name: components
    about: Shows $op ($form) mishandling one pattern of neutral, equal and general components.
    rules: [$op.rules, $form.rules]
    for:
      form: {f: $core.f, d: $doubles.d, x: $es.x}
      op: {translate: $transforms.translate, scale: $transforms.scale}
    steps:
      - for: {x: &values [0, 1.0, -2.5], y: *values, z: *values, args: {all: "$x, $y, $z"}}
        steps: [$form.way.put, $op.call]
