void *OSMesaCreateContext(GLenum format, void *shared);
GLboolean OSMesaMakeCurrent(void *context, void *frame, GLenum type, GLint width, GLint height);
void OSMesaDestroyContext(void *context);

static void *context;
static GLuint first_frame[32 * 32];

static int create_context(void) {
    context = OSMesaCreateContext(0x1908 /* GL_RGBA */, 0);
    return context && OSMesaMakeCurrent(context, first_frame, 0x1401 /* GL_UNSIGNED_BYTE */, 32, 32);
}

static void destroy_context(void) { OSMesaDestroyContext(context); }
