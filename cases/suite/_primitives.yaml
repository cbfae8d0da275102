# Every way to send a line or a polygon. A case picks a $way and a $kind.
include: [_views.yaml]
define:
  # Four corners of a flat, convex shape ten pixels across. A strip takes the last two the other way round.
  corner_a: -0.3, -0.3, -0.5
  corner_b: 0.3, -0.25, -0.5
  corner_c: 0.35, 0.3, -0.5
  corner_d: -0.25, 0.35, -0.5
  lines:
    lines: {mode: GL_LINES, third: $corner_c, fourth: $corner_d, only: []}
    line_strip: {mode: GL_LINE_STRIP, third: $corner_c, fourth: $corner_d, only: []}
    line_loop: {mode: GL_LINE_LOOP, third: $corner_c, fourth: $corner_d, only: []}
  triangles:
    triangles: {mode: GL_TRIANGLES, third: $corner_c, fourth: $corner_d, only: []}
    triangle_strip: {mode: GL_TRIANGLE_STRIP, third: $corner_d, fourth: $corner_c, only: []}
    triangle_fan: {mode: GL_TRIANGLE_FAN, third: $corner_c, fourth: $corner_d, only: []}
  quads:
    quads: {mode: GL_QUADS, third: $corner_c, fourth: $corner_d, only: {needs: desktop}}
    quad_strip: {mode: GL_QUAD_STRIP, third: $corner_d, fourth: $corner_c, only: {needs: desktop}}
    polygon: {mode: GL_POLYGON, third: $corner_c, fourth: $corner_d, only: {needs: desktop}}
  kinds: {lines: $lines, triangles: $triangles, quads: $quads}

  in_order: "{$corner_a, $corner_b, $kind.third, $kind.fourth}"
  shuffled: "{$kind.fourth, $corner_b, 0, 0, 0, $corner_a, $kind.third}"
  elsewhere: "{0.9,0.9,0, 0.7,0.9,0, 0.9,0.7,0, 0.7,0.7,0, 0.8,0.8,0}"
  # `lay` puts the vertices where `send` finds them, and `spoil` puts others there.
  immediate_way:
    immediate:
      lay: []
      send:
        - glBegin($kind.mode)
        - glVertex3f($corner_a)
        - glVertex3f($corner_b)
        - glVertex3f($kind.third)
        - glVertex3f($kind.fourth)
        - glEnd()
      spoil: []
  array_ways:
    arrays:
      lay: [$kind.only, glEnableClientState(GL_VERTEX_ARRAY), "glVertexPointer(3, GL_FLOAT, 0, $in_order)"]
      send: glDrawArrays($kind.mode, 0, 4)
      spoil: glVertexPointer(3, GL_FLOAT, 0, $elsewhere)
    elements:
      lay: [$kind.only, glEnableClientState(GL_VERTEX_ARRAY), "glVertexPointer(3, GL_FLOAT, 0, $shuffled)"]
      send: glDrawElements($kind.mode, 4, GL_UNSIGNED_SHORT, {3, 1, 4, 0})
      spoil: glVertexPointer(3, GL_FLOAT, 0, $elsewhere)
    buffer:
      lay:
        - [$kind.only, glEnableClientState(GL_VERTEX_ARRAY)]
        - glBindBuffer(GL_ARRAY_BUFFER, 1)
        - glBufferData(GL_ARRAY_BUFFER, sizeof, $in_order, GL_STATIC_DRAW)
        - glVertexPointer(3, GL_FLOAT, 0, NULL)
      send: glDrawArrays($kind.mode, 0, 4)
      spoil: glBufferData(GL_ARRAY_BUFFER, sizeof, $elsewhere, GL_STATIC_DRAW)
    buffer_elements:
      lay:
        - [$kind.only, glEnableClientState(GL_VERTEX_ARRAY)]
        - glBindBuffer(GL_ARRAY_BUFFER, 1)
        - glBufferData(GL_ARRAY_BUFFER, sizeof, $shuffled, GL_DYNAMIC_DRAW)
        - glVertexPointer(3, GL_FLOAT, 0, NULL)
        - glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2)
        - glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof, {3, 1, 4, 0}, GL_STATIC_DRAW)
      send: glDrawElements($kind.mode, 4, GL_UNSIGNED_BYTE, NULL)
      spoil: glBufferData(GL_ARRAY_BUFFER, sizeof, $elsewhere, GL_DYNAMIC_DRAW)
  ways: [$immediate_way, $array_ways]
  rect_way: {rect: {lay: [], send: "glRectf(-0.3, -0.25, 0.3, 0.35)", spoil: []}}
  clear: glClear(GL_COLOR_BUFFER_BIT)
