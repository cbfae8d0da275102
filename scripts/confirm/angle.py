"""The faults of docs/angle.md, under its numbers."""

from ctypes import c_float

from faults import Faults
from gl import *

VERSION = "1d3190bf5633"
faults = Faults()


@faults.add(1, due=[1.0, 0.0, 0.0, -1.0], es=True)
def _(gl):
    "glClipPlanef ignores the modelview matrix"
    gl.Translatef(1.0, 0.0, 0.0)
    gl.ClipPlanef(GL_CLIP_PLANE0, array(c_float, [1, 0, 0, 0]))
    return gl.get("GetClipPlanef", GL_CLIP_PLANE0)[:4]


@faults.add(2, due="0x1700", es=True)
def _(gl):
    "glGetFixedv scales enums"
    return hex(gl.get("GetFixedv", GL_MATRIX_MODE)[0])


@faults.add(3, due=-(2**31), es=True)
def _(gl):
    "glGetFixedv clamps short of the lowest value"
    gl.Scalef(-40000.0, 1.0, 1.0)
    return gl.get("GetFixedv", GL_MODELVIEW_MATRIX)[0]


@faults.add(4, due=[0x3F800000, "no error"], es=True)
def _(gl):
    "The FLOAT_AS_INT_BITS queries are refused"
    return [gl.integer(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES), gl.error()]


@faults.add(5, due=51, es=True)
def _(gl):
    "Texture coordinates are not divided by q"
    gl.texture()
    gl.MultiTexCoord4f(GL_TEXTURE0, 0.8, 0.0, 0.0, 2.0)
    gl.draw_point()
    return gl.point_red()


@faults.add(6, due=[0.0, 0.0, 0.0, 1.0], es=True)
def _(gl):
    "The initial q is 0"
    return gl.get("GetFloatv", GL_CURRENT_TEXTURE_COORDS)[:4]


@faults.add(7, due=[UNWRITTEN, "INVALID_ENUM"], es=True)
def _(gl):
    "A limit of ES 2.0 is answered in ES 1.1"
    return [gl.integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS), gl.error()]


@faults.add(8, due=2, es=True)
def _(gl):
    "A point's size follows z alone, and not its distance from the eye"
    return gl.point_width(0.5)


@faults.add(9, due=8, es=True)
def _(gl):
    "A point's size follows its z in clip space"
    gl.MatrixMode(GL_PROJECTION)
    gl.Translatef(0.0, 0.0, 0.5)
    gl.MatrixMode(GL_MODELVIEW)
    return gl.point_width(0.0)
