include: [_shared.yaml]
define:
  masks:
    transform: GL_TRANSFORM_BIT
    texture: GL_TEXTURE_BIT
    both: GL_TRANSFORM_BIT | GL_TEXTURE_BIT
    neither: GL_ENABLE_BIT | GL_CURRENT_BIT | GL_VIEWPORT_BIT | GL_LIGHTING_BIT
    none: 0
    all: GL_ALL_ATTRIB_BITS
  save_and_restore:
    for: {meanwhile: [GL_PROJECTION, GL_MODELVIEW]}
    steps: [$stack.select, glPushAttrib($mask), glMatrixMode($meanwhile), glPopAttrib(), "glTranslatef(1, 2, 3)"]
cases:
  - name: mode
    about: Shows the $stack mode being restored by the wrong group ($mask), or in name only.
    rules: [attrib.mode]
    for: {stack: $basic_stacks, mask: $masks}
    steps: [$save_and_restore]

  - name: optional_mode
    about: Shows the $stack mode being restored as another, or in name only.
    rules: [attrib.mode]
    for: {stack: $optional_stacks, mask: {transform: $masks.transform}}
    steps: [$save_and_restore]

  - name: unit
    about: Shows the active unit being restored by the wrong group ($mask), or without redirecting commands.
    rules: [attrib.active-texture, tex.active]
    for: {mask: $masks, meanwhile: [GL_TEXTURE, GL_PROJECTION]}
    needs: [COORDINATE_SETS > 1]
    steps:
      - glMatrixMode(GL_TEXTURE)
      - glActiveTexture(GL_TEXTURE1)
      - glPushAttrib($mask)
      - glActiveTexture(GL_TEXTURE0)
      - glMatrixMode($meanwhile)
      - glPopAttrib()
      - glTranslatef(1, 2, 3)
      - glGetIntegerv(GL_ACTIVE_TEXTURE)

  - name: last_unit
    about: Shows commands going to another unit's stack once glPopAttrib has made the last unit active again.
    rules: [attrib.active-texture, tex.active]
    steps:
      - glMatrixMode(GL_TEXTURE)
      - glActiveTexture($last_unit)
      - glPushAttrib(GL_TEXTURE_BIT)
      - glActiveTexture(GL_TEXTURE0)
      - glPopAttrib()
      - glTranslatef(1, 2, 3)

  - name: no_matrices
    about: Shows glPopAttrib ($mask) bringing back the $stack matrix or its depth.
    rules: [attrib.no-matrices]
    for: {stack: $stacks, mask: {all: $masks.all}}
    steps:
      - $stack.select
      - glLoadMatrixf($dense)
      - glPushAttrib($mask)
      - glPushMatrix()
      - glLoadMatrixf($other)
      - glPopAttrib()
      - glGetFloatv($stack.matrix)
      - glPopMatrix()

  - name: fill_and_drain
    about: Shows an attribute stack that is shallower than reported, keeps one mode only, or misses an end.
    rules: [attrib.depth, attrib.mode]
    steps:
      - repeat: GL_MAX_ATTRIB_STACK_DEPTH + 1
        steps: [glMatrixMode(GL_MODELVIEW + $i % 3), glPushAttrib(GL_TRANSFORM_BIT)]
      - expect: {error: GL_STACK_OVERFLOW}
      - glGetIntegerv(GL_ATTRIB_STACK_DEPTH)
      - repeat: GL_MAX_ATTRIB_STACK_DEPTH + 1
        steps: [glPopAttrib(), "glTranslatef(1, $i, 3)", glGetIntegerv(GL_MATRIX_MODE)]
      - expect: {error: GL_STACK_UNDERFLOW}

  - name: mixed_masks
    about: Shows glPopAttrib using the mask of another level.
    rules: [attrib.mode]
    steps:
      - glPushAttrib(GL_TRANSFORM_BIT)
      - glMatrixMode(GL_PROJECTION)
      - glPushAttrib(GL_ENABLE_BIT)
      - glMatrixMode(GL_TEXTURE)
      - glPopAttrib()
      - glTranslatef(1, 2, 3)
      - glPopAttrib()
      - glScalef(2, 3, 4)

  - name: listed
    about: Shows glPushAttrib or glPopAttrib being run while compiled, or left out of a list ($mode).
    rules: [attrib.mode, list.compiled]
    for: {mode: $list_modes}
    steps:
      - glMatrixMode(GL_PROJECTION)
      - glNewList(1, $mode)
      - glPushAttrib(GL_TRANSFORM_BIT)
      - glMatrixMode(GL_TEXTURE)
      - glEndList()
      - glNewList(2, $mode)
      - glPopAttrib()
      - glEndList()
      - glCallList(1)
      - glTranslatef(1, 2, 3)
      - glCallList(2)
      - glScalef(2, 3, 4)
      - glGetIntegerv(GL_MATRIX_MODE)

  - name: no_retransform
    about: Shows glPopAttrib putting a restored $state through the modelview matrix again.
    rules: [attrib.no-retransform]
    for:
      state:
        clip_plane:
          mask: GL_TRANSFORM_BIT
          set: glClipPlane(GL_CLIP_PLANE0, {0.5, -0.25, 0.75, 2})
          get: glGetClipPlane(GL_CLIP_PLANE0)
        light_position:
          mask: GL_LIGHTING_BIT
          set: glLightfv(GL_LIGHT0, GL_POSITION, {1, -2, 3, 1})
          get: glGetLightfv(GL_LIGHT0, GL_POSITION)
        spot_direction:
          mask: GL_LIGHTING_BIT
          set: glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, {1, -2, 3})
          get: glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION)
        eye_plane:
          mask: GL_TEXTURE_BIT
          set: glTexGenfv(GL_S, GL_EYE_PLANE, {0.5, -0.25, 0.75, 2})
          get: glGetTexGenfv(GL_S, GL_EYE_PLANE)
        raster_position:
          mask: GL_CURRENT_BIT
          set: ["glViewport(0, 0, 32, 32)", "glRasterPos3f(0.25, -0.25, 0.1)"]
          get: glGetFloatv(GL_CURRENT_RASTER_POSITION)
    steps:
      - glScalef(2, 0.5, -1.5)
      - $state.set
      - glPushAttrib($state.mask)
      - glRotatef(50, 1, 2, 3)
      - $state.set
      - glPopAttrib()
      - $state.get
