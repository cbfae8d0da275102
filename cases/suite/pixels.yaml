# Commands that a layer may carry out by drawing a quad with matrices of its own.
include: [_primitives.yaml]
define:
  bits: "{0xF0,0,0,0, 0x90,0,0,0, 0xC8,0,0,0, 0x84,0,0,0}"
  greys: "{255,60,160,110, 85,210,135,235, 185,110,255,60, 135,235,85,185}"
  # Something to copy, in the pixels from (4, 4) to (7, 7): white on the left, and grey on the right.
  source:
    - ["glClearColor(0.4, 0.4, 0.4, 1)", $clear, $arrays_on]
    - glVertexPointer(2, GL_FLOAT, 0, {-0.71875,-0.71875, -0.71875,-0.65625, -0.65625,-0.59375, -0.71875,-0.53125})
    - glDrawArrays(GL_POINTS, 0, 4)
  raster_at: glRasterPos3f(0.1, -0.2, 0.1)
  copied: glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 4, 4, 0)
  # `before` comes under the identity, and `after` shows a texture's new contents.
  each_texel:
    - [glMatrixMode(GL_TEXTURE), glLoadIdentity(), glEnable(GL_TEXTURE_2D)]
    - for: {texel: {a: {at: "0.125, 0.125", x: 0}, b: {at: "0.375, 0.125", x: 0.2}, c: {at: "0.375, 0.625", x: 0.4}, d: {at: "0.875, 0.875", x: 0.6}}}
      steps:
        - glMultiTexCoord4f(GL_TEXTURE0, $texel.at, 0, 1)
        - {for: {point: {own: "$texel.x, 0.5, 0"}}, steps: $array.use}
  imaged: [$texturing_on, glDisable(GL_TEXTURE_2D)]
  operations:
    bitmap: {before: [], call: [$raster_at, "glBitmap(6, 4, 1, 2, 7, 1, $bits)", "glBitmap(6, 4, 0, 0, 0, 0, $bits)"], after: []}
    empty_bitmap: {before: [], call: [$raster_at, "glBitmap(0, 0, 0, 0, 3, 2, $bits)"], after: glGetFloatv(GL_CURRENT_RASTER_POSITION)}
    draw_pixels: {before: [], call: [$raster_at, "glDrawPixels(4, 4, GL_LUMINANCE, GL_UNSIGNED_BYTE, $greys)"], after: []}
    copy_pixels: {before: [], call: [$raster_at, "glCopyPixels(4, 4, 4, 4, GL_COLOR)"], after: []}
    clear: {before: ["glClearColor(0, 0.2, 0, 1)"], call: glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT), after: []}
    read_pixels: {before: [], call: $read, after: []}
    blit: {before: [], call: "glBlitFramebuffer(4, 4, 8, 8, 20, 2, 24, 6, GL_COLOR_BUFFER_BIT, GL_NEAREST)", after: []}
    tex_image: {before: [], call: $imaged, after: $each_texel}
    tex_sub_image: {before: $imaged, call: "glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 2, 3, GL_LUMINANCE, GL_UNSIGNED_BYTE, $greys)", after: $each_texel}
    copy_tex_image: {before: $imaged, call: $copied, after: $each_texel}
    copy_tex_sub_image: {before: [$imaged, $copied], call: "glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 4, 4, 2, 3)", after: $each_texel}
    generate_mipmap: {before: $imaged, call: glGenerateMipmap(GL_TEXTURE_2D), after: $each_texel}
    automatic_mipmap: {before: ["glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE)"], call: $imaged, after: $each_texel}
    draw_tex:
      before: [$imaged, "glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, {0, 0, 4, 4})"]
      call: [glEnable(GL_TEXTURE_2D), "glDrawTexiOES(20, 2, 0, 8, 4)", glDisable(GL_TEXTURE_2D)]
      after: []
  # Each stack is full where it has the least depth, and has its own matrix on each level.
  pushed:
    - [glMatrixMode(GL_TEXTURE), "glTranslatef(0.5, 0.25, 0)", glPushMatrix(), "glScalef(2, 3, 1)"]
    - [glMatrixMode(GL_PROJECTION), "glScalef(0.8, 0.9, 1)", glPushMatrix(), glLoadMatrixf($warped)]
    - [glMatrixMode(GL_MODELVIEW), "glTranslatef(0.1, -0.1, 0)", glPushMatrix(), glLoadMatrixf($gentle)]
  popped: {for: {other: $modes}, steps: [glMatrixMode($other), glPopMatrix()]}
  as_at_first: [glDisable(GL_TEXTURE_2D), {for: {other: $modes}, steps: [glMatrixMode($other), glLoadIdentity()]}]
  dot: {for: {point: {own: "-0.3, 0.7, 0"}}, steps: $array.use}
cases:
  - name: spared
    about: Shows $operation changing a matrix, the mode or the active unit, or going by the matrices itself.
    rules: [pixels.no-matrices, pixels.place, tex.active]
    for: {operation: $operations}
    steps:
      - for: {mode: $modes}
        steps:
          - [$source, $operation.before, $pushed, glMatrixMode($mode), $dot, $operation.call]
          - ["glTranslatef(0.25, 0, 0)", $dot, $operation.after, $read, $popped, $as_at_first]
      - repeat: COORDINATE_SETS > 1
        steps:
          - [$source, $pushed, glActiveTexture(GL_TEXTURE1), glMatrixMode(GL_TEXTURE), glLoadMatrixf($gentle)]
          - [$operation.before, $operation.call, "glTranslatef(0.25, 0, 0)"]

  - name: later_matrix
    about: Shows $operation being moved by a matrix that was set after the raster position, as it waited to be drawn.
    rules: [pixels.place]
    for:
      operation:
        bitmap: glBitmap(6, 4, 0, 0, 7, 0, $bits)
        draw_pixels: glDrawPixels(4, 4, GL_LUMINANCE, GL_UNSIGNED_BYTE, $greys)
    steps:
      - [$viewport, $clear, "glTranslatef(-0.47, 0.26, 0)", "glRasterPos3f(0, 0, 0)", "glRotatef(90, 0, 0, 1)", $operation]
      - ["glNewList(1, GL_COMPILE)", "glTranslatef(-0.5, -0.5, 0)", "glRasterPos3f(0, 0, 0)", "glScalef(2, 2, 1)", $operation, glEndList()]
      - [glCallList(1), glLoadIdentity(), $read]
