include: [_entries.yaml]
define:
  # The translation shows, without a new glMatrixMode, where commands go after the refusal.
  refuse:
    for: {kept: $modes}
    steps: [glMatrixMode($kept), glMatrixMode($value), "glTranslatef(1, 2, 3)"]
cases:
  - name: switch
    about: Shows a change of mode from $from that is missed, or that loses or carries over a matrix.
    rules: [mode.select, mode.accepted]
    for: {from: $stacks}
    steps:
      - for: {to: $modes}
        steps:
          - $from.select
          - glTranslatef(1, 2, 3)
          - glMatrixMode($to)
          - glScalef(1.5, -0.5, 1.25)

  - name: twice
    about: Shows a second choice of the $stack stack that resets it or selects another.
    rules: [mode.select, mode.accepted]
    for: {stack: $stacks}
    steps:
      - $stack.select
      - glLoadMatrixf($dense)
      - $stack.select
      - glTranslatef(1, 2, 3)

  - name: invalid
    about: Shows glMatrixMode taking $value, or refusing it but sending later commands elsewhere.
    rules: [mode.invalid, error.no-effect]
    for:
      value:
        zero: 0
        one: 1
        two: 2
        below_modelview: GL_MODELVIEW - 1
        above_texture: GL_TEXTURE + 1
        below_color: GL_COLOR - 1
        depth: GL_DEPTH
        stencil: GL_STENCIL
        matrix_mode: GL_MATRIX_MODE
        modelview_matrix: GL_MODELVIEW_MATRIX
        projection_matrix: GL_PROJECTION_MATRIX
        texture_matrix: GL_TEXTURE_MATRIX
        color_matrix: GL_COLOR_MATRIX
        texture_2d: GL_TEXTURE_2D
        texture0: GL_TEXTURE0
        texture1: GL_TEXTURE1
        texture31: GL_TEXTURE31
        below_programs: GL_MATRIX0_ARB - 1
        above_programs: GL_MATRIX31_ARB + 1
        wide_projection: GL_PROJECTION + 0x10000
        signed_modelview: GL_MODELVIEW + 0x80000000
        all_ones: 0xFFFFFFFF
    steps:
      - $refuse
      - expect: {error: GL_INVALID_ENUM, mode: GL_TEXTURE}

  - name: invalid_from
    about: Shows a refused mode that takes later commands away from the $stack stack.
    rules: [mode.invalid, error.no-effect]
    for: {stack: [$unit_stacks, $optional_stacks]}
    steps:
      - $stack.select
      - glMatrixMode(GL_TEXTURE + 1)
      - glTranslatef(1, 2, 3)

  - name: absent
    about: Shows glMatrixMode taking a mode of $feature, which the target does not claim.
    rules: [mode.accepted, $feature.rule]
    for:
      feature:
        color_matrix: {key: color_matrix, rule: mode.color, values: [GL_COLOR]}
        program_matrices: {key: program_matrices, rule: mode.invalid, values: [GL_MATRIX0_ARB, GL_MATRIX7_ARB]}
        nv_program_matrices: {key: nv_program_matrices, rule: mode.invalid, values: [GL_MATRIX0_NV, GL_MATRIX7_NV]}
        vertex_blend: {key: vertex_blend, rule: mode.invalid, values: [GL_MODELVIEW1_ARB, GL_MODELVIEW2_ARB]}
        matrix_palette: {key: matrix_palette, rule: mode.invalid, values: [GL_MATRIX_PALETTE_ARB]}
    needs: [no $feature.key]
    steps:
      - for: {value: $feature.values}
        steps: $refuse

  - name: other_unit_active
    about: Shows the active unit having a say in where commands go in $mode mode.
    rules: [mode.select, tex.active]
    for: {mode: [GL_MODELVIEW, GL_PROJECTION]}
    steps:
      - glMatrixMode(GL_TEXTURE)
      - glMatrixMode($mode)
      - glActiveTexture($last_unit)
      - glLoadMatrixf($dense)
      - glPushMatrix()
      - for: {product: $basic_products}
        steps: $product
      - glLoadIdentity()
      - glPopMatrix()
