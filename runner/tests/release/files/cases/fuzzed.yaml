cases:
  - name: shrunk
    about: "At glGetClipPlane: 2 elements of the answer are beyond their allowances."
    rules: [apply.clip-plane]
    steps:
      - glFrustum(0, 1, 0, 1, 1, 2)
      - glClipPlane(GL_CLIP_PLANE2, {0, 0, 0, 0})
      - glLoadMatrixf({1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1})
      - glRotatef(1, 1, 0, 0)
      - glClipPlane(GL_CLIP_PLANE4, {0, 0, 0, 1})
      - glGetClipPlane(GL_CLIP_PLANE4)
