# Every matrix entry point, as an operation ($op) in one of its forms ($form).
#
# A case picks both, and a $stack. Then `$aim` points the form at the stack, `$restart` puts $start
# there, and `$op.call` makes the call with $args. A `for` may override $start and $args.
include: [_shared.yaml]
define:
  start: $dense
  args: $op.general
  aim: $form.way.aim
  restart: [$form.way.put, $op.prepare]

  # Operations. `idle` arguments leave $dense as it is, where any do; `shortcuts` invite other fast
  # paths; `mild` ones keep a point in view. `affine` is the call unless it makes a perspective.
  # An operation without arguments ignores $args, and `none` only gives its `for` one round.
  reset:
    identity:
      call: $form.identity
      affine: $form.identity
      prepare: []
      idle: none
      shortcuts: [none]
      rules: [load.identity]
  load_op:
    load:
      call: $form.load
      affine: $form.load
      prepare: []
      general: $other
      idle: $dense
      mild: "{0.5,-0.6,0.3,0, 0.7,0.4,-0.2,0, -0.1,0.45,0.9,0, 0,0,0,1.0}"
      shortcuts: {same: $dense, identity: $identity, affine: $affine, zeros: $zeros}
      rules: [load.replace, load.layout]
  mult_op:
    mult:
      call: $form.mult
      affine: $form.mult
      prepare: []
      general: $other
      idle: $identity
      mild: $load_op.load.mild
      shortcuts: {same: $dense, identity: $identity, affine: $affine, zeros: $zeros}
      rules: [mult.order, load.layout]
  transforms:
    rotate:
      call: $form.rotate
      affine: $form.rotate
      prepare: []
      general: 37.3, 1.5, -2.25, 3.1
      idle: 0, 1.5, -2.25, 3.1
      mild: 70.0, 1.5, -2.25, 2.0
      shortcuts:
        none: 0, 1.5, -2.25, 3.1
        turn: 360.0, 0, 1.0, 0
        quarter: 90.0, 0, 0, 1.0
        half: -180.0, -1.0, 0, 0
        ones: 1.0, 1.0, 1.0, 1.0
      rules: [rotate.matrix, mult.order]
    translate:
      call: $form.translate
      affine: $form.translate
      prepare: []
      general: 1.7, -2.9, 4.3
      idle: 0, 0, 0
      mild: -0.3, -0.25, 0.2
      shortcuts:
        none: 0, 0, 0
        ones: 1.0, 1.0, 1.0
        x: -1.7, 0, 0
        y: 0, 2.9, 0
        z: 0, 0, -4.3
        flat: -1.7, 2.9, 0
      rules: [translate.matrix, mult.order]
    scale:
      call: $form.scale
      affine: $form.scale
      prepare: []
      general: 1.7, -2.9, 0.43
      idle: 1.0, 1.0, 1.0
      mild: -0.6, 0.5, 1.4
      shortcuts:
        none: 1.0, 1.0, 1.0
        zeros: 0, 0, 0
        uniform: -2.5, -2.5, -2.5
        x: -1.0, 1.0, 1.0
        y: 1.0, 2.9, 1.0
        z: 1.0, 1.0, 0
      rules: [scale.matrix, mult.order]
  frustum_op:
    frustum:
      call: $form.frustum
      affine: []
      prepare: []
      general: -1.3, 2.9, -0.7, 1.6, 1.2, 7.5
      idle: -1.0, 1.0, -1.0, 1.0, 1.0, 3.0
      mild: -0.9, 0.3, -0.2, 0.9, 0.2, 4.0
      shortcuts:
        centred: -1.0, 1.0, -1.0, 1.0, 1.0, 3.0
        centred_in_x: -2.0, 2.0, 0, 1.5, 0.5, 100.0
        centred_in_y: 0, 1.0, -1.5, 1.5, 2.0, 3.0
        reversed: 2.9, -1.3, 1.6, -0.7, 7.5, 1.2
      rules: [frustum.matrix, mult.order]
  ortho_op:
    ortho:
      call: $form.ortho
      affine: $form.ortho
      prepare: []
      general: -1.3, 2.9, -0.7, 1.6, 1.2, 7.5
      idle: -1.0, 1.0, -1.0, 1.0, 1.0, -1.0
      mild: -1.0, 3.0, -2.5, 1.0, 2.0, -1.0
      shortcuts:
        none: -1.0, 1.0, -1.0, 1.0, 1.0, -1.0
        cube: -1.0, 1.0, -1.0, 1.0, -1.0, 1.0
        screen: 0, 640.0, 480.0, 0, 0, 1.0
        reversed: 2.9, -1.3, 1.6, -0.7, -1.2, -7.5
      rules: [ortho.matrix, mult.order]
  moves:
    push:
      call: $form.way.push
      prepare: []
      idle: none
      shortcuts: [none]
      rules: [stack.push]
    pop:
      call: $form.way.pop
      prepare: [$form.way.push, {for: {start: {other: $other}}, steps: $form.way.put}]
      idle: none
      shortcuts: [none]
      rules: [stack.pop]
  arrays: [$load_op, $mult_op]
  projections: [$frustum_op, $ortho_op]

  # How a form reaches its stack. Set-up stays within the form's own argument type.
  by_float: {aim: $stack.select, put: glLoadMatrixf($start), push: glPushMatrix(), pop: glPopMatrix(), stacks: $stacks}
  by_double: {aim: $stack.select, put: glLoadMatrixd($start), push: glPushMatrix(), pop: glPopMatrix(), stacks: $stacks}
  by_fixed_oes: {aim: $stack.select, put: glLoadMatrixxOES($start), push: glPushMatrix(), pop: glPopMatrix(), stacks: $stacks}
  by_es_float: {aim: $stack.select, put: glLoadMatrixf($start), push: glPushMatrix(), pop: glPopMatrix(), stacks: $es_stacks}
  by_es_fixed: {aim: $stack.select, put: glLoadMatrixx($start), push: glPushMatrix(), pop: glPopMatrix(), stacks: $es_stacks}
  by_name:
    aim: $stack.avoid
    put: glMatrixLoadfEXT($stack.name, $start)
    push: glMatrixPushEXT($stack.name)
    pop: glMatrixPopEXT($stack.name)
    stacks: $named_stacks

  # Forms.
  core:
    plain:
      ops: [$reset, $frustum_op, $ortho_op]
      identity: glLoadIdentity()
      frustum: glFrustum($args)
      ortho: glOrtho($args)
      way: $by_float
      rules: []
    f:
      ops: [$load_op, $mult_op, $transforms]
      load: glLoadMatrixf($args)
      mult: glMultMatrixf($args)
      rotate: glRotatef($args)
      translate: glTranslatef($args)
      scale: glScalef($args)
      way: $by_float
      rules: []
  doubles:
    d:
      ops: [$load_op, $mult_op, $transforms]
      load: glLoadMatrixd($args)
      mult: glMultMatrixd($args)
      rotate: glRotated($args)
      translate: glTranslated($args)
      scale: glScaled($args)
      way: $by_double
      rules: []
  transposes:
    transpose_f:
      ops: $arrays
      load: glLoadTransposeMatrixf($args)
      mult: glMultTransposeMatrixf($args)
      way: $by_float
      rules: [transpose.commands]
    transpose_d:
      ops: $arrays
      load: glLoadTransposeMatrixd($args)
      mult: glMultTransposeMatrixd($args)
      way: $by_double
      rules: [transpose.commands]
    transpose_f_arb:
      ops: $arrays
      load: glLoadTransposeMatrixfARB($args)
      mult: glMultTransposeMatrixfARB($args)
      way: $by_float
      rules: [transpose.commands]
    transpose_d_arb:
      ops: $arrays
      load: glLoadTransposeMatrixdARB($args)
      mult: glMultTransposeMatrixdARB($args)
      way: $by_double
      rules: [transpose.commands]
  named:
    named_plain:
      ops: [$reset, $frustum_op, $ortho_op]
      identity: glMatrixLoadIdentityEXT($stack.name)
      frustum: glMatrixFrustumEXT($stack.name, $args)
      ortho: glMatrixOrthoEXT($stack.name, $args)
      way: $by_name
      rules: $named_rules
    named_f:
      ops: [$load_op, $mult_op, $transforms]
      load: glMatrixLoadfEXT($stack.name, $args)
      mult: glMatrixMultfEXT($stack.name, $args)
      rotate: glMatrixRotatefEXT($stack.name, $args)
      translate: glMatrixTranslatefEXT($stack.name, $args)
      scale: glMatrixScalefEXT($stack.name, $args)
      way: $by_name
      rules: $named_rules
    named_d:
      ops: [$load_op, $mult_op, $transforms]
      load: glMatrixLoaddEXT($stack.name, $args)
      mult: glMatrixMultdEXT($stack.name, $args)
      rotate: glMatrixRotatedEXT($stack.name, $args)
      translate: glMatrixTranslatedEXT($stack.name, $args)
      scale: glMatrixScaledEXT($stack.name, $args)
      way: $by_name
      rules: $named_rules
    named_transpose_f:
      ops: $arrays
      load: glMatrixLoadTransposefEXT($stack.name, $args)
      mult: glMatrixMultTransposefEXT($stack.name, $args)
      way: $by_name
      rules: $named_rules
    named_transpose_d:
      ops: $arrays
      load: glMatrixLoadTransposedEXT($stack.name, $args)
      mult: glMatrixMultTransposedEXT($stack.name, $args)
      way: $by_name
      rules: $named_rules
  named_rules: [dsa.commands, dsa.equivalent, dsa.selectors]
  oes_singles:
    f_oes:
      ops: $projections
      frustum: glFrustumfOES($args)
      ortho: glOrthofOES($args)
      way: $by_float
      rules: [oes.single]
  oes_fixeds:
    x_oes:
      ops: [$load_op, $mult_op, $transforms, $frustum_op, $ortho_op]
      load: glLoadMatrixxOES($args)
      mult: glMultMatrixxOES($args)
      rotate: glRotatexOES($args)
      translate: glTranslatexOES($args)
      scale: glScalexOES($args)
      frustum: glFrustumxOES($args)
      ortho: glOrthoxOES($args)
      way: $by_fixed_oes
      rules: [oes.fixed]
  oes_transposes:
    transpose_x_oes:
      ops: $arrays
      load: glLoadTransposeMatrixxOES($args)
      mult: glMultTransposeMatrixxOES($args)
      way: $by_fixed_oes
      rules: [oes.fixed, transpose.commands]
  es:
    f_es:
      ops: $projections
      frustum: glFrustumf($args)
      ortho: glOrthof($args)
      way: $by_es_float
      rules: [oes.core]
    x:
      ops: [$load_op, $mult_op, $transforms, $frustum_op, $ortho_op]
      load: glLoadMatrixx($args)
      mult: glMultMatrixx($args)
      rotate: glRotatex($args)
      translate: glTranslatex($args)
      scale: glScalex($args)
      frustum: glFrustumx($args)
      ortho: glOrthox($args)
      way: $by_es_fixed
      rules: [oes.core, fixed.accuracy]
  movers:
    stack: {ops: $moves, way: $by_float, rules: []}
  named_movers:
    named_stack: {ops: $moves, way: $by_name, rules: $named_rules}

  # Sets of forms.
  forms: [$core, $movers, $doubles, $transposes, $named, $named_movers, $oes_singles, $oes_fixeds, $oes_transposes, $es]
  desktop_forms: [$core, $movers, $doubles, $transposes, $named, $named_movers, $oes_singles, $oes_fixeds, $oes_transposes]
  changing_forms: [$core, $doubles, $transposes, $named, $oes_singles, $oes_fixeds, $oes_transposes, $es]
  classic_forms: [$core, $movers, $doubles, $transposes, $oes_singles, $oes_fixeds, $oes_transposes, $es]
  named_forms: [$named, $named_movers]
  real_transform_forms: {f: $core.f, d: $doubles.d, named_f: $named.named_f, named_d: $named.named_d}
  fixed_forms: {x: $es.x, x_oes: $oes_fixeds.x_oes}
  transform_forms: [$real_transform_forms, $fixed_forms]
  desktop_plane_forms: {plain: $core.plain, named: $named.named_plain, f_oes: $oes_singles.f_oes, x_oes: $oes_fixeds.x_oes}
  plane_forms: [$desktop_plane_forms, $es]

  # One call of each product that GL and ES share.
  basic_products:
    mult: glMultMatrixf($other)
    rotate: glRotatef($transforms.rotate.general)
    translate: glTranslatef($transforms.translate.general)
    scale: glScalef($transforms.scale.general)
    frustum: glFrustum($frustum_op.frustum.general)
    ortho: glOrtho($ortho_op.ortho.general)
