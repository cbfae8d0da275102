"""The faults of docs/mesa.md, under its numbers."""

from ctypes import c_double, c_float

from faults import Faults
from gl import *

VERSION = "Mesa 22.3.6"
GLTHREAD = {"mesa_glthread": "true"}
SOFTPIPE = {"GALLIUM_DRIVER": "softpipe"}
faults = Faults()


def generate_from_normal(gl):
    for coordinate in range(3):
        gl.TexGeni(GL_S + coordinate, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP)
        gl.Enable(GL_TEXTURE_GEN_S + coordinate)


def lit_raster_red(gl):
    """With the default light and material, 0.04 + 0.8 times the cosine."""
    gl.Enable(GL_LIGHTING)
    gl.Enable(GL_LIGHT0)
    gl.RasterPos2i(0, 0)
    return gl.get("GetFloatv", GL_CURRENT_RASTER_COLOR)[0]


@faults.add(1, due="INVALID_ENUM")
def _(gl):
    "glMatrixMode takes a texture unit"
    gl.MatrixMode(GL_TEXTURE0)
    return gl.error()


@faults.add(2, due=1)
def _(gl):
    "glGetIntegerv scales matrix elements as it does colors"
    return gl.integer(GL_MODELVIEW_MATRIX)


@faults.add(3, due=[0.0, 0.0, 0.0, 1.0])
def _(gl):
    "An affine matrix's inverse keeps the bottom row of the inverse before it"
    for element in (3, 4):
        gl.LoadMatrixf(array(c_float, IDENTITY[:element] + [1] + IDENTITY[element + 1 :]))
        gl.ClipPlane(GL_CLIP_PLANE0, array(c_double, [0, 0, 0, 1]))
    return gl.get("GetClipPlane", GL_CLIP_PLANE0)[:4]


@faults.add(4, due=[204, 204])
def _(gl):
    "A texture matrix that a pop uncovers is not used for drawing"
    gl.texture()
    gl.MultiTexCoord4f(GL_TEXTURE0, 0.25, 0.0, 0.0, 1.0)
    gl.MatrixMode(GL_TEXTURE)
    gl.Translatef(0.5, 0.0, 0.0)
    gl.draw_point()
    first = gl.point_red()
    gl.PushMatrix()
    gl.LoadIdentity()
    gl.PopMatrix()
    gl.draw_point()
    return [first, gl.point_red()]


@faults.add(5, due="INVALID_OPERATION")
def _(gl):
    "A matrix command is carried out on a unit that has no matrix"
    last = gl.integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1
    gl.MatrixMode(GL_TEXTURE)
    gl.ActiveTexture(GL_TEXTURE0 + last)
    gl.LoadIdentity()
    return gl.error()


@faults.add(6, due=[1.0, 2.0, 3.0])
def _(gl):
    "The transposed texture matrix is always unit 0's"
    gl.MatrixMode(GL_TEXTURE)
    gl.ActiveTexture(GL_TEXTURE0 + 1)
    gl.Translatef(1.0, 2.0, 3.0)
    return gl.get("GetFloatv", GL_TRANSPOSE_TEXTURE_MATRIX)[3:12:4]


@faults.add(7, due=[1, "no error"])
def _(gl):
    "The indexed query refuses the texture stack's depth"
    return [gl.get("GetIntegerIndexedvEXT", GL_TEXTURE_STACK_DEPTH, 0)[0], gl.error()]


@faults.add(8, due=[16, "no error"])
def _(gl):
    "The indexed integer query of the texture matrix writes nothing"
    cells = gl.get("GetIntegerIndexedvEXT", GL_TEXTURE_MATRIX, 0)
    return [16 - cells.count(UNWRITTEN), gl.error()]


@faults.add(9, due="an error")
def _(gl):
    "The indexed query gives a matrix for a unit that has none"
    gl.get("GetFloatIndexedvEXT", GL_TEXTURE_MATRIX, gl.integer(GL_MAX_TEXTURE_COORDS))
    return "an error" if gl.GetError() else "no error"


@faults.add(10, due=0.5)
def _(gl):
    "Feedback leaves out the texture matrix while texturing is off"
    gl.MatrixMode(GL_TEXTURE)
    gl.Translatef(0.5, 0.0, 0.0)
    return gl.fed_back_coordinates()[0]


@faults.add(11, due=0.5)
def _(gl):
    "The raster position's coordinates are generated from an untransformed normal"
    generate_from_normal(gl)
    gl.Scalef(1.0, 1.0, 2.0)
    gl.RasterPos2i(0, 0)
    return gl.get("GetFloatv", GL_CURRENT_RASTER_TEXTURE_COORDS)[2]


@faults.add(12, due=0.84)
def _(gl):
    "The raster position is lit without GL_NORMALIZE"
    gl.Enable(GL_NORMALIZE)
    gl.Scalef(2.0, 2.0, 2.0)
    return lit_raster_red(gl)


@faults.add(13, due=0.68)
def _(gl):
    "The raster position is lit where it was before the modelview matrix"
    gl.Lightfv(GL_LIGHT0, GL_POSITION, array(c_float, [0, 0, 1, 1]))
    gl.Translatef(0.75, 0.0, 0.0)
    return lit_raster_red(gl)


@faults.add(14, due=[7])
def _(gl):
    "After glPopAttrib restores the active unit, commands change the other unit's matrix"
    gl.MatrixMode(GL_TEXTURE)
    gl.ActiveTexture(GL_TEXTURE0 + 7)
    gl.PushAttrib(GL_TEXTURE_BIT)
    gl.ActiveTexture(GL_TEXTURE0)
    gl.PopAttrib()
    gl.Translatef(0.0, 0.0, 1.0)
    return [unit for unit in range(8) if gl.get("GetFloatIndexedvEXT", GL_TEXTURE_MATRIX, unit)[14]]


@faults.add(15, due=[UNWRITTEN, "INVALID_OPERATION"])
def _(gl):
    "A query is answered after a glBegin that is compiled and run"
    gl.NewList(3, GL_COMPILE_AND_EXECUTE)
    gl.Begin(GL_POINTS)
    answer = gl.integer(GL_MATRIX_MODE)
    gl.End()
    gl.EndList()
    return [answer, gl.error()]


@faults.add(16, due="no error")
def _(gl):
    "glCallList crashes after a glBegin that is compiled and run"
    gl.NewList(3, GL_COMPILE_AND_EXECUTE)
    gl.Begin(GL_TRIANGLE_FAN)
    gl.CallList(1)
    gl.End()
    gl.EndList()
    return gl.error()


@faults.add(17, due=[255, 255])
def _(gl):
    "A point that is compiled and run is drawn only at glEndList"
    gl.Clear(GL_COLOR_BUFFER_BIT)
    gl.NewList(3, GL_COMPILE_AND_EXECUTE)
    gl.Begin(GL_POINTS)
    gl.Vertex2f(1 / 32, 1 / 32)
    gl.End()
    before = gl.point_red()
    gl.EndList()
    return [before, gl.point_red()]


@faults.add(18, due="INVALID_VALUE")
def _(gl):
    "A compiled glCallList(0) raises no error"
    gl.NewList(1, GL_COMPILE)
    gl.CallList(0)
    gl.EndList()
    gl.CallList(1)
    return gl.error()


@faults.add(19, due=["INVALID_OPERATION", GL_MODELVIEW])
def _(gl):
    "A list's glEnd is lost with its refused glBegin"
    gl.NewList(1, GL_COMPILE)
    gl.Begin(GL_POINTS)
    gl.End()
    gl.EndList()
    gl.Begin(GL_POINTS)
    gl.CallList(1)
    return [gl.error(), gl.integer(GL_MATRIX_MODE)]


@faults.add(20, due=[0x3F800000, "no error"], es=True)
def _(gl):
    "The FLOAT_AS_INT_BITS queries are refused"
    return [gl.integer(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES), gl.error()]


@faults.add(21, due="0x1700", es=True)
def _(gl):
    "glGetFixedv scales enums"
    return hex(gl.get("GetFixedv", GL_MATRIX_MODE)[0])


@faults.add(22, due=[2**31 - 1, 2**31 - 1], es=True)
def _(gl):
    "glGetFixedv wraps at exactly 32768"
    gl.Scalef(32768.0, 40000.0, 1.0)
    return gl.get("GetFixedv", GL_MODELVIEW_MATRIX)[0:6:5]


@faults.add(23, due="INVALID_ENUM", es=True)
def _(gl):
    "glActiveTexture takes a unit past the last"
    gl.ActiveTexture(GL_TEXTURE0 + gl.integer(GL_MAX_TEXTURE_UNITS))
    return gl.error()


@faults.add(24, due=GL_MODELVIEW, variables=GLTHREAD)
def _(gl):
    "glthread: the initial mode reads as 0"
    return gl.integer(GL_MATRIX_MODE)


@faults.add(25, due=[GL_PROJECTION, GL_TEXTURE0], variables=GLTHREAD)
def _(gl):
    "glthread: a refused mode or unit is read back"
    gl.MatrixMode(GL_PROJECTION)
    gl.MatrixMode(0x1703)
    gl.ActiveTexture(1)
    return [gl.integer(GL_MATRIX_MODE), gl.integer(GL_ACTIVE_TEXTURE)]


@faults.add(26, due=GL_TEXTURE0, variables=GLTHREAD)
def _(gl):
    "glthread: a change between glBegin and glEnd is read back"
    gl.Begin(GL_POINTS)
    gl.ActiveTexture(GL_TEXTURE0 + 1)
    gl.End()
    return gl.integer(GL_ACTIVE_TEXTURE)


@faults.add(27, due="INVALID_OPERATION", variables=GLTHREAD)
def _(gl):
    "glthread: glMultMatrixf of the identity is allowed between glBegin and glEnd"
    gl.Begin(GL_POINTS)
    gl.MultMatrixf(array(c_float, IDENTITY))
    gl.End()
    return gl.error()


@faults.add(28, due=GL_TEXTURE0, variables=GLTHREAD)
def _(gl):
    "glthread: a glActiveTexture that is only compiled is read back"
    gl.NewList(1, GL_COMPILE)
    gl.ActiveTexture(GL_TEXTURE0 + 1)
    gl.EndList()
    return gl.integer(GL_ACTIVE_TEXTURE)


@faults.add(29, due=GL_PROJECTION, variables=GLTHREAD)
def _(gl):
    "glthread: a list that is defined after its caller does not change the mode"
    gl.MatrixMode(GL_MODELVIEW)
    gl.NewList(2, GL_COMPILE)
    gl.CallList(1)
    gl.EndList()
    gl.CallList(2)
    gl.NewList(1, GL_COMPILE)
    gl.MatrixMode(GL_PROJECTION)
    gl.EndList()
    gl.CallList(2)
    return gl.integer(GL_MATRIX_MODE)


@faults.add(30, due=["STACK_OVERFLOW", 0], variables=GLTHREAD)
def _(gl):
    "glthread: a push that overflows adds to the depth"
    limit = gl.integer(GL_MAX_TEXTURE_STACK_DEPTH)
    gl.ActiveTexture(GL_TEXTURE0 + 7)
    for _ in range(limit):
        gl.MatrixPushEXT(GL_TEXTURE)
    return [gl.error(), gl.integer(GL_TEXTURE_STACK_DEPTH) - limit]


@faults.add(31, due=[UNWRITTEN, "INVALID_OPERATION"], variables=GLTHREAD)
def _(gl):
    "glthread: a unit that has no matrix has a depth"
    gl.ActiveTexture(GL_TEXTURE0 + gl.integer(GL_MAX_TEXTURE_COORDS))
    return [gl.integer(GL_TEXTURE_STACK_DEPTH), gl.error()]


@faults.add(32, due=[0.0, 0.0, 1.0, 1.0], variables=SOFTPIPE, varies=True)
def _(gl):
    "softpipe: feedback of a textured point with generated coordinates hangs or crashes"
    gl.texture()
    generate_from_normal(gl)
    return gl.fed_back_coordinates()


@faults.add(33, due=1)
def _(gl):
    "GL_ENABLE_BIT does not restore a light's switch"
    gl.Enable(GL_LIGHT0)
    gl.PushAttrib(GL_ENABLE_BIT)
    gl.Disable(GL_LIGHT0)
    gl.PopAttrib()
    return gl.integer(GL_LIGHT0)


@faults.add(34, due=2)
def _(gl):
    "A point's size follows eye z, and not its distance from the eye"
    return gl.point_width(0.5)


@faults.add(35, due=255)
def _(gl):
    "gl_NormalMatrix is cut from the whole inverse"
    gl.program(GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(gl_NormalMatrix[0].x); }")
    gl.LoadMatrixf(array(c_float, [1, 0, 0, -1, 0, 1, 0, 0, 0, 0, 1, 0, 4, 0, 0, 1]))
    gl.draw_point()
    return gl.point_red()


@faults.add(36, due=255)
def _(gl):
    "A shader misses a change that is followed by glRasterPos while it is not in use"
    program = gl.program(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(gl_ModelViewMatrix[3].z); }")
    gl.draw_point()
    gl.UseProgram(0)
    gl.Translatef(0.0, 0.0, 1.0)
    gl.RasterPos2i(0, 0)
    gl.UseProgram(program)
    gl.draw_point()
    return gl.point_red()


@faults.add(37, due=0, variables=SOFTPIPE)
def _(gl):
    "softpipe: a shared program keeps the matrices of the context that last drew with it"
    program = gl.program(GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_ModelViewMatrix[3].zzzz; }")
    gl.draw_point()
    gl.Finish()
    gl.another()
    gl.UseProgram(program)
    gl.Translatef(0.0, 0.0, 1.0)
    gl.draw_point()
    gl.make_current()
    gl.draw_point()
    return gl.point_red()


@faults.add(38, due=[1.0, 1.0, 1.0, 1.0], variables=SOFTPIPE, varies=True)
def _(gl):
    "softpipe: feedback from a vertex program that binds a matrix crashes"
    text = b"!!ARBvp1.0 MOV result.position, vertex.position; DP4 result.texcoord, state.matrix.mvp.row[3], vertex.texcoord; END"
    gl.ProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text)
    gl.Enable(GL_VERTEX_PROGRAM_ARB)
    return gl.fed_back_coordinates()


@faults.add(39, due=2**31 - 1)
def _(gl):
    "glGetIntegerv does not clamp the raster position"
    gl.RasterPos4f(0.0, 0.0, 0.0, 3e9)
    return gl.get("GetIntegerv", GL_CURRENT_RASTER_POSITION)[3]


@faults.add(40, due=[[2**32 - 1, 2**32 - 1]])
def _(gl):
    "Selection reports the far plane's depth as 0"
    gl.Translatef(0.0, 0.0, 1.0)
    return gl.selected(gl.draw_point)


@faults.add(41, due=[])
def _(gl):
    "A line loop without vertices is drawn from a list"
    gl.NewList(1, GL_COMPILE)
    gl.Begin(GL_LINE_LOOP)
    gl.End()
    gl.EndList()
    return gl.selected(lambda: gl.CallList(1))
