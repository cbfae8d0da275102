# The error flag. Only the blind pass, which reads no error between calls, can judge most of this.
include: [_entries.yaml]
define:
  mistakes:
    invalid_enum: glMatrixMode(0)
    invalid_value: glFrustum(-1, 1, -1, 1, -1, 1)
    invalid_operation: glEnd()
    stack_underflow: [glMatrixMode(GL_MODELVIEW), glPopMatrix()]
    stack_overflow:
      - glMatrixMode(GL_PROJECTION)
      - {repeat: GL_MAX_PROJECTION_STACK_DEPTH, steps: glPushMatrix()}
  stack: $basic_stacks.modelview
cases:
  - name: cleared
    about: Shows an $mistake that glGetError does not clear, or that cannot be raised a second time.
    rules: [error.first, error.flags]
    for: {mistake: $mistakes}
    steps: [glGetError(), $mistake, glGetError(), glGetError(), $mistake, glGetError(), glGetError()]

  - name: sequence
    about: Shows a $second that overwrites an earlier $first.
    rules: [error.first, error.sequence, error.flags]
    for: {first: $mistakes, second: $mistakes}
    steps: [$first, $second]

  - name: drained_by_hand
    about: Shows flags that repeated glGetError calls never clear, or that come back.
    rules: [error.flags, error.sequence]
    steps:
      - glPopMatrix()
      - glMatrixMode(0)
      - glPopMatrix()
      - {repeat: 4, steps: glGetError()}
      - glMatrixMode(0)
      - glGetError()

  - name: outlasts_command
    about: Shows a legal $op ($form) that clears a waiting error.
    rules: [error.first]
    for: {form: $forms, op: $form.ops}
    steps: [$aim, $restart, glMatrixMode(0), $op.call, glGetError()]

  - name: outlasts
    about: Shows a waiting error that is lost to a later $call.
    rules: [error.first]
    for:
      call:
        mode: glMatrixMode(GL_TEXTURE)
        unit: glActiveTexture($last_unit)
        float_query: glGetFloatv(GL_MODELVIEW_MATRIX)
        double_query: glGetDoublev(GL_MODELVIEW_MATRIX)
        integer_query: glGetIntegerv(GL_MODELVIEW_STACK_DEPTH)
        boolean_query: glGetBooleanv(GL_MODELVIEW_STACK_DEPTH)
        primitive: [glBegin(GL_POINTS), glEnd()]
        list: ["glNewList(1, GL_COMPILE)", glLoadIdentity(), glEndList(), glCallList(1)]
        attribute: [glPushAttrib(GL_TRANSFORM_BIT), glPopAttrib()]
        flush: glFlush()
        finish: glFinish()
        batch: {repeat: 300, steps: "glTranslatef(1, 2, 3)"}
    steps: [glPopMatrix(), $call, glGetError(), expect: {error: GL_STACK_UNDERFLOW}]

  - name: work_goes_on
    about: Shows commands being dropped while an $mistake waits to be read.
    rules: [error.first, error.no-effect]
    for: {mistake: $mistakes}
    steps:
      - $mistake
      - glMatrixMode(GL_TEXTURE)
      - glLoadMatrixf($dense)
      - glPushMatrix()
      - glTranslatef(1, 2, 3)
      - glGetFloatv(GL_TEXTURE_MATRIX)

  - name: second_failure
    about: Shows a bad call that takes effect when its error cannot be recorded, because one waits.
    rules: [error.no-effect, error.sequence]
    steps:
      - glLoadMatrixf($dense)
      - glMatrixMode(0)
      - glPopMatrix()
      - glFrustum(-1, 1, -1, 1, -1, 1)
      - glMatrixMode(GL_TEXTURE + 1)

  - name: choice
    about: Shows a call that is wrong in two ways and raises neither error, or takes effect.
    rules: [error.choice, begin.commands]
    for:
      call: {mode: glMatrixMode(0), pop: glPopMatrix(), frustum: "glFrustum(1, 1, 2, 2, 0, 0)"}
    steps: [glLoadMatrixf($dense), glBegin(GL_POINTS), $call, glEnd()]
