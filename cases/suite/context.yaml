# Two live contexts, used in turn. Context 1 shares the first one's objects, and context 2 shares nothing.
include: [_shaders.yaml]
define:
  others: {sharing: on context 1, alone: on context 2}
  drawn_there:
    - ["glViewport(0, 0, 32, 32) $there", "glClear(GL_COLOR_BUFFER_BIT) $there", "glEnableClientState(GL_VERTEX_ARRAY) $there"]
    - ["glVertexPointer(2, GL_FLOAT, 0, {0.1, 0.2}) $there", "glDrawArrays(GL_POINTS, 0, 1) $there", "$read $there"]
  drawn_here: {for: {there: {first: on context 0}}, steps: $drawn_there}
cases:
  - name: stacks
    about: Shows a context that is $there seeing another's $mode matrix, its depth, or a matrix that it pushed.
    rules: [context.own-state]
    for: {there: $others, mode: $modes}
    steps:
      - [glMatrixMode($mode), glLoadMatrixf($dense), glPushMatrix(), "glTranslatef(1, 2, 3)"]
      - [glMatrixMode($mode) $there, glLoadMatrixf($other) $there, glPushMatrix() $there, "glScalef(2, 3, 4) $there"]
      - [glPopMatrix(), glPopMatrix() $there, "glRotatef(30, 0, 0, 1)", "glTranslatef(4, 5, 6) $there", glFlush()]

  - name: fresh
    about: Shows a translation in one context showing in another that is $there.
    rules: [context.own-state]
    for: {there: $others}
    steps: [glFlush() $there, "glTranslatef(1, 2, 3)", glGetFloatv(GL_MODELVIEW_MATRIX) $there, "glTranslatef(4, 5, 6) $there", glFlush()]

  - name: selectors
    about: Shows a context that is $there following another's mode or active unit.
    rules: [context.own-state, tex.active]
    for: {there: $others}
    steps:
      - needs: COORDINATE_SETS > 1
      - [glMatrixMode(GL_TEXTURE), glActiveTexture(GL_TEXTURE1), "glTranslatef(1, 2, 3) $there", glMatrixMode(GL_TEXTURE) $there]
      - ["glScalef(2, 3, 4)", "glTranslatef(4, 5, 6) $there", glMatrixMode(GL_PROJECTION) $there, "glScalef(5, 6, 7)"]

  - name: errors
    about: Shows a context that is $there reporting another's error, or clearing it.
    rules: [context.own-state, error.first]
    for: {there: $others}
    steps: [glPopMatrix(), glGetError() $there, glMatrixMode(0) $there, glGetError(), glGetError() $there]

  - name: attributes
    about: Shows a context that is $there popping another's attributes.
    rules: [context.own-state, attrib.mode]
    for: {there: $others}
    steps:
      - [glMatrixMode(GL_TEXTURE), glPushAttrib(GL_TRANSFORM_BIT), glMatrixMode(GL_PROJECTION) $there, glPushAttrib(GL_TRANSFORM_BIT) $there]
      - [glMatrixMode(GL_MODELVIEW), glPopAttrib(), glMatrixMode(GL_MODELVIEW) $there, glPopAttrib() $there]

  - name: drawn
    about: Shows a context that is $there drawing with the matrices that another last drew with.
    rules: [context.own-state, apply.vertex]
    for: {there: $others}
    steps: ["glTranslatef(0.5, 0, 0)", "glTranslatef(0, -0.5, 0) $there", $drawn_here, $drawn_there, $drawn_here, $drawn_there]

  - name: shared_list
    about: Shows a shared list acting on the context that recorded it, or by that one's mode.
    rules: [context.lists]
    steps:
      - [glFlush() on context 1, "glNewList(1, GL_COMPILE)", "glTranslatef(1, 2, 3)", glPushMatrix(), glEndList(), glFinish()]
      - [glMatrixMode(GL_PROJECTION) on context 1, glCallList(1) on context 1, glCallList(1)]
      - ["glNewList(2, GL_COMPILE_AND_EXECUTE) on context 1", "glScalef(2, 3, 4) on context 1", glEndList() on context 1, glFinish() on context 1, glCallList(2)]

  - name: own_list
    about: Shows a context that shares nothing running another's list, or replacing it.
    rules: [context.lists]
    steps:
      - ["glNewList(1, GL_COMPILE)", "glTranslatef(1, 2, 3)", glEndList(), glCallList(1) on context 2]
      - ["glNewList(1, GL_COMPILE) on context 2", "glScalef(2, 3, 4) on context 2", glEndList() on context 2, glCallList(1), glCallList(1) on context 2]

  - name: open_list
    about: Shows a command of a context that is $there being recorded in another's open list.
    rules: [context.own-state, list.compile]
    for: {there: $others}
    steps: ["glNewList(1, GL_COMPILE)", "glScalef(2, 3, 4)", "glTranslatef(1, 2, 3) $there", glEndList(), glCallList(1)]

  - name: shared_shader
    about: Shows a shared program keeping the matrices of the context that last used it.
    rules: [context.own-state, shader.matrices]
    steps:
      - for: {vertex_text: {own: "void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; gl_FrontColor = gl_Color; }"}, there: {sharing: on context 1}}
        steps:
          - [$vertex_only, glUseProgram(name3), glFinish(), "glTranslatef(0.5, 0, 0)", glUseProgram(name3) $there, "glTranslatef(0, -0.5, 0) $there"]
          - [$drawn_here, $drawn_there, $drawn_here]

  - name: thread
    about: Shows a context losing its $mode stack or its mode when it moves to another thread.
    rules: [context.thread]
    for: {mode: $modes}
    steps:
      - [glMatrixMode($mode), glLoadMatrixf($dense), glPushMatrix(), "glTranslatef(1, 2, 3)", orthodox_change_thread()]
      - ["glScalef(2, 3, 4)", orthodox_change_thread(), glPopMatrix()]

  - name: thread_drawn
    about: Shows a context that has moved to another thread drawing with the identity, or losing an error.
    rules: [context.thread, apply.vertex]
    steps: ["glTranslatef(0.5, 0, 0)", $drawn_here, glPopMatrix(), orthodox_change_thread(), $drawn_here]
