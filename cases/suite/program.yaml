# The matrices of ARB_vertex_program and ARB_fragment_program.
include: [_entries.yaml]
define:
  bad_indices: {first: GL_MATRIX0_ARB + GL_MAX_PROGRAM_MATRICES_ARB, last: GL_MATRIX31_ARB}
cases:
  - name: current
    about: Shows a query of the current matrix's $part that works for program matrices only, and not for $stack.
    rules: [program.current]
    for:
      stack: {modelview: $basic_stacks.modelview, projection: $basic_stacks.projection, color: $optional_stacks.color}
      part: {top: GL_CURRENT_MATRIX_ARB, transpose: GL_TRANSPOSE_CURRENT_MATRIX_ARB, depth: GL_CURRENT_MATRIX_STACK_DEPTH_ARB}
    steps: [$stack.select, glPushMatrix(), glLoadMatrixf($dense), glGetFloatv($part)]

  - name: bad_index
    about: Shows glMatrixMode taking the $index program matrix past the reported count.
    rules: [program.bad-index, error.no-effect]
    for: {index: $bad_indices}
    needs: [GL_MAX_PROGRAM_MATRICES_ARB < 32]
    steps: [glMatrixMode(GL_MATRIX1_ARB), glMatrixMode($index), glGetIntegerv(GL_MATRIX_MODE)]

  - name: bad_index_named
    about: Shows a direct-state command taking the $index program matrix past the reported count.
    rules: [program.bad-index, dsa.errors]
    for: {index: $bad_indices}
    needs: [GL_MAX_PROGRAM_MATRICES_ARB < 32]
    steps: ["glMatrixLoadfEXT($index, $dense)"]
