# Every matrix entry point, on every stack, in each manner of calling it.
include: [_entries.yaml]
cases:
  - name: direct
    about: >-
      Shows $op ($form) with a wrong formula, order or layout, a wrong fast path for simple
      arguments, a skipped repeat, or an effect on any stack but $stack.
    rules: [$op.rules, $form.rules, $stack.rules, error.only-listed]
    for: {form: $forms, op: $form.ops, stack: $form.way.stacks}
    steps:
      - $aim
      - for: {args: $op.shortcuts}
        steps: [$restart, $op.call]
      - $restart
      - $op.call
      - $op.call

  - name: compiled
    about: >-
      Shows $op ($form) on $stack being run while it is compiled, left out of the list, recorded
      short, or recorded as a pointer to an array that has since changed.
    rules: [list.compiled, list.compile, list.capture, list.identical, $op.rules, $form.rules]
    for: {form: $desktop_forms, op: $form.ops, stack: $form.way.stacks}
    steps:
      - $aim
      - $restart
      - glNewList(1, GL_COMPILE)
      - $op.call
      - glEndList()
      - glCallList(1)

  - name: compiled_and_run
    about: Shows $op ($form) on $stack being only recorded, only run, or run twice.
    rules: [list.compiled, list.compile-execute, list.capture, $op.rules, $form.rules]
    for: {form: $desktop_forms, op: $form.ops, stack: $form.way.stacks}
    steps:
      - $aim
      - $restart
      - glNewList(1, GL_COMPILE_AND_EXECUTE)
      - $op.call
      - glEndList()
      - $restart
      - glCallList(1)

  - name: in_begin
    about: >-
      Shows $op ($form) on $stack taking effect between Begin and End, or raising no error there,
      even if only when it would change nothing.
    rules: [begin.commands, error.no-effect, $form.rules]
    for: {form: $desktop_forms, op: $form.ops, stack: $form.way.stacks}
    steps:
      - $aim
      - $restart
      - for: {args: {general: $op.general, idle: $op.idle}}
        steps: [glBegin(GL_POINTS), $op.call, glEnd()]
