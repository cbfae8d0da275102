include: [_entries.yaml]
define:
  put_numbered: {for: {start: {numbered: $numbered}}, steps: $form.way.put}
  fill: {repeat: $stack.capacity - 1, steps: [$put_numbered, $form.way.push]}
  drain: {repeat: $stack.capacity - 1, steps: $form.way.pop}
  moving_forms: [$movers, $named_movers]
cases:
  - name: fill_and_drain
    about: >-
      Shows a $stack stack that holds fewer matrices than it reports, pushes without a copy, or
      spoils the matrices below its top.
    rules: [stack.push, stack.pop, stack.capacity, inv.buried, $stack.rules, $form.rules]
    for: {form: $moving_forms, stack: $form.way.stacks}
    steps: [$aim, $fill, $form.way.put, $drain]

  - name: overflow
    about: >-
      Shows an overflow of the $stack stack that comes one push late, raises nothing, or is counted
      or stored although it failed.
    rules: [stack.overflow, stack.capacity, error.no-effect, $stack.rules, $form.rules]
    for: {form: $moving_forms, stack: $form.way.stacks}
    steps:
      - $aim
      - $fill
      - $form.way.put
      - expect: {error: GL_NO_ERROR}
      - $form.way.push
      - expect: {error: GL_STACK_OVERFLOW}
      - $form.way.push
      - $drain

  - name: underflow
    about: Shows a pop of the last $stack matrix that raises nothing, resets it, or is counted.
    rules: [stack.underflow, error.no-effect, $stack.rules, $form.rules]
    for: {form: $moving_forms, stack: $form.way.stacks}
    steps:
      - $aim
      - $form.way.pop
      - expect: {error: GL_STACK_UNDERFLOW}
      - $form.way.put
      - $form.way.pop
      - $form.way.push
      - $form.way.pop
      - $form.way.pop

  - name: undo
    about: Shows a lazy push of $stack whose copy some $form command forgets to make before it writes.
    rules: [stack.push, stack.pop, inv.buried, $form.rules]
    for: {form: $changing_forms, stack: $basic_stacks}
    steps:
      - $aim
      - $form.way.put
      - for: {op: $form.ops}
        steps: [$form.way.push, $op.call, $form.way.pop]

  - name: after_failure
    about: Shows a failed push or pop of $stack that sends the next command to a level that is not there.
    rules: [stack.overflow, stack.underflow, error.no-effect]
    for: {stack: $basic_stacks}
    steps:
      - [$stack.select, glPopMatrix(), "glTranslatef(1, 2, 3)"]
      - {repeat: $stack.capacity, steps: glPushMatrix()}
      - ["glScalef(2, 3, 4)", glGetFloatv($stack.matrix), glPopMatrix()]

  - name: push_again
    about: Shows a push of $stack that uncovers what an earlier pop left behind, in place of a copy.
    rules: [stack.push, stack.pop]
    for: {stack: $stacks}
    needs: [$stack.capacity > 1]
    steps:
      - $stack.select
      - glPushMatrix()
      - glLoadMatrixf($other)
      - glPopMatrix()
      - glPushMatrix()
      - glPopMatrix()
      - glLoadMatrixf($dense)
      - glPushMatrix()
      - glTranslatef(1, 2, 3)

  - name: idle_level
    about: Shows a single "changed since the push" flag that an inner push and pop of $stack clears.
    rules: [stack.pop, inv.buried]
    for: {stack: $stacks}
    needs: [$stack.capacity > 2]
    steps:
      - $stack.select
      - glLoadMatrixf($dense)
      - glPushMatrix()
      - glLoadMatrixf($other)
      - glPushMatrix()
      - glPopMatrix()
      - glPopMatrix()

  - name: all_full
    about: Shows stacks that share their storage or a depth counter, by filling them all at once.
    rules: [stack.capacity, mode.select, inv.buried]
    for: {form: $movers}
    steps:
      - for: {stack: $basic_stacks}
        steps: [$aim, $fill, "glScalef(2, $stack.name - GL_MODELVIEW, 3)"]
      - for: {stack: $basic_stacks}
        steps: [$aim, $drain]

  - name: every_unit
    about: Shows a unit whose stack is shallower or deeper than the others, or shared with one of them.
    rules: [tex.per-unit, stack.capacity, stack.overflow, stack.underflow]
    steps:
      - glMatrixMode(GL_TEXTURE)
      - repeat: COORDINATE_SETS
        as: unit
        steps:
          - glActiveTexture(GL_TEXTURE0 + $unit)
          - repeat: GL_MAX_TEXTURE_STACK_DEPTH
            steps: ["glTranslatef($unit + 1, 1, -2)", glPushMatrix()]
      - repeat: COORDINATE_SETS
        as: unit
        steps:
          - glActiveTexture(GL_TEXTURE0 + $unit)
          - {repeat: GL_MAX_TEXTURE_STACK_DEPTH, steps: glPopMatrix()}

  - name: every_program
    about: Shows a program matrix whose stack is shallower or deeper than the others, or shared.
    rules: [program.count, program.depth, stack.capacity]
    steps:
      - repeat: GL_MAX_PROGRAM_MATRICES_ARB
        as: index
        steps:
          - glMatrixMode(GL_MATRIX0_ARB + $index)
          - repeat: GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB
            steps: ["glTranslatef($index + 1, 1, -2)", glPushMatrix()]
      - repeat: GL_MAX_PROGRAM_MATRICES_ARB
        as: index
        steps:
          - glMatrixMode(GL_MATRIX0_ARB + $index)
          - {repeat: GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB, steps: glPopMatrix()}

  - name: full_top
    about: Shows a command that needs a spare level, and so goes wrong at the top of a full $stack stack.
    rules: [stack.capacity, inv.suggested]
    for: {stack: $basic_stacks}
    steps:
      - $stack.select
      - {repeat: $stack.capacity - 1, steps: glPushMatrix()}
      - for: {product: $basic_products}
        steps: [glLoadMatrixf($dense), $product]
      - glLoadIdentity()

  - name: fixed_only
    about: Shows a wrong $stack stack without a floating-point call, as Common-Lite needs.
    rules: [stack.push, stack.pop, stack.overflow, stack.underflow, load.identity]
    for: {stack: $es_stacks}
    steps:
      - $stack.select
      - repeat: $stack.capacity
        steps: ["glTranslatex(1.0, -2.0, 0.5)", glPushMatrix()]
      - glLoadIdentity()
      - {repeat: $stack.capacity, steps: glPopMatrix()}
