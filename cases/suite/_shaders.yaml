# Shaders and programs that show one built-in $matrix, in a $stage.
#
# Each point shows fract(b · M·a + 0.5) as its color, where a and b are its first two texture
# coordinates. With unit vectors that is one element, and a longer b magnifies it.
include: [_entries.yaml, _primitives.yaml]
define:
  start: $gentle
  args: $op.mild
  # Starts the numbers of the object names, in a case that builds several programs.
  set: ""
  vertex_shader: ["name${set}1 = glCreateShader(GL_VERTEX_SHADER)", 'glShaderSource(name${set}1, 1, "$vertex_text")', "glCompileShader(name${set}1)"]
  fragment_shader: ["name${set}2 = glCreateShader(GL_FRAGMENT_SHADER)", 'glShaderSource(name${set}2, 1, "$fragment_text")', "glCompileShader(name${set}2)"]
  vertex_only: [$vertex_shader, "name${set}3 = glCreateProgram()", "glAttachShader(name${set}3, name${set}1)", "glLinkProgram(name${set}3)"]
  fragment_only: [$fragment_shader, "name${set}3 = glCreateProgram()", "glAttachShader(name${set}3, name${set}2)", "glLinkProgram(name${set}3)"]
  both_shaders:
    - [$vertex_shader, $fragment_shader, "name${set}3 = glCreateProgram()"]
    - ["glAttachShader(name${set}3, name${set}1)", "glAttachShader(name${set}3, name${set}2)", "glLinkProgram(name${set}3)"]
  vertex_program:
    - glBindProgramARB(GL_VERTEX_PROGRAM_ARB, 1)
    - glProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof, "!!ARBvp1.0 $vertex_text END")
  fragment_program:
    - glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, 2)
    - glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof, "!!ARBfp1.0 $fragment_text END")
  vertex_text: $stage.vertex
  fragment_text: $stage.fragment

  glsl_stages:
    vertex:
      vertex: >-
        void main() { gl_Position = gl_Vertex;
        gl_FrontColor = vec4(fract(dot(gl_MultiTexCoord1$part, $matrix * gl_MultiTexCoord0$part) + 0.5)); }
      uniform_limit: GL_MAX_VERTEX_UNIFORM_COMPONENTS
      build: $vertex_only
      bind: glUseProgram(name${set}3)
      unbind: glUseProgram(0)
    fragment:
      vertex: varying vec4 a, b; void main() { gl_Position = gl_Vertex; a = gl_MultiTexCoord0; b = gl_MultiTexCoord1; }
      fragment: varying vec4 a, b; void main() { gl_FragColor = vec4(fract(dot(b$part, $matrix * a$part) + 0.5)); }
      uniform_limit: GL_MAX_FRAGMENT_UNIFORM_COMPONENTS
      build: $both_shaders
      bind: glUseProgram(name${set}3)
      unbind: glUseProgram(0)
  part: .xyzw
  showing: >-
    PARAM m[4] = {$matrix}; TEMP t; DP4 t.x, m[0], a; DP4 t.y, m[1], a; DP4 t.z, m[2], a; DP4 t.w, m[3], a;
    DP4 t.x, t, b; ADD t.x, t.x, 0.5; FRC result.color, t.x;
  arb_stages:
    vertex:
      vertex: ATTRIB a = vertex.texcoord[0]; ATTRIB b = vertex.texcoord[1]; $showing MOV result.position, vertex.position;
      build: $vertex_program
      bind: glEnable(GL_VERTEX_PROGRAM_ARB)
      unbind: glDisable(GL_VERTEX_PROGRAM_ARB)
    fragment:
      vertex: >-
        MOV result.position, vertex.position;
        MOV result.texcoord[0], vertex.texcoord[0]; MOV result.texcoord[1], vertex.texcoord[1];
      fragment: ATTRIB a = fragment.texcoord[0]; ATTRIB b = fragment.texcoord[1]; $showing
      build: [$vertex_program, $fragment_program]
      bind: [glEnable(GL_VERTEX_PROGRAM_ARB), glEnable(GL_FRAGMENT_PROGRAM_ARB)]
      unbind: [glDisable(GL_VERTEX_PROGRAM_ARB), glDisable(GL_FRAGMENT_PROGRAM_ARB)]

  # The stacks that each matrix is made from.
  from_modelview: $modelview_only
  from_projection: {projection: $basic_stacks.projection}
  from_texture: {texture: $first_unit}
  # All differ, so that one cannot pass for another. The inverses stay small.
  distinct:
    - [glMatrixMode(GL_TEXTURE), "glLoadMatrixf({1.1,0.2,-0.3,0.1, -0.25,0.9,0.15,-0.2, 0.35,-0.1,1.2,0.05, 0.4,-0.45,0.3,0.95})"]
    - [glMatrixMode(GL_PROJECTION), glLoadMatrixf($warped)]
    - [glMatrixMode(GL_MODELVIEW), "glLoadMatrixf({1.2,0.3,-0.2,$bottom, -0.35,0.85,0.25,0, 0.15,-0.3,1.1,0, -0.4,0.2,0.45,1})"]
  bottom: 0.125

  # Each element at each magnification, side by side. An inverse is not known well enough for the last.
  columns: {c0: {a: "1,0,0,0", x: 0}, c1: {a: "0,1,0,0", x: 1}, c2: {a: "0,0,1,0", x: 2}, c3: {a: "0,0,0,1", x: 3}}
  rows:
    r0: {b: "$digit.scale,0,0,0", y: 0}
    r1: {b: "0,$digit.scale,0,0", y: 1}
    r2: {b: "0,0,$digit.scale,0", y: 2}
    r3: {b: "0,0,0,$digit.scale", y: 3}
  coarse_digits: {whole: {scale: 0.125, x: 0}, finer: {scale: 4, x: 4}, fine: {scale: 32, x: 8}}
  all_digits: [$coarse_digits, {finest: {scale: 512, x: 12}}]
  each_element:
    - [$clear, glBegin(GL_POINTS)]
    - for: {digit: $digits, column: $columns, row: $rows}
      steps:
        - glMultiTexCoord4f(GL_TEXTURE0, $column.a)
        - glMultiTexCoord4f(GL_TEXTURE1, $row.b)
        - glVertex2f(($digit.x + $column.x + 0.5) / 16 - 1, ($row.y + 0.5) / 16 - 1)
    - [glEnd(), $read]
  digits: $coarse_digits

  # One point that rests on every element.
  all_at_once: ["glMultiTexCoord4f(GL_TEXTURE0, 0.31, -0.47, 0.83, 0.59)", "glMultiTexCoord4f(GL_TEXTURE1, 0.67, 0.29, -0.53, 0.41)"]
  show: [glBegin(GL_POINTS), "glVertex2f($at / 32.0, 1 / 32.0)", glEnd()]
  change: $op.call
  # The shader stays bound while each command changes a matrix. Each starts from the identity, so
  # that what one leaves behind in an inverse is not laid at the next one's door.
  each_change:
    - $all_at_once
    - for: {stack: $sources}
      steps:
        - $distinct
        - for: {form: $changes, op: $form.ops}
          steps:
            - [$aim, $stack.select, glLoadIdentity(), $form.way.put, $clear, $form.way.push, {for: {at: [1]}, steps: $show}, $change]
            - [{for: {at: [3]}, steps: $show}, $form.way.pop, {for: {at: [5]}, steps: $show}, $read]
  whole_test: [$set_up, {for: {digits: {own: $variant.digits}}, steps: $each_element}, $each_change]
  # The shader is bound only after each change, and after what comes $between.
  each_rebinding:
    - $all_at_once
    - for: {between: $interludes, stack: $sources}
      steps:
        - [$distinct, $stack.select, $clear, {for: {at: [1]}, steps: $show}, $stage.unbind, "glScalef(0.7, 1.3, 0.9)", $between, $stage.bind]
        - [{for: {at: [3]}, steps: $show}, $stage.unbind, "glRotatef(40, 1, 0, 0)", $between, $stage.bind]
        - [{for: {at: [5]}, steps: $show}, $read]
  interludes: {at_once: [], after_draw: {for: {at: [9]}, steps: $show}, after_raster: "glRasterPos3f(0, 0, 0)"}
  changes: $core
  set_up: [$viewport, $distinct, $stage.build, $stage.bind]

  # For a shader that places its vertices: each command between two polygons, and a pop before a third.
  each_move:
    for: {kind: {fan: $triangles.triangle_fan}, stack: $vertex_stacks}
    steps:
      - for: {form: $core, op: $form.ops}
        steps:
          - [$aim, $form.way.put, $clear, $form.way.push, $immediate_way.immediate.send, $op.call]
          - [$immediate_way.immediate.send, $form.way.pop, "glTranslatef(0.6, 0.4, 0)", $immediate_way.immediate.send, $read]
      - [$stage.unbind, glLoadMatrixf($warped), $stage.bind, $clear, $immediate_way.immediate.send, $read]
  # A different matrix on each unit, or on each program stack.
  numbered_load: "glLoadMatrixf({1+0.1*$i,0.2,-0.3,0.1, -0.25,0.9,0.05*$i,-0.2, 0.35,-0.1*$i,1.2,0.05, 0.4,-0.45,0.3,0.95+0.03*$i})"
  each_unit_loaded: [glMatrixMode(GL_TEXTURE), {repeat: COORDINATE_SETS, steps: [glActiveTexture(GL_TEXTURE0 + $i), $numbered_load]}]
  fed_back:
    - ["glFeedbackBuffer(64, GL_4D_COLOR_TEXTURE)", glRenderMode(GL_FEEDBACK), glBegin(GL_POINTS)]
    - {for: {column: $columns}, steps: ["glTexCoord4f($column.a)", "glVertex2f(0.25, 0.5)"]}
    - [glEnd(), glRenderMode(GL_RENDER)]
