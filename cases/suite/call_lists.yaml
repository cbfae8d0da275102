# glCallLists, which is how text is drawn: each letter's list ends in a translation.
include: [_primitives.yaml]
define:
  # Lists that do not commute. `far` is 258 past the first, and so needs a second byte.
  letters:
    - ["glNewList(11, GL_COMPILE)", "glTranslatef(1, 0, 0)", glEndList()]
    - ["glNewList(12, GL_COMPILE)", "glRotatef(90, 0, 0, 1)", glEndList()]
    - ["glNewList(141, GL_COMPILE)", "glScalef(2, 3, 4)", glEndList()]
    - ["glNewList(269, GL_COMPILE)", "glTranslatef(0, 0, 5)", glEndList()]
    - ["glNewList(66062, GL_COMPILE)", "glRotatef(90, 1, 0, 0)", glEndList()]
  # Each array reaches past what a narrower or an unsigned type could hold, and has an undefined list too.
  types:
    byte: {type: GL_BYTE, base: 20, names: "{-9, -8, 121, -9, 1}"}
    unsigned_byte: {type: GL_UNSIGNED_BYTE, base: 10, names: "{1, 2, 131, 1, 9}"}
    short: {type: GL_SHORT, base: 300, names: "{-289, -288, -31, -289, 1}"}
    unsigned_short: {type: GL_UNSIGNED_SHORT, base: 10, names: "{1, 2, 259, 1, 40000}"}
    int: {type: GL_INT, base: 70000, names: "{-69989, -69988, -3938, -69989, 1}"}
    unsigned_int: {type: GL_UNSIGNED_INT, base: 10, names: "{1, 2, 66052, 1, 9}"}
    float: {type: GL_FLOAT, base: 10, names: "{1, 2.75, 259.25, 1.5, 9}"}
    two_bytes: {type: GL_2_BYTES, base: 10, names: "{0, 1, 0, 2, 1, 3, 0, 1, 0, 9}"}
    three_bytes: {type: GL_3_BYTES, base: 10, names: "{0,0,1, 0,0,2, 1,2,4, 0,0,1, 0,0,9}"}
    four_bytes: {type: GL_4_BYTES, base: 10, names: "{0,0,0,1, 0,0,0,2, 0,1,2,4, 0,0,0,1, 1,0,0,1}"}
  each: glCallLists(5, $kind.type, $kind.names)
  twice: glCallLists(2, GL_UNSIGNED_BYTE, {1, 1})
cases:
  - name: each_type
    about: Shows glCallLists misreading an array of $kind, or running its lists out of order or without the base.
    rules: [list.call-lists]
    for: {kind: $types}
    steps: [$letters, glListBase($kind.base), $each, glMatrixMode(GL_PROJECTION), "glCallLists(2, $kind.type, $kind.names)"]

  - name: recorded
    about: Shows a recorded glCallLists of $kind keeping its array's address, or the base that was in force then.
    rules: [list.call-lists, list.capture]
    for: {kind: $types}
    steps:
      - [$letters, glListBase(5), "glNewList(1, GL_COMPILE)", $each, glEndList(), glListBase($kind.base), glCallList(1)]
      - ["glNewList(2, GL_COMPILE_AND_EXECUTE)", $each, glEndList(), glCallList(2)]

  - name: same_list_twice
    about: Shows glCallLists passing over a list that it has just run, or doing nothing with no base set.
    rules: [list.call-lists]
    steps:
      - ["glNewList(1, GL_COMPILE)", "glTranslatef(1, 0, 0)", glEndList(), $twice]
      - expect: {modelview: [1,0,0,0, 0,1,0,0, 0,0,1,0, 2,0,0,1]}
      - ["glCallLists(0, GL_UNSIGNED_BYTE, {1})", "glCallLists(1, GL_UNSIGNED_BYTE, {1, 1})"]

  - name: base
    about: Shows glListBase moving glCallList too, running as it is recorded, or outliving glPopAttrib.
    rules: [list.call-lists]
    steps:
      - [$letters, glListBase(10), glCallList(12), "glNewList(1, GL_COMPILE)", glListBase(11), glEndList(), $twice]
      - [glPushAttrib(GL_LIST_BIT), glCallList(1), "glCallLists(1, GL_UNSIGNED_BYTE, {1})", glPopAttrib(), $twice]

  - name: selectors
    about: Shows the lists of one glCallLists missing a change of mode, or a push, by an earlier one.
    rules: [list.call-lists, list.late-state]
    steps:
      - [$letters, "glNewList(1, GL_COMPILE)", glMatrixMode(GL_PROJECTION), glPushMatrix(), glEndList()]
      - ["glNewList(2, GL_COMPILE)", glPopMatrix(), glMatrixMode(GL_TEXTURE), glEndList()]
      - ["glCallLists(5, GL_UNSIGNED_BYTE, {11, 1, 12, 2, 141})", "glScalef(1, 2, 1)"]

  - name: text
    about: Shows the letters of a string being drawn in one place, or each in the next one's.
    rules: [list.call-lists, apply.primitive]
    steps:
      - [$viewport, "glNewList(1, GL_COMPILE)", "glRectf(-0.9, -0.2, -0.55, 0.2)", "glTranslatef(0.65, 0.2, 0)", glEndList()]
      - [$clear, "glCallLists(3, GL_UNSIGNED_BYTE, {1, 1, 1})", $read]

  - name: errors
    about: Shows glCallLists running its lists in spite of a type that it does not take, or of a negative count.
    rules: [list.call-lists, error.no-effect]
    steps: [$letters, "glCallLists(1, GL_FLOAT + 4, {11})", "glCallLists(-1, GL_UNSIGNED_BYTE, {11})"]
