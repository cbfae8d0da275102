# Ways of seeing the matrices in use, and not only as queried.
include: [_shared.yaml]
define:
  vertex_stacks: {modelview: $basic_stacks.modelview, projection: $basic_stacks.projection}
  # Unit 0 stays active, since the raster position and the texture belong to the active unit.
  first_unit: {select: glMatrixMode(GL_TEXTURE), name: GL_TEXTURE0, avoid: glMatrixMode(GL_MODELVIEW)}
  viewport: glViewport(0, 0, 32, 32)
  read: glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)

  # A view has steps that `use` the matrices on $point, and that `open` and `close` a run of uses.
  # Those that show a position also `prepare` the context.
  raster:
    prepare: $viewport
    open: []
    use: [glRasterPos3f($point), glGetFloatv(GL_CURRENT_RASTER_POSITION)]
    close: []
  raster_color: {open: [], use: [glRasterPos3f($point), glGetFloatv(GL_CURRENT_RASTER_COLOR)], close: []}
  raster_texture: {open: [], use: ["glRasterPos3f(0, 0, 0)", glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS)], close: []}
  plane: {open: [], use: ["glClipPlane(GL_CLIP_PLANE0, {$point, 0.8})", glGetClipPlane(GL_CLIP_PLANE0)], close: []}
  light: {open: [], use: ["glLightfv(GL_LIGHT0, GL_POSITION, {$point, 1})", "glGetLightfv(GL_LIGHT0, GL_POSITION)"], close: []}
  vertex: [glBegin(GL_POINTS), glVertex3f($point), glEnd()]
  feedback: {prepare: $feedback_on, open: glRenderMode(GL_FEEDBACK), use: $vertex, close: glRenderMode(GL_RENDER)}
  immediate: {prepare: $viewport, open: glClear(GL_COLOR_BUFFER_BIT), use: $vertex, close: $read}
  array:
    prepare: $arrays_on
    open: glClear(GL_COLOR_BUFFER_BIT)
    use: ["glVertexPointer(4, GL_FLOAT, 0, {$point, 1})", "glDrawArrays(GL_POINTS, 0, 1)"]
    close: $read
  arrays_on: [$viewport, glEnableClientState(GL_VERTEX_ARRAY)]
  # Each `mild` change to $gentle but a translation moves this normal's brightness by a tenth or more.
  lighting_on: [glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), "glNormal3f(0.3, -0.7, 0.8)"]
  texturing_on:
    - >-
      glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 4, 4, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
      {60,160,255,110, 210,85,135,235, 110,255,60,185, 235,135,185,85})
    - glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    - glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
    - glEnable(GL_TEXTURE_2D)
  coordinates: 0.8, -0.45, -0.7, 1
  feedback_on: [$viewport, "glFeedbackBuffer(64, GL_4D_COLOR_TEXTURE)"]
  # Matrices that keep the points of the cases in view. Only the first is affine.
  gentle: "{0.9,0.1,-0.3,0, -0.15,0.8,0.4,0, 0.2,-0.1,0.85,0, -0.3,0.25,-0.1,1.0}"
  warped: "{0.7,-0.2,0.15,0.1, 0.3,0.9,-0.25,-0.15, -0.1,0.35,0.6,0.2, 0.12,-0.18,0.05,1.2}"
