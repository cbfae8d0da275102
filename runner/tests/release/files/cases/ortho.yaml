include: [_entries.yaml]
cases:
  - name: off_center
    about: An off-centre box shows a wrong sign, a transposed matrix, or depth mapped to 0…1.
    rules: [ortho.matrix]
    steps:
      - glMatrixMode(GL_PROJECTION)
      - glOrtho(0, 4, 1, 2, 2, 10)
      - expect: {projection: [0.5,0,0,0, 0,2,0,0, 0,0,-0.25,0, -1,-3,-1.5,1]}

  - name: error
    about: >-
      Shows Ortho ($form) on $stack missing one of its error conditions, or raising the error and
      multiplying all the same.
    rules: [ortho.errors, proj.gl10, error.no-effect, $form.rules]
    for: {form: $plane_forms, stack: $form.way.stacks}
    steps:
      - $aim
      - $form.way.put
      - for:
          args:
            no_width: 2.0, 2.0, -3.0, 4.0, 5.0, 6.0
            no_height: -1.0, 2.0, -3.0, -3.0, 5.0, 6.0
            no_depth: -1.0, 2.0, -3.0, 4.0, 5.0, 5.0
            signed_zeros: -1.0, 2.0, -3.0, 4.0, -0.0, 0.0
            all_zero: 0, 0, 0, 0, 0, 0
        steps: [$form.ortho, expect: {error: GL_INVALID_VALUE}]

  - name: legal
    about: Shows Ortho ($form) on $stack applying Frustum's errors, or refusing reversed or close planes.
    rules: [ortho.matrix, ortho.errors, proj.reversed, error.only-listed, $form.rules]
    for: {form: $plane_forms, stack: $basic_stacks}
    steps:
      - $aim
      - for:
          args:
            near_zero: -1.0, 2.0, -3.0, 4.0, 0, 6.0
            near_negative: -1.0, 2.0, -3.0, 4.0, -5.0, 6.0
            far_zero: -1.0, 2.0, -3.0, 4.0, 5.0, 0
            far_negative: -1.0, 2.0, -3.0, 4.0, 5.0, -6.0
            narrow: 0, 0.0625, -3.0, 4.0, 5.0, 6.0
            low: -1.0, 2.0, -0.0625, 0, 5.0, 6.0
            shallow: -1.0, 2.0, -3.0, 4.0, 1.0, 1.0625
            mirrored: 2.0, -1.0, -3.0, 4.0, 5.0, 6.0
            upside_down: -1.0, 2.0, 4.0, -3.0, 5.0, 6.0
            pairs_alike: 1.0, 2.0, 1.0, 2.0, 1.0, 2.0
            neighbours_alike: 1.0, 2.0, 2.0, 3.0, 3.0, 1.0
        steps: [$form.way.put, $form.ortho, expect: {error: GL_NO_ERROR}]

  - name: scene
    about: Shows a box that is wrong at the scales that programs use, or a fixed epsilon in the error test.
    rules: [ortho.matrix, ortho.errors]
    steps:
      - glMatrixMode(GL_PROJECTION)
      - for:
          planes:
            window: -0.5, 1919.5, 1079.5, -0.5, -1, 1
            tiny: -2e-7, 3e-7, -1e-7, 4e-7, 1e-7, 9e-7
            map: -2e7, 3e7, -1e7, 4e7, -99999, 1e6
        steps: [glLoadIdentity(), glOrtho($planes)]
