# Display lists. Each matrix command is compiled, on each stack, in entry.yaml.
include: [_entries.yaml]
define:
  stack: $basic_stacks.modelview
  mistakes:
    mode: glMatrixMode(0)
    unit: glActiveTexture(0)
    underflow: glPopMatrix()
    frustum: glFrustum(-1, 1, -1, 1, 0, 1)
    ortho: glOrtho(1, 1, -1, 1, 0, 1)
    named_mode: glMatrixLoadIdentityEXT(0)
    named_underflow: glMatrixPopEXT(GL_PROJECTION)
    named_frustum: glMatrixFrustumEXT(GL_PROJECTION, -1, 1, -1, 1, 0, 1)
    named_ortho: glMatrixOrthoEXT(GL_PROJECTION, 1, 1, -1, 1, 0, 1)
cases:
  - name: late_state
    about: Shows a list of $form commands that is tied to the stack or matrix current when it was compiled.
    rules: [list.late-state, $form.rules]
    for: {form: [$core, $doubles, $transposes]}
    steps:
      - for: {op: $form.ops}
        steps:
          - glMatrixMode(GL_MODELVIEW)
          - glNewList(1, GL_COMPILE)
          - $op.call
          - glEndList()
          - for: {mode: $modes}
            steps: [glMatrixMode($mode), $restart, glCallList(1)]

  - name: late_unit
    about: Shows a list whose $command is tied to the unit that was active when it was compiled.
    rules: [list.late-state, tex.active]
    for:
      command:
        classic: [glPushMatrix(), "glTranslatef(1, 2, 3)"]
        named: [glMatrixPushEXT(GL_TEXTURE), "glMatrixTranslatefEXT(GL_TEXTURE, 1, 2, 3)"]
    needs: [COORDINATE_SETS > 1]
    steps:
      - glMatrixMode(GL_TEXTURE)
      - glNewList(1, GL_COMPILE)
      - $command
      - glEndList()
      - glActiveTexture(GL_TEXTURE1)
      - glCallList(1)

  - name: shortcuts
    about: Shows a list compiler that drops or simplifies a $form command with simple arguments wrongly.
    rules: [list.compiled, list.identical, $form.rules]
    for: {form: [$core, $doubles, $named]}
    steps:
      - $aim
      - for: {op: $form.ops, args: $op.shortcuts}
        steps: [$form.way.put, "glNewList(1, GL_COMPILE)", $op.call, glEndList(), $form.way.put, glCallList(1)]

  - name: identical
    about: Shows a list that keeps $form arguments with less precision than the direct call uses.
    rules: [list.identical, inv.repeat, $form.rules]
    for: {form: [$core, $doubles, $transposes, $named]}
    steps:
      - $aim
      - for: {op: $form.ops}
        steps: [$restart, $op.call, "glNewList(1, GL_COMPILE)", $op.call, glEndList(), $restart, glCallList(1)]

  - name: selects
    about: Shows a choice of the $stack stack that is not recorded ($mode), or does not outlast the list.
    rules: [list.compiled, list.late-state, list.compile, list.compile-execute]
    for: {stack: $stacks, mode: $list_modes}
    steps:
      - glMatrixMode(GL_PROJECTION)
      - glNewList(1, $mode)
      - $stack.select
      - glEndList()
      - glTranslatef(1, 2, 3)
      - glCallList(1)
      - glScalef(2, 3, 4)
      - glGetIntegerv(GL_MATRIX_MODE)

  - name: redundant_selection
    about: Shows a choice of $selector being left out of a list because it changed nothing at the time.
    rules: [list.compiled, list.late-state]
    for:
      selector:
        mode: {same: glMatrixMode(GL_TEXTURE), other: glMatrixMode(GL_PROJECTION)}
        unit: {same: glActiveTexture(GL_TEXTURE0), other: glActiveTexture($last_unit)}
        unit_arb: {same: glActiveTextureARB(GL_TEXTURE0), other: glActiveTextureARB($last_unit)}
      mode: $list_modes
    steps:
      - glMatrixMode(GL_TEXTURE)
      - glNewList(1, $mode)
      - $selector.same
      - glTranslatef(1, 2, 3)
      - glEndList()
      - $selector.other
      - glCallList(1)

  - name: long
    about: Shows a list ($mode) whose commands are merged in the wrong order, or lost where its storage grows.
    rules: [list.compiled, list.identical]
    for: {mode: $list_modes}
    steps:
      - glLoadMatrixf($dense)
      - glNewList(1, $mode)
      - repeat: 40
        steps: [glPushMatrix(), glLoadMatrixf($numbered), glPopMatrix(), "glTranslatef(1, -0.5, 0.25)"]
      - {for: {product: $basic_products}, steps: $product}
      - glEndList()
      - glLoadMatrixf($other)
      - glCallList(1)

  - name: unbalanced
    about: Shows pushes and pops of $stack in a list being balanced, or checked when they are compiled.
    rules: [list.late-state, list.errors, stack.overflow]
    for: {stack: $basic_stacks}
    steps:
      - $stack.select
      - glNewList(1, GL_COMPILE)
      - glPushMatrix()
      - glTranslatef(1, 2, 3)
      - glEndList()
      - glNewList(2, GL_COMPILE)
      - glPopMatrix()
      - glEndList()
      - {repeat: $stack.capacity, steps: glCallList(1)}
      - {repeat: $stack.capacity, steps: glCallList(2)}

  - name: error
    about: Shows a recorded $mistake error ($mode) that is not raised at each call, or that ends the list.
    rules: [list.errors, list.compile-errors, list.compile-execute]
    for: {mistake: $mistakes, mode: $list_modes}
    steps:
      - glNewList(1, $mode)
      - $mistake
      - glTranslatef(1, 2, 3)
      - glEndList()
      - glGetError()
      - glCallList(1)
      - glGetError()
      - glCallList(1)

  - name: immediate
    about: Shows a query that is recorded, or that sees a command which was only compiled ($mode).
    rules: [list.immediate, list.compile, list.compile-execute]
    for: {mode: $list_modes}
    steps:
      - glNewList(1, $mode)
      - glMatrixMode(GL_PROJECTION)
      - glPushMatrix()
      - glTranslatef(1, 2, 3)
      - glGetFloatv(GL_PROJECTION_MATRIX)
      - glGetIntegerv(GL_PROJECTION_STACK_DEPTH)
      - glGetIntegerv(GL_MATRIX_MODE)
      - glGetError()
      - glEndList()
      - glCallList(1)

  - name: client_unit
    about: Shows glClientActiveTexture being recorded in a list, when it must run at once.
    rules: [list.immediate]
    needs: [COORDINATE_SETS > 1]
    steps:
      - glNewList(1, GL_COMPILE)
      - glClientActiveTexture(GL_TEXTURE1)
      - glEndList()
      - glGetIntegerv(GL_CLIENT_ACTIVE_TEXTURE)
      - glClientActiveTexture(GL_TEXTURE0)
      - glCallList(1)
      - glGetIntegerv(GL_CLIENT_ACTIVE_TEXTURE)

  - name: nested
    about: Shows an inner list being copied into the outer one ($mode), so that a new definition is missed.
    rules: [list.nesting, list.define]
    for: {mode: $list_modes}
    steps:
      - glNewList(1, GL_COMPILE)
      - glTranslatef(1, 2, 3)
      - glEndList()
      - glNewList(2, $mode)
      - glScalef(2, 3, 4)
      - glCallList(1)
      - glRotatef(30, 1, 2, 3)
      - glEndList()
      - glCallList(2)
      - glNewList(1, GL_COMPILE)
      - glMatrixMode(GL_PROJECTION)
      - glEndList()
      - glCallList(2)

  - name: deeply_nested
    about: Shows calls of lists that stop short of 64 levels.
    rules: [list.nesting]
    steps:
      - repeat: 64
        steps:
          - glNewList($i + 1, GL_COMPILE)
          - glTranslatef(1, 0, 0)
          - {repeat: $i > 0, as: once, steps: glCallList($i)}
          - glEndList()
      - glCallList(64)
      - expect: {modelview: [1,0,0,0, 0,1,0,0, 0,0,1,0, 64,0,0,1]}

  - name: redefined
    about: Shows a new definition that takes effect before glEndList, or is added to the old one.
    rules: [list.define]
    steps:
      - glNewList(1, GL_COMPILE)
      - glTranslatef(1, 2, 3)
      - glEndList()
      - glNewList(1, GL_COMPILE_AND_EXECUTE)
      - glScalef(2, 3, 4)
      - glCallList(1)
      - glEndList()
      - glNewList(1, GL_COMPILE)
      - glRotatef(30, 1, 2, 3)
      - glEndList()
      - glCallList(1)

  - name: undefined
    about: Shows a list that was deleted, or never defined, doing something or raising an error.
    rules: [list.define, list.immediate]
    steps:
      - glGenLists(1)
      - glCallList(7)
      - glNewList(7, GL_COMPILE)
      - glTranslatef(1, 2, 3)
      - glEndList()
      - glNewList(8, GL_COMPILE)
      - glDeleteLists(7, 1)
      - glEndList()
      - glCallList(7)

  - name: misplaced
    about: Shows a $mistake that raises no error, or leaves later commands recorded and not run.
    rules: [list.define]
    for:
      mistake:
        list_zero: glNewList(0, GL_COMPILE)
        bad_mode: glNewList(1, GL_RENDER)
        lone_end: glEndList()
        second_list: ["glNewList(1, GL_COMPILE)", "glNewList(2, GL_COMPILE_AND_EXECUTE)", "glScalef(2, 3, 4)", glEndList()]
    steps: [$mistake, "glTranslatef(1, 2, 3)", glCallList(1), glCallList(2)]

  - name: call_zero
    about: Shows glCallList(0) passing as a call of an undefined list.
    rules: [list.zero]
    steps: [glCallList(0), expect: {error: GL_INVALID_VALUE}]

  - name: call_zero_compiled
    about: Shows a recorded glCallList(0) raising no error when its list is called.
    rules: [list.zero, list.errors]
    steps: ["glNewList(1, GL_COMPILE)", glCallList(0), glEndList(), glCallList(1)]
