cases:
  - name: shrunk
    about: "glMatrixMode(GL_TEXTURE0) does not raise GL_INVALID_ENUM"
    rules: [mode.invalid]
    steps:
      - glMatrixMode(GL_TEXTURE0)

# Written by Orthodox, whose next run here replaces or removes it.
