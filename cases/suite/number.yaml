# Layout, range and precision.
include: [_entries.yaml]
define:
  wide: "{4294967296.0,-3e9,1e-3,7, 65537,1e-6,-16777217,2, -1e5,3,1e8,-1e-4, 2147483649,-5,0.3,1}"
  stack: $basic_stacks.modelview
cases:
  - name: known_products
    about: Products worked out in closed form show a row-major layout, and multiplication on the left.
    rules: [load.layout, mult.order, translate.matrix, scale.matrix]
    steps:
      - glLoadMatrixf({1,2,3,4, 5,6,7,8, 9,10,11,12, 13,14,15,16})
      - glTranslatef(1, -1, 2)
      - expect: {modelview: [1,2,3,4, 5,6,7,8, 9,10,11,12, 27,30,33,36]}
      - glScalef(2, -1, 0)
      - expect: {modelview: [2,4,6,8, -5,-6,-7,-8, 0,0,0,0, 27,30,33,36]}
      - glMultMatrixf({0,1,0,0, 0,0,0,1, 1,1,0,0, 2,0,5,0})
      - expect: {modelview: [-5,-6,-7,-8, 27,30,33,36, -3,-2,-1,0, 4,8,12,16]}

  - name: known_transposes
    about: Shows a transposed form that reads columns, or transposes the product in place of its argument.
    rules: [transpose.commands]
    steps:
      - glLoadTransposeMatrixf({1,2,3,4, 5,6,7,8, 9,10,11,12, 13,14,15,16})
      - expect: {modelview: [1,5,9,13, 2,6,10,14, 3,7,11,15, 4,8,12,16]}
      - glMultTransposeMatrixf({1,0,0,2, 0,1,0,0, 0,0,1,0, 0,0,0,1})
      - expect: {modelview: [1,5,9,13, 2,6,10,14, 3,7,11,15, 6,18,30,42]}

  - name: known_fixed
    about: Shows a GLfixed that is read as an integer, as unsigned, or with the wrong number of fraction bits.
    rules: [fixed.accuracy, oes.core]
    steps:
      - glTranslatex(65536, -32768, 163840)
      - glRotatex(-5898240, 0, 0, 65536)
      - expect: {modelview: [0,-1,0,0, 1,0,0,0, 0,0,1,0, 1,-0.5,2.5,1]}

  - name: wide_range
    about: Shows $form commands on $stack clamping, or keeping too few bits of, magnitudes up to 2^32.
    rules: [fp.range, fp.accuracy, $form.rules]
    for: {form: $real_transform_forms, stack: {modelview: $basic_stacks.modelview, projection: $basic_stacks.projection}}
    steps:
      - $aim
      - for: {args: {wide: $wide}}
        steps: [$form.load, glLoadIdentity(), $form.mult]
      - for:
          args: {large: "4e8, -3e8, 65537", small: "1e-6, -3e-7, 2e-5"}
          start: {dense: $dense, identity: $identity}
        steps: [$form.way.put, $form.translate, $form.way.put, $form.scale]

  - name: nearly_neutral
    about: Shows $form commands skipping arguments that are close to zero or to one.
    rules: [fp.accuracy, translate.matrix, scale.matrix]
    for: {form: $transform_forms}
    steps:
      - $aim
      - for: {args: {near_zero: "0.0004, -0.0003, 0.0005"}, start: {identity: $identity}}
        steps: [$form.way.put, $form.translate]
      - for: {args: {near_one: "1.0005, 0.9995, 1.0004", near_uniform: "2.0, 2.001, 1.999"}}
        steps: [$form.way.put, $form.scale]

  - name: full_doubles
    about: Shows $form commands misreading doubles that use all their bits, or that no float or int holds.
    rules: [fp.accuracy, fp.storage, $form.rules]
    for: {form: {d: $doubles.d, named_d: $named.named_d}}
    steps:
      - $aim
      - for: {args: {thirds: "1.0/3, -M_PI, 16777217.0/7", past_int: "-2147483649.0, 0.999999999999, 1e-50"}}
        steps: [glLoadIdentity(), $form.translate, glLoadIdentity(), $form.scale]

  - name: extreme_fixed
    about: Shows $form commands losing the sign, the top bits or the bottom bits of a GLfixed.
    rules: [fixed.accuracy, $form.rules]
    for: {form: $fixed_forms}
    steps:
      - for:
          args: {ends: "{0x7FFF0000,-0x7FFF0000,1,-1, 0x8000,-0x8000,0xFFFF,-0xFFFF, 0x10001,-0x10001,255,-256, 0x1000000,-0x1000001,0x12345678,0x10000}"}
        steps: [$form.load, glLoadIdentity(), $form.mult]
      - for: {args: {ends: "0x7FFF0000, -0x7FFF0000, -129"}}
        steps: [glLoadIdentity(), $form.translate, glLoadIdentity(), $form.scale]

  - name: wide_fixed_planes
    about: Shows $form planes being added or multiplied in 32 bits, where the matrix itself fits 16.16.
    rules: [fixed.accuracy, $form.rules]
    for: {form: $fixed_forms}
    steps:
      - for: {args: {wide: "-300.0, 500.0, -200.0, 400.0, 250.0, 900.0"}}
        steps: [$form.frustum, glLoadIdentity(), $form.ortho]

  - name: widest_fixed_planes
    about: Shows the distance between two $form planes overflowing 16.16, where floating point is owed.
    rules: [fixed.accuracy, $form.rules]
    for: {form: $fixed_forms}
    needs: [floats]
    steps:
      - for: {args: {widest: "-10000.0, 30000.0, -25000.0, 15000.0, 8000.0, 30000.0"}}
        steps: [$form.frustum, glLoadIdentity(), "glScalef(10000, 10000, 10000)", $form.ortho]

  - name: times_identity
    about: Shows a product with the identity on $stack that changes a stored value.
    rules: [fp.identities]
    for: {stack: $basic_stacks}
    steps:
      - $stack.select
      - glLoadMatrixf($dense)
      - glRotatef(37.3, 1, 2, 3)
      - glMultMatrixf($identity)
      - glTranslatef(0, 0, 0)
      - glScalef(1, 1, 1)

  - name: repeatable
    about: Shows $product giving another result the second time, from the same matrix.
    rules: [inv.repeat]
    for: {product: $basic_products}
    steps:
      - {repeat: 3, steps: [glLoadMatrixf($dense), $product]}
