include: [_entries.yaml]
cases:
  - name: off_center
    about: An off-centre frustum shows a transposed matrix.
    rules: [frustum.matrix]
    steps:
      - glMatrixMode(GL_PROJECTION)
      - glFrustum(0, 2, 0, 2, 1, 3)
      - expect: {projection: [1,0,0,0, 0,1,0,0, 1,1,-2,-1, 0,0,-3,0]}

  - name: error
    about: >-
      Shows Frustum ($form) on $stack missing one of its error conditions, or raising the error and
      multiplying all the same.
    rules: [frustum.errors, proj.gl10, error.no-effect, $form.rules]
    for: {form: $plane_forms, stack: $form.way.stacks}
    steps:
      - $aim
      - $form.way.put
      - for:
          args:
            near_zero: -1.0, 2.0, -3.0, 4.0, 0, 6.0
            near_negative: -1.0, 2.0, -3.0, 4.0, -0.01, 6.0
            far_zero: -1.0, 2.0, -3.0, 4.0, 5.0, 0
            far_negative: -1.0, 2.0, -3.0, 4.0, 5.0, -0.01
            both_negative: -1.0, 2.0, -3.0, 4.0, -5.0, -6.0
            no_width: 2.0, 2.0, -3.0, 4.0, 5.0, 6.0
            no_height: -1.0, 2.0, -3.0, -3.0, 5.0, 6.0
            no_depth: -1.0, 2.0, -3.0, 4.0, 5.0, 5.0
            signed_zeros: -0.0, 0.0, -3.0, 4.0, 5.0, 6.0
        steps: [$form.frustum, expect: {error: GL_INVALID_VALUE}]

  - name: legal
    about: Shows Frustum ($form) on $stack refusing or mishandling the legal neighbour of an error.
    rules: [frustum.matrix, frustum.errors, proj.reversed, error.only-listed, $form.rules]
    for: {form: $plane_forms, stack: $basic_stacks}
    steps:
      - $aim
      - for:
          args:
            near_small: -1.0, 2.0, -3.0, 4.0, 0.01, 6.0
            far_small: -1.0, 2.0, -3.0, 4.0, 5.0, 0.01
            narrow: 0, 0.0625, -3.0, 4.0, 5.0, 6.0
            low: -1.0, 2.0, -0.0625, 0, 5.0, 6.0
            shallow: -1.0, 2.0, -3.0, 4.0, 1.0, 1.0625
            mirrored: 2.0, -1.0, -3.0, 4.0, 5.0, 6.0
            upside_down: -1.0, 2.0, 4.0, -3.0, 5.0, 6.0
            far_first: -1.0, 2.0, -3.0, 4.0, 6.0, 5.0
            pairs_alike: 1.0, 2.0, 1.0, 2.0, 1.0, 2.0
            neighbours_alike: 1.0, 2.0, 2.0, 3.0, 3.0, 1.0
            all_to_one_side: -4.0, -2.0, -3.0, -1.0, 5.0, 6.0
        steps: [$form.way.put, $form.frustum, expect: {error: GL_NO_ERROR}]

  - name: scene
    about: Shows a frustum that is wrong at the scales that programs use, or an infinite far plane.
    rules: [frustum.matrix, frustum.errors]
    steps:
      - glMatrixMode(GL_PROJECTION)
      - for:
          planes:
            camera: -0.0552, 0.0552, -0.0414, 0.0414, 0.1, 1000
            tiny: -2e-5, 3e-5, -1e-5, 4e-5, 1e-5, 9e-3
            distant: -400, 600, -300, 500, 1000, 100000
        steps: [glLoadIdentity(), glFrustum($planes)]
