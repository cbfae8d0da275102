include: [_shared.yaml]
cases:
  - name: untouched
    about: Resets nothing, and so shows a stack, a unit or a selector that was never set up.
    rules: [init.mode, init.stacks, error.first]
    steps:
      - glGetIntegerv(GL_MATRIX_MODE)
      - expect: {mode: GL_MODELVIEW, modelview_depth: 1, projection: [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1]}

  - name: first_command
    about: Shows a context that reports MODELVIEW but starts with another stack current.
    rules: [init.mode]
    steps:
      - glTranslatef(1, 2, 3)

  - name: first_unit
    about: Shows a context whose active or client unit does not start as unit 0.
    rules: [init.mode]
    steps:
      - glGetIntegerv(GL_ACTIVE_TEXTURE)
      - glGetIntegerv(GL_CLIENT_ACTIVE_TEXTURE)
      - glMatrixMode(GL_TEXTURE)
      - glTranslatef(1, 2, 3)

  - name: first_product
    about: Shows a $stack stack that reads as the identity at first but does not multiply as one.
    rules: [init.stacks, $stack.rules]
    for: {stack: $stacks}
    steps:
      - $stack.select
      - glMultMatrixf($dense)

  - name: limit
    about: Shows a reported $limit below the least that the specification permits.
    rules: [$limit.rule]
    for:
      limit:
        modelview_depth: {name: GL_MAX_MODELVIEW_STACK_DEPTH, rule: stack.min-depth}
        projection_depth: {name: GL_MAX_PROJECTION_STACK_DEPTH, rule: stack.min-depth}
        texture_depth: {name: GL_MAX_TEXTURE_STACK_DEPTH, rule: stack.min-depth}
        color_depth: {name: GL_MAX_COLOR_MATRIX_STACK_DEPTH, rule: stack.min-depth}
        program_depth: {name: GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB, rule: program.depth}
        program_count: {name: GL_MAX_PROGRAM_MATRICES_ARB, rule: program.count}
        unit_count: {name: GL_MAX_TEXTURE_UNITS, rule: tex.counts}
        coordinate_count: {name: GL_MAX_TEXTURE_COORDS, rule: tex.counts}
        attrib_depth: {name: GL_MAX_ATTRIB_STACK_DEPTH, rule: attrib.depth}
        list_nesting: {name: GL_MAX_LIST_NESTING, rule: list.nesting}
        clip_plane_count: {name: GL_MAX_CLIP_PLANES, rule: apply.clip-plane}
    steps:
      - glGetIntegerv($limit.name)
