cases:
  - name: off_center
    about: An off-centre frustum shows a transposed matrix.
    rules: [frustum.matrix]
    steps:
      - glMatrixMode(GL_PROJECTION)
      - glFrustum(0, 2, 0, 2, 1, 3)
      - expect: {projection: [1,0,0,0, 0,1,0,0, 1,1,-2,-1, 0,0,-3,0]}
