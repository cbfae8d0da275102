include: [_entries.yaml]
define:
  # Zeros, values that round to zero, both sides of a half, and both signs. No ties.
  fractions: "{0,0.25,-0.25,0.75, -0.75,1.0,-1.0,1.45, -1.45,2.55,-2.55,0.001, 256.0,-1000.6,99.9,-0.0}"
  scattered: "{0,1.0,0,0, 0,0,0,-2.0, 3.0,0.5,0,0, 0,0,-0.5,0}"
  samples: {dense: $dense, fractions: $fractions, scattered: $scattered}
  huge: "{3e9,-3e9,2147483648.0,-2147483648.0, 4294967296.0,-4294967296.0,2e9,-2e9, 32768,-32769,40000,-40000, 65536,1e6,32000,-32000}"
  tiny: "{1e-3,-1e-3,1e-4,0, 1e-5,-1e-6,0,1e-7, 0,1e-8,-1e-9,1, 1e-10,0,-1,0}"
  bits:
    modelview: {select: $basic_stacks.modelview.select, name: GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES}
    projection: {select: $basic_stacks.projection.select, name: GL_PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES}
    texture: {select: $basic_stacks.texture.select, name: GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES}
    last_unit: {select: $unit_stacks.last_unit.select, name: GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES}
  # Leaves a different matrix and depth on each of the three stacks.
  distinguish:
    - $getter.load($dense)
    - glPushMatrix()
    - glPushMatrix()
    - glMatrixMode(GL_PROJECTION)
    - $getter.load($other)
    - glPushMatrix()
    - glMatrixMode(GL_TEXTURE)
    - $getter.load($scattered)
cases:
  - name: matrix
    about: Shows a $getter query of the $stack matrix that is transposed, scaled, truncated or of the wrong length.
    rules: [get.matrix, $getter.rules]
    for: {getter: $getters, stack: $getter.stacks}
    steps:
      - $stack.select
      - $getter.get($stack.matrix)
      - for: {sample: $samples}
        steps: [$getter.load($sample), $getter.get($stack.matrix)]
      - glPushMatrix()
      - $getter.load($other)
      - $getter.get($stack.matrix)

  - name: transpose
    about: Shows a transposed $getter query of the $stack matrix that is not transposed, or transposes the matrix itself.
    rules: [get.transpose, $getter.rules]
    for: {getter: $desktop_getters, stack: $stacks}
    steps:
      - $stack.select
      - for: {sample: $samples}
        steps: [$getter.load($sample), $getter.get($stack.transpose)]
      - glPushMatrix()
      - $getter.load($other)
      - $getter.get($stack.transpose)

  - name: depth
    about: Shows a $getter query of the $stack depth or its limit that counts from 0 or converts wrongly.
    rules: [get.matrix, $getter.rules]
    for: {getter: $getters, stack: $getter.stacks}
    steps:
      - $stack.select
      - $getter.get($stack.depth)
      - glPushMatrix()
      - $getter.get($stack.depth)
      - $getter.get($stack.capacity)

  - name: mode
    about: Shows a $getter query that scales the enum of the mode or reports an old one.
    rules: [get.matrix, $getter.rules]
    for: {getter: $getters}
    steps:
      - {for: {mode: $modes}, steps: [glMatrixMode($mode), $getter.get(GL_MATRIX_MODE)]}

  - name: unit
    about: Shows a $getter query that scales the enum of the active unit or reports its index.
    rules: [tex.active, $getter.rules]
    for: {getter: $getters}
    steps:
      - $getter.get(GL_ACTIVE_TEXTURE)
      - glActiveTexture($last_unit)
      - $getter.get(GL_ACTIVE_TEXTURE)

  - name: any_mode
    about: Shows a $getter query that reports the current stack in place of the one that it names.
    rules: [get.matrix, tex.query, $getter.rules]
    for: {getter: $getters}
    steps:
      - $distinguish
      - for: {mode: $modes}
        steps:
          - glMatrixMode($mode)
          - for: {stack: $basic_stacks}
            steps: [$getter.get($stack.matrix), $getter.get($stack.depth)]

  - name: any_mode_transposed
    about: Shows a transposed $getter query that reports the current stack in place of the one that it names.
    rules: [get.transpose, tex.query, $getter.rules]
    for: {getter: $desktop_getters}
    steps:
      - $distinguish
      - for: {mode: $modes}
        steps:
          - glMatrixMode($mode)
          - {for: {stack: $basic_stacks}, steps: $getter.get($stack.transpose)}

  - name: color_from_elsewhere
    about: Shows a $getter query of the color stack that works only in COLOR mode.
    rules: [get.matrix, mode.color]
    for: {getter: $desktop_getters}
    steps:
      - glMatrixMode(GL_COLOR)
      - glPushMatrix()
      - $getter.load($dense)
      - glMatrixMode(GL_PROJECTION)
      - $getter.get(GL_COLOR_MATRIX)
      - $getter.get(GL_COLOR_MATRIX_STACK_DEPTH)

  - name: every_unit
    about: Shows a $getter query that reports a unit other than the active one outside TEXTURE mode.
    rules: [tex.query, tex.per-unit, $getter.rules]
    for: {getter: $getters}
    steps:
      - glMatrixMode(GL_TEXTURE)
      - repeat: COORDINATE_SETS
        steps:
          - glActiveTexture(GL_TEXTURE0 + $i)
          - {repeat: $i % 2, as: level, steps: glPushMatrix()}
          - glLoadMatrixf($numbered)
      - glMatrixMode(GL_MODELVIEW)
      - repeat: COORDINATE_SETS
        steps:
          - glActiveTexture(GL_TEXTURE0 + $i)
          - $getter.get(GL_TEXTURE_MATRIX)
          - $getter.get(GL_TEXTURE_STACK_DEPTH)

  - name: after_product
    about: Shows a query that reports the matrix as it was before a deferred $product.
    rules: [get.matrix, load.layout]
    for: {product: $basic_products}
    steps:
      - for: {stack: $basic_stacks}
        steps: [$stack.select, glGetFloatv($stack.matrix), $product, glGetFloatv($stack.matrix)]

  - name: huge
    about: Shows a $getter query of the $stack matrix that wraps round, or gives the wrong end of its range.
    rules: [get.clamp, fp.range, $getter.rules]
    for: {getter: $getters, stack: $basic_stacks}
    steps: [$stack.select, glLoadMatrixf($huge), $getter.get($stack.matrix)]

  - name: tiny
    about: Shows a $getter query of the $stack matrix that goes by way of a coarser type.
    rules: [get.matrix, $getter.rules]
    for: {getter: $getters, stack: $basic_stacks}
    steps: [$stack.select, glLoadMatrixf($tiny), $getter.get($stack.matrix)]

  - name: bits
    about: Shows a query of the $stack matrix's bit patterns that converts them, starts at zero, or follows the mode.
    rules: [get.bits]
    for: {stack: $bits}
    steps:
      - $stack.select
      - glGetIntegerv($stack.name)
      - for: {sample: $samples}
        steps: [glLoadMatrixx($sample), glGetIntegerv($stack.name)]
      - for: {mode: $modes}
        steps: [glMatrixMode($mode), glGetIntegerv($stack.name)]

  - name: mantissa_exponent
    about: Shows glQueryMatrixxOES misreporting the $stack matrix, or flagging a valid element.
    rules: [get.query-matrix]
    for: {stack: $es_stacks}
    steps:
      - $stack.select
      - glQueryMatrixxOES()
      - for: {sample: [$samples, {huge: $huge, tiny: $tiny}]}
        steps: [glLoadMatrixf($sample), glQueryMatrixxOES()]

  - name: invalid_name
    about: Shows a $getter query that takes a mode or zero for a name, or writes although it fails.
    rules: [get.matrix, error.no-effect]
    for: {getter: $getters}
    steps:
      - {for: {name: [$modes, [0, 0xffffffff]]}, steps: $getter.get($name)}

  - name: absent
    about: Shows an answer to a query of $feature, which the target does not claim.
    rules: [$feature.rule, error.no-effect]
    for:
      feature:
        color_matrix:
          key: [color_matrix]
          rule: mode.color
          names: [GL_COLOR_MATRIX, GL_TRANSPOSE_COLOR_MATRIX, GL_COLOR_MATRIX_STACK_DEPTH, GL_MAX_COLOR_MATRIX_STACK_DEPTH]
        transpose:
          key: [transpose]
          rule: get.transpose
          names: [GL_TRANSPOSE_MODELVIEW_MATRIX, GL_TRANSPOSE_PROJECTION_MATRIX, GL_TRANSPOSE_TEXTURE_MATRIX]
        program_matrices:
          key: [program_matrices]
          rule: program.current
          names: [GL_CURRENT_MATRIX_ARB, GL_TRANSPOSE_CURRENT_MATRIX_ARB, GL_CURRENT_MATRIX_STACK_DEPTH_ARB]
        multitexture:
          key: [multitexture]
          rule: tex.per-unit
          names: [GL_ACTIVE_TEXTURE, GL_CLIENT_ACTIVE_TEXTURE, GL_MAX_TEXTURE_UNITS]
        program_limits:
          # NV_vertex_program has queries with both of these values.
          key: [program_matrices, nv_program_matrices]
          rule: program.count
          names: [GL_MAX_PROGRAM_MATRICES_ARB, GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB]
        coordinate_sets:
          key: [coordinate_sets]
          rule: tex.counts
          names: [GL_MAX_TEXTURE_COORDS, GL_MAX_TEXTURE_IMAGE_UNITS]
        combined_units:
          key: [combined_units]
          rule: tex.counts
          names: [GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS]
        desktop:
          key: [desktop]
          rule: attrib.depth
          names:
            - GL_ATTRIB_STACK_DEPTH
            - GL_MAX_ATTRIB_STACK_DEPTH
            - GL_MAX_LIST_NESTING
            - GL_CURRENT_RASTER_POSITION
            - GL_CURRENT_RASTER_POSITION_VALID
            - GL_CURRENT_RASTER_DISTANCE
            - GL_CURRENT_RASTER_COLOR
            - GL_CURRENT_RASTER_TEXTURE_COORDS
        matrix_get:
          key: [matrix_get]
          rule: get.bits
          names: [GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES, GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES]
    steps:
      - {for: {key: $feature.key}, steps: {needs: no $key}}
      - {for: {name: $feature.names}, steps: glGetIntegerv($name)}
