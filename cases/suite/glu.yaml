# GLU's matrix functions. They are reported apart, and have no part in the verdict.
include: [_shared.yaml]
define:
  functions:
    perspective: {call: "gluPerspective(47.5, 1.6, 0.7, 23)", rules: [glu.perspective]}
    look_at: {call: "gluLookAt(1, 2, 5, 3, 3, 3, -1, 2, 0)", rules: [glu.look-at]}
    ortho_2d: {call: "gluOrtho2D(-1.3, 2.9, -0.7, 1.6)", rules: [glu.ortho-2d]}
    pick_matrix: {call: "gluPickMatrix(100.5, 70.25, 5, 3, {10, 20, 640, 480})", rules: [glu.pick-matrix]}
  views:
    identity: $identity, $identity, {0, 0, 32, 32}
    affine: $affine, {0.5,0,0,0, 0,0.25,0,0, 0,0,-0.125,0, 0.2,-0.3,0.1,1}, {10, 20, 640, 480}
    perspective: $affine, {1.2,0,0,0, 0,1.6,0,0, 0.1,-0.2,-1.5,-1, 0,0,-2.5,0}, {-5, 7, 100, 300}
    dense: $dense, $other, {3, 4, 50, 20}
cases:
  - name: product
    about: Shows $function replacing the $stack matrix, multiplying on the left, or going to another stack.
    rules: $function.rules
    for: {function: $functions, stack: $basic_stacks}
    steps: [$stack.select, $function.call, glLoadMatrixf($dense), $function.call]

  - name: listed
    about: Shows $function running as a list is compiled, or not as it is called.
    rules: $function.rules
    for: {function: $functions}
    steps: ["glNewList(1, GL_COMPILE)", $function.call, glEndList(), glMatrixMode(GL_PROJECTION), glCallList(1)]

  - name: perspective
    about: Shows gluPerspective taking radians, the whole angle for half of it, or the aspect the wrong way up.
    rules: [glu.perspective]
    steps:
      - gluPerspective(90, 2, 1, 3)
      - expect: {modelview: [0.5,0,0,0, 0,1,0,0, 0,0,-2,-1, 0,0,-3,0]}
      - for: {view: {narrow: "1, 1, 0.01, 1000", usual: "60, 0.75, 0.1, 100", wide: "170, 2.35, 2, 2.5", reversed: "45, 1, 10, 1"}}
        steps: [glLoadIdentity(), gluPerspective($view)]

  - name: look_at
    about: Shows gluLookAt transposed, mirrored, without its translation, or resting on the lengths of its vectors.
    rules: [glu.look-at]
    steps:
      - gluLookAt(1, 2, 5, 1, 2, 0, 0, 1, 0)
      - expect: {modelview: [1,0,0,0, 0,1,0,0, 0,0,1,0, -1,-2,-5,1]}
      - for:
          view:
            along_x: 0, 0, 0, 1, 0, 0, 0, 0, 1
            along_y: 1, 5, 2, 1, -3, 2, 1, 0, 0
            backwards: 0, 1, -4, 0, 1, 0, 0, -1, 0
            long_up: 3, 4, 1, 0, 0, 1, 0, 0, 50
            short: 0.01, 0.02, 0.02, 0, 0, 0, 0.02, -0.01, 0
        steps: [glLoadIdentity(), gluLookAt($view)]

  - name: look_at_tilted
    about: Shows gluLookAt skewing the view where up is not square to the line of sight.
    rules: [glu.look-at, glu.look-at-scale]
    steps: ["gluLookAt(3, 2, 5, 0, 0.5, -1, 0, 1, 0)", glLoadIdentity(), "gluLookAt(-2, 6, 1, 0, 0, 0, 0.2, 0.3, 1)"]

  - name: ortho_2d
    about: Shows gluOrtho2D with another near or far plane, or failing on a view that is upside down.
    rules: [glu.ortho-2d]
    steps:
      - gluOrtho2D(0, 640, 480, 0)
      - expect: {modelview: [0.003125,0,0,0, 0,-0.0041666667,0,0, 0,0,-1,0, -1,1,0,1]}

  - name: pick_matrix
    about: Shows gluPickMatrix ignoring the viewport's corner, or taking the box's corner for its centre.
    rules: [glu.pick-matrix]
    steps:
      - gluPickMatrix(28, 10, 4, 2, {4, 2, 32, 32})
      - expect: {modelview: [8,0,0,0, 0,16,0,0, 0,0,1,0, -4,8,0,1]}

  - name: project
    about: Shows gluProject, with $view matrices, transposing or swapping them, or using those of the stacks.
    rules: [glu.project]
    for: {view: $views}
    steps: ["glScalef(2, 3, 4)", "gluProject(0.3, -0.6, -7, $view)", "gluProject(-1.5, 0.25, -5, $view)"]

  - name: unproject
    about: Shows gluUnProject, with $view matrices, inverting them wrongly, or not dividing by w.
    rules: [glu.unproject]
    for: {view: $views}
    steps: ["glScalef(2, 3, 4)", "gluUnProject(12.5, 27, 0.25, $view)", "gluUnProject(30, 21.5, 0.75, $view)"]
