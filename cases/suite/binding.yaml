# The matrices that ARB vertex and fragment programs bind.
include: [_shaders.yaml]
define:
  from_program: {program: $optional_stacks.first_program}
  bases:
    modelview: {name: state.matrix.modelview, sources: $from_modelview}
    projection: {name: state.matrix.projection, sources: $from_projection}
    mvp: {name: state.matrix.mvp, sources: $vertex_stacks}
    texture: {name: state.matrix.texture, sources: $from_texture}
    program: {name: "state.matrix.program[0]", sources: $from_program}
  variants:
    plain: {ending: "", digits: $all_digits}
    transpose: {ending: .transpose, digits: $all_digits}
    inverse: {ending: .inverse, digits: $coarse_digits}
    invtrans: {ending: .invtrans, digits: $coarse_digits}
  matrix: ${base.name}${variant.ending}
  sources: $base.sources
  # One row of each of a matrix's four forms.
  mixed: ${bound}.row[0], ${bound}.inverse.row[1], ${bound}.transpose.row[2], ${bound}.invtrans.row[3]
  one_row_each: state.matrix.mvp.row[0..1], state.matrix.texture.row[2], state.matrix.program[0].row[0]
  each_program_loaded: [{repeat: 8, steps: [glMatrixMode(GL_MATRIX0_ARB + $i), $numbered_load]}]
  vertex_stage: {vertex: $arb_stages.vertex}
  placing: {build: $vertex_program, bind: glEnable(GL_VERTEX_PROGRAM_ARB), unbind: glDisable(GL_VERTEX_PROGRAM_ARB)}
  invariant: OPTION ARB_position_invariant; MOV result.color, vertex.color;
cases:
  - name: matrix
    about: Shows a $stage program getting a wrong form of the $base matrix, or one from before a command or a pop.
    rules: [program.bindings]
    for: {base: $bases, stage: $arb_stages}
    steps:
      - for: {variant: $variants}
        steps:
          - [glMatrixMode(GL_MATRIX0_ARB), "glLoadMatrixf({0.9,-0.3,0.2,0.15, 0.25,1.15,-0.1,0.1, -0.2,0.3,0.8,-0.05, 0.35,0.1,-0.4,1.1})"]
          - $whole_test

  - name: rebound
    about: Shows a $stage program, enabled again, missing a change of a matrix from while it was not.
    rules: [program.bindings]
    for: {stage: $arb_stages}
    steps:
      - for: {matrix: {all: $one_row_each}, sources: {all: [$vertex_stacks, $from_texture, $from_program]}}
        steps: [$set_up, $each_rebinding]

  - name: rows
    about: Shows a $stage program getting other rows than those that it names, as $choice.
    rules: [program.bindings]
    for:
      stage: $arb_stages
      choice:
        ranges: state.matrix.mvp.row[2..3], state.matrix.modelview.transpose.row[1..2]
        backwards: state.matrix.projection.row[3], state.matrix.projection.row[2], state.matrix.projection.row[1], state.matrix.projection.row[0]
        neighbours: state.matrix.modelview.row[0], state.matrix.projection.row[1], state.matrix.texture.row[2], state.matrix.mvp.row[3]
    steps: [{for: {matrix: {own: $choice}}, steps: [$set_up, $each_element]}]

  - name: unit
    about: Shows a program getting another unit's matrix for unit $unit, or a wrong inverse or transpose of it.
    rules: [program.bindings, tex.per-unit]
    for: {unit: [1, 2, 3, 4, 5, 6, 7]}
    steps:
      - needs: COORDINATE_SETS > $unit
      - for: {stage: $vertex_stage, bound: {own: "state.matrix.texture[$unit]"}, matrix: {mixed: $mixed}}
        steps:
          - [$viewport, $each_unit_loaded, $stage.build, $stage.bind, $each_element]
          - [glActiveTexture(GL_TEXTURE0 + $unit), "glRotatef(50, 1, 2, 3)", glActiveTexture(GL_TEXTURE0), $each_element]

  - name: program
    about: Shows a program getting another stack's matrix for program matrix $index, or a wrong inverse or transpose of it.
    rules: [program.bindings, program.count]
    for: {index: [1, 2, 3, 4, 5, 6, 7]}
    steps:
      - for: {stage: $vertex_stage, bound: {own: "state.matrix.program[$index]"}, matrix: {mixed: $mixed}}
        steps:
          - [$viewport, $each_program_loaded, $stage.build, $stage.bind, $each_element]
          - [glMatrixMode(GL_MATRIX0_ARB + $index), "glRotatef(50, 1, 2, 3)", glMatrixMode(GL_MODELVIEW), $each_element]

  - name: by_name
    about: Shows a program missing a change by a direct-state command.
    rules: [program.bindings, dsa.equivalent]
    steps:
      - for:
          stage: $vertex_stage
          matrix: {all: $one_row_each}
          changes: {named: $named}
          sources: {all: [$vertex_stacks, $from_texture]}
        steps: [$set_up, $each_change, "glMatrixScalefEXT(GL_MATRIX0_ARB, 2, 3, 4)", $each_element]

  - name: position
    about: Shows a program that places its vertices by $way using a matrix from before a command, or its columns for rows.
    rules: [shader.position, program.bindings]
    for:
      way:
        invariance: $invariant
        mvp: >-
          DP4 result.position.x, state.matrix.mvp.row[0], vertex.position; DP4 result.position.y, state.matrix.mvp.row[1], vertex.position;
          DP4 result.position.z, state.matrix.mvp.row[2], vertex.position; DP4 result.position.w, state.matrix.mvp.row[3], vertex.position;
          MOV result.color, vertex.color;
    steps:
      - {for: {stage: {placing: $placing}, vertex_text: {own: $way}}, steps: [$viewport, $stage.build, $stage.bind, $each_move]}

  - name: invariant_clipping
    about: Shows a plane that does not clip a position-invariant program's polygon in eye coordinates.
    rules: [shader.position, apply.clip-plane]
    steps:
      - for: {kind: {fan: $triangles.triangle_fan}, vertex_text: {own: $invariant}}
        steps:
          - [$viewport, glMatrixMode(GL_PROJECTION), glLoadMatrixf($warped), glMatrixMode(GL_MODELVIEW)]
          - ["glRotatef(40, 0, 0, 1)", "glClipPlane(GL_CLIP_PLANE0, {1, 0.2, 0.1, 0.1})", glEnable(GL_CLIP_PLANE0)]
          - [$vertex_program, $placing.bind, glLoadIdentity(), "glScalef(2.5, 2.5, 1)", $clear, $immediate_way.immediate.send, $read]

  - name: fed_back
    about: Shows a program's product of the matrices, or an inverse or transpose of it, being wrong in the last digits.
    rules: [program.bindings, observe.feedback]
    steps:
      - for:
          stage: {placing: $placing}
          bound: {own: state.matrix.mvp}
          vertex_text:
            own: >-
              PARAM m[4] = {$mixed}; ATTRIB a = vertex.texcoord; OUTPUT b = result.texcoord;
              DP4 b.x, m[0], a; DP4 b.y, m[1], a; DP4 b.z, m[2], a; DP4 b.w, m[3], a;
              MOV result.position, vertex.position; MOV result.color, vertex.color;
        steps: [$set_up, $fed_back]
