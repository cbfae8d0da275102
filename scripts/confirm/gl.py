"""A context on a 32 by 32 pbuffer, and GL's functions through ctypes."""

from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_double, c_float, c_int, c_ubyte, c_uint, c_void_p

GL_POINTS = 0x0000
GL_LINE_LOOP = 0x0002
GL_TRIANGLE_FAN = 0x0006
GL_COMPILE = 0x1300
GL_COMPILE_AND_EXECUTE = 0x1301
GL_COLOR_BUFFER_BIT = 0x4000
GL_ENABLE_BIT = 0x2000
GL_TEXTURE_BIT = 0x40000
GL_FLOAT = 0x1406
GL_UNSIGNED_BYTE = 0x1401
GL_RGBA = 0x1908
GL_LUMINANCE = 0x1909
GL_NEAREST = 0x2600
GL_VERSION = 0x1F02
GL_MODELVIEW = 0x1700
GL_PROJECTION = 0x1701
GL_TEXTURE = 0x1702
GL_MATRIX_MODE = 0x0BA0
GL_MODELVIEW_MATRIX = 0x0BA6
GL_TEXTURE_MATRIX = 0x0BA8
GL_TRANSPOSE_TEXTURE_MATRIX = 0x84E5
GL_TEXTURE_STACK_DEPTH = 0x0BA5
GL_MAX_TEXTURE_STACK_DEPTH = 0x0D39
GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES = 0x898D
GL_TEXTURE0 = 0x84C0
GL_ACTIVE_TEXTURE = 0x84E0
GL_MAX_TEXTURE_UNITS = 0x84E2
GL_MAX_TEXTURE_COORDS = 0x8871
GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS = 0x8B4D
GL_TEXTURE_2D = 0x0DE1
GL_TEXTURE_MIN_FILTER = 0x2801
GL_TEXTURE_MAG_FILTER = 0x2800
GL_CURRENT_TEXTURE_COORDS = 0x0B03
GL_S = 0x2000
GL_TEXTURE_GEN_S = 0x0C60
GL_TEXTURE_GEN_MODE = 0x2500
GL_NORMAL_MAP = 0x8511
GL_VERTEX_ARRAY = 0x8074
GL_CLIP_PLANE0 = 0x3000
GL_LIGHTING = 0x0B50
GL_LIGHT0 = 0x4000
GL_POSITION = 0x1203
GL_NORMALIZE = 0x0BA1
GL_RENDER = 0x1C00
GL_FEEDBACK = 0x1C01
GL_SELECT = 0x1C02
GL_4D_COLOR_TEXTURE = 0x0604
GL_CURRENT_RASTER_COLOR = 0x0B04
GL_CURRENT_RASTER_TEXTURE_COORDS = 0x0B06
GL_CURRENT_RASTER_POSITION = 0x0B07
GL_POINT_DISTANCE_ATTENUATION = 0x8129
GL_FRAGMENT_SHADER = 0x8B30
GL_VERTEX_SHADER = 0x8B31
GL_VERTEX_PROGRAM_ARB = 0x8620
GL_PROGRAM_FORMAT_ASCII_ARB = 0x8875

ERRORS = ["INVALID_ENUM", "INVALID_VALUE", "INVALID_OPERATION", "STACK_OVERFLOW", "STACK_UNDERFLOW"]
IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
UNWRITTEN = -77


def array(kind, values):
    return (kind * len(values))(*values)


class NoContext(Exception):
    pass


class Context:
    """`gl.Scalef(2.0, 1.0, 1.0)` calls glScalef. A Python float is passed as a GLfloat."""

    def __init__(self, library, es, shared=None):
        try:
            egl = self.egl = CDLL(library)
        except OSError as error:
            raise NoContext(error) from None
        for name in "GetProcAddress GetPlatformDisplay CreatePbufferSurface CreateContext".split():
            getattr(egl, "egl" + name).restype = c_void_p
        surfaceless, end = 0x31DD, 0x3038
        display = c_void_p(egl.eglGetPlatformDisplay(surfaceless, None, None))
        config, count = c_void_p(), c_int()
        # A pbuffer, the API, and 8 bits of alpha.
        wanted = array(c_int, [0x3033, 1, 0x3040, 1 if es else 8, 0x3021, 8, end])
        egl.eglInitialize(display, None, None)
        egl.eglBindAPI(0x30A0 if es else 0x30A2)
        egl.eglChooseConfig(display, wanted, byref(config), 1, byref(count))
        size = array(c_int, [0x3057, 32, 0x3056, 32, end])
        self.display = display
        self.surface = c_void_p(egl.eglCreatePbufferSurface(display, config, size))
        self.context = c_void_p(egl.eglCreateContext(display, config, shared, None))
        if not (self.surface and self.context and self.make_current()):
            raise NoContext(f"there is no {'ES 1.1' if es else 'GL'} context")

    def make_current(self):
        return self.egl.eglMakeCurrent(self.display, self.surface, self.surface, self.context)

    def another(self):
        """A second GL context that shares this one's objects. It is left current."""
        return Context(self.egl._name, False, self.context)

    def __getattr__(self, name):
        function = CFUNCTYPE(c_int)(self.egl.eglGetProcAddress(f"gl{name}".encode()))
        return lambda *args: function(*(c_float(a) if isinstance(a, float) else a for a in args))

    def version(self):
        return CFUNCTYPE(c_char_p, c_int)(self.egl.eglGetProcAddress(b"glGetString"))(GL_VERSION).decode()

    def error(self):
        code = self.GetError()
        return dict(enumerate(ERRORS, 0x500)).get(code, hex(code)) if code else "no error"

    def get(self, query, *names):
        """The 16 cells of a query's answer."""
        kind = c_double if query == "GetClipPlane" else c_float if "Float" in query or query[-1] == "f" else c_int
        cells = array(kind, [UNWRITTEN] * 16)
        getattr(self, query)(*names, cells)
        return [round(cell, 4) for cell in cells]

    def integer(self, name):
        return self.get("GetIntegerv", name)[0]

    def texture(self):
        """Turns on a texture that is 51 where s is below 0.5, and 204 from there on."""
        texels = array(c_ubyte, [51, 204])
        self.TexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 2, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels)
        self.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        self.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
        self.Enable(GL_TEXTURE_2D)

    def draw_point(self):
        vertex = array(c_float, [1 / 32, 1 / 32])
        self.EnableClientState(GL_VERTEX_ARRAY)
        self.VertexPointer(2, GL_FLOAT, 0, vertex)
        self.DrawArrays(GL_POINTS, 0, 1)

    def point_red(self):
        """The red of the pixel where `draw_point` draws."""
        pixel = array(c_ubyte, [0] * 4)
        self.ReadPixels(16, 16, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel)
        return pixel[0]

    def point_width(self, x):
        """How many pixels across a point of size 8 is, at `x` on the x axis, where its size is divided by √(1 + 60 d²)."""
        self.PointSize(8.0)
        self.PointParameterfv(GL_POINT_DISTANCE_ATTENUATION, array(c_float, [1, 0, 60]))
        self.Translatef(x - 1 / 32, -1 / 32, 0.0)
        self.draw_point()
        row = array(c_ubyte, [0] * 128)
        self.ReadPixels(0, 16, 32, 1, GL_RGBA, GL_UNSIGNED_BYTE, row)
        return sum(red > 0 for red in row[::4])

    def program(self, kind, text):
        """A program of one shader, in use."""
        shader, program = self.CreateShader(kind), self.CreateProgram()
        self.ShaderSource(shader, 1, array(c_char_p, [text.encode()]), None)
        self.CompileShader(shader)
        self.AttachShader(program, shader)
        self.LinkProgram(program)
        self.UseProgram(program)
        return program

    def selected(self, draw):
        """The least and the greatest depth of each hit that `draw` makes in selection mode."""
        values = array(c_uint, [0] * 12)
        self.SelectBuffer(12, values)
        self.RenderMode(GL_SELECT)
        draw()
        return [values[3 * hit + 1 : 3 * hit + 3] for hit in range(self.RenderMode(GL_RENDER))]

    def fed_back_coordinates(self):
        """The texture coordinates of a point in feedback mode."""
        values = array(c_float, [UNWRITTEN] * 64)
        self.FeedbackBuffer(64, GL_4D_COLOR_TEXTURE, values)
        self.RenderMode(GL_FEEDBACK)
        self.Begin(GL_POINTS)
        self.Vertex2i(0, 0)
        self.End()
        self.RenderMode(GL_RENDER)
        return [round(value, 4) for value in values[9:13]]
