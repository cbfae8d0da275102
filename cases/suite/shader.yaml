# GLSL's built-in matrices.
include: [_shaders.yaml]
define:
  bases:
    modelview: {stem: gl_ModelViewMatrix, index: "", sources: $from_modelview}
    projection: {stem: gl_ProjectionMatrix, index: "", sources: $from_projection}
    product: {stem: gl_ModelViewProjectionMatrix, index: "", sources: $vertex_stacks}
    texture: {stem: gl_TextureMatrix, index: "[0]", sources: $from_texture}
  variants:
    plain: {ending: "", set: 1, digits: $all_digits}
    transpose: {ending: Transpose, set: 2, digits: $all_digits}
    inverse: {ending: Inverse, set: 3, digits: $coarse_digits}
    inverse_transpose: {ending: InverseTranspose, set: 4, digits: $coarse_digits}
  matrix: ${base.stem}${variant.ending}${base.index}
  sources: $base.sources
  # One column of each of a matrix's four forms.
  mixed: >-
    mat4(${base.stem}${base.index}[0], ${base.stem}Inverse${base.index}[1],
    ${base.stem}Transpose${base.index}[2], ${base.stem}InverseTranspose${base.index}[3])
  unit_test:
    - [$stage.build, $stage.bind, $each_element]
    - [glActiveTexture(GL_TEXTURE0 + $unit), "glRotatef(50, 1, 2, 3)", glActiveTexture(GL_TEXTURE0), $each_element]
  vertex_stage: {vertex: $glsl_stages.vertex}
  placing: {build: $vertex_only, bind: glUseProgram(name3), unbind: glUseProgram(0)}
cases:
  - name: matrix
    about: Shows a $stage shader getting a wrong form of the $base matrix, or one from before a command or a pop.
    rules: [shader.matrices]
    for: {base: $bases, stage: $glsl_stages}
    steps: [{for: {variant: $variants, set: {own: $variant.set}}, steps: $whole_test}]

  - name: rebound
    about: Shows a $stage shader, bound again, missing a change of the $base matrix from while it was not.
    rules: [shader.matrices]
    for: {base: $bases, stage: $glsl_stages}
    steps: [{for: {matrix: {mixed: $mixed}}, steps: [$set_up, $each_rebinding]}]

  - name: inverse_after_perspective
    about: Shows the inverse of an affine $base matrix keeping a part of the inverse before it.
    rules: [shader.matrices]
    for: {base: $bases}
    steps:
      - for: {stage: $vertex_stage, variant: {inverse: $variants.inverse}}
        steps: [$set_up, $each_element, {for: {stack: $sources}, steps: [$stack.select, glLoadMatrixf($gentle)]}, $each_element]

  - name: by_name
    about: Shows a $stage shader missing a change by a direct-state command.
    rules: [shader.matrices, dsa.equivalent]
    for: {stage: $glsl_stages}
    steps:
      - for: {matrix: {all: "(gl_ModelViewProjectionMatrix * gl_TextureMatrix[0])"}, changes: {named: $named}, sources: {all: [$vertex_stacks, $from_texture]}}
        steps: [$set_up, $each_change]

  - name: unit
    about: Shows a $stage shader getting another unit's matrix for unit $unit, or a wrong inverse or transpose of it.
    rules: [shader.matrices, tex.per-unit]
    for: {unit: [1, 2, 3, 4, 5, 6, 7], stage: $glsl_stages}
    steps:
      - needs: COORDINATE_SETS > $unit
      - for: {base: {texture: {stem: gl_TextureMatrix, index: "[$unit]"}}}
        steps:
          - [$viewport, $each_unit_loaded]
          # Each form is an array that counts up to this unit. Where four do not fit, each has its own shader.
          - repeat: $stage.uniform_limit >= 4 * 16 * ($unit + 1)
            steps: {for: {matrix: {mixed: $mixed}}, steps: $unit_test}
          - repeat: $stage.uniform_limit < 4 * 16 * ($unit + 1)
            steps: {for: {variant: $variants, set: {own: $variant.set}}, steps: $unit_test}

  - name: normal_matrix
    about: Shows a $stage shader getting a gl_NormalMatrix that is not inverted, not transposed, or from before a command.
    rules: [shader.normal]
    for: {stage: $glsl_stages}
    steps:
      - for: {matrix: [gl_NormalMatrix], part: {three: .xyz}, bottom: [0], sources: {own: $from_modelview}, change: {affine: $op.affine}}
        steps: [$set_up, $each_element, glLoadIdentity(), "glScalef(2, 4, 1)", $each_element, $each_change]

  - name: normal_matrix_in_perspective
    about: Shows a gl_NormalMatrix that is cut from the whole inverse, and is not the inverse of the corner.
    rules: [shader.normal]
    steps:
      - for: {stage: $vertex_stage, matrix: [gl_NormalMatrix], part: {three: .xyz}, bottom: {large: 0.5}}
        steps: [$set_up, $each_element]

  - name: normal_scale
    about: Shows a $stage shader getting a gl_NormalScale that is inverted, squared, or from before a command.
    rules: [shader.normal, apply.rescale]
    for: {stage: $glsl_stages}
    steps:
      - for: {matrix: [gl_NormalScale], bottom: [0], sources: {own: $from_modelview}, change: {affine: $op.affine}, part: {one: .x}}
        steps:
          - [$set_up, "glScalef(1.5, 1.5, 1.5)", $each_element]
          - [glEnable(GL_RESCALE_NORMAL), "glScalef(1.3, 1.3, 1.3)", $each_element, $each_change]

  - name: position
    about: Shows a shader that places its vertices by the $way using a matrix from before a command, or after a later one.
    rules: [shader.position, shader.matrices]
    for:
      way:
        ftransform: ftransform()
        product: gl_ModelViewProjectionMatrix * gl_Vertex
        two_matrices: gl_ProjectionMatrix * (gl_ModelViewMatrix * gl_Vertex)
    steps:
      - for: {stage: {placing: $placing}, vertex_text: {own: "void main() { gl_Position = $way; gl_FrontColor = gl_Color; }"}}
        steps: [$viewport, $stage.build, $stage.bind, $each_move]

  - name: clip_vertex
    about: Shows a plane that clips a shader's polygon by anything but its gl_ClipVertex.
    rules: [apply.clip-plane, shader.matrices]
    steps:
      - for:
          kind: {fan: $triangles.triangle_fan}
          vertex_text:
            own: void main() { gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex; gl_FrontColor = gl_Color; }
        steps:
          - [$viewport, glMatrixMode(GL_PROJECTION), glLoadMatrixf($warped), glMatrixMode(GL_MODELVIEW)]
          - ["glRotatef(40, 0, 0, 1)", "glClipPlane(GL_CLIP_PLANE0, {1, 0.2, 0.1, 0.1})", glEnable(GL_CLIP_PLANE0)]
          - [$vertex_only, glUseProgram(name3), glLoadIdentity(), "glScalef(2.5, 2.5, 1)", $clear, $immediate_way.immediate.send, $read]

  - name: after_fixed_function
    about: Shows a fragment shader, behind fixed function's vertices, missing a change of the matrix that both use.
    rules: [shader.matrices, apply.vertex]
    steps:
      - for: {fragment_text: {own: "void main() { gl_FragColor = vec4(gl_ModelViewMatrix[3].x + 0.4); }"}, at: [1]}
        steps:
          - [$viewport, $fragment_only, glUseProgram(name3), $clear, $show, glPushMatrix(), "glTranslatef(0.5, 0, 0)", $show]
          - [glPopMatrix(), "glTranslatef(-0.25, 0, 0)", $show, $read]

  - name: two_programs
    about: Shows a program keeping the matrices that it had when it was last in use.
    rules: [shader.matrices]
    steps:
      - for: {stage: $vertex_stage, matrix: [gl_ModelViewProjectionMatrix]}
        steps:
          - [$set_up, $all_at_once, name4 = glCreateProgram(), "glAttachShader(name4, name1)", glLinkProgram(name4), $clear]
          - ["glGetShaderiv(name1, GL_COMPILE_STATUS)", "glGetProgramiv(name4, GL_LINK_STATUS)"]
          - for: {turn: {a: {name: name3, at: 1}, b: {name: name4, at: 3}, c: {name: name3, at: 5}, d: {name: name4, at: 7}}}
            steps: [glUseProgram($turn.name), {for: {at: {own: $turn.at}}, steps: $show}, "glTranslatef(0.3, 0.1, -0.2)"]
          - $read

  - name: listed
    about: Shows a shader missing a change in a list, or a draw in a list keeping the matrices of its recording.
    rules: [shader.matrices, list.late-state]
    steps:
      - for: {stage: $vertex_stage, matrix: [gl_ModelViewProjectionMatrixInverse]}
        steps:
          - [$viewport, $distinct, $stage.build, $all_at_once, "glNewList(1, GL_COMPILE)", $stage.bind, {for: {at: [1]}, steps: $show}]
          - ["glTranslatef(0.3, 0.1, -0.2)", {for: {at: [3]}, steps: $show}, glEndList()]
          - {repeat: 2, steps: [$clear, glCallList(1), {for: {at: [5]}, steps: $show}, $read]}

  - name: fed_back
    about: Shows a vertex shader's $base matrix, or an inverse or transpose of it, being wrong in the last digits.
    rules: [shader.matrices, observe.feedback]
    for: {base: $bases}
    steps:
      - for: {stage: {placing: $placing}, vertex_text: {own: "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; gl_TexCoord[0] = $mixed * gl_MultiTexCoord0; }"}}
        steps: [$set_up, $fed_back]
