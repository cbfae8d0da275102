/* ---- Contexts from GLX, on a pbuffer of the X server at $DISPLAY ---- */

#include <GL/glx.h>

static Display *display;
static GLXFBConfig config;
static GLXPbuffer surface;
static GLXContext contexts[CONTEXTS];

static int failed(const char *why) { return fprintf(stderr, "agent: %s\n", why), 0; }

static int has_size(int name, int size) {
    int value = 0;
    glXGetFBConfigAttrib(display, config, name, &value);
    return value == size;
}

static int open_surface(void) {
    /* Mesa's software drivers would try to show a single buffer, which ends in an X error. */
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, True,
                          GLX_GREEN_SIZE, 8, GLX_ALPHA_SIZE, 8, None};
    const int size[] = {GLX_PBUFFER_WIDTH, FRAME_SIDE, GLX_PBUFFER_HEIGHT, FRAME_SIDE, None};
    int count = 0;
    display = XOpenDisplay(NULL);
    if (!display) return failed("no X server answers at $DISPLAY; xvfb-run provides one");
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
    for (int i = 0; i < count && !surface; i++) {
        config = configs[i];
        if (has_size(GLX_GREEN_SIZE, 8) && has_size(GLX_SAMPLES, 0))
            surface = glXCreatePbuffer(display, config, size);
    }
    return surface || failed("GLX gives no RGBA8 pbuffer");
}

int orthodox_make_current(int index) {
    GLXContext shared = index == LONE_CONTEXT ? NULL : contexts[0];
    if (!contexts[index])
        contexts[index] = glXCreateNewContext(display, config, GLX_RGBA_TYPE, shared, True);
    return contexts[index] && glXMakeContextCurrent(display, surface, surface, contexts[index]);
}

int orthodox_create_context(void) { return (surface || open_surface()) && orthodox_make_current(0); }

int orthodox_release_context(void) { return glXMakeContextCurrent(display, None, None, NULL); }

void orthodox_destroy_context(void) {
    orthodox_release_context();
    for (int i = CONTEXTS; i--; contexts[i] = NULL)
        if (contexts[i]) glXDestroyContext(display, contexts[i]);
}

Proc orthodox_get_proc_address(const char *name) {
    return glXGetProcAddressARB((const GLubyte *)name);
}
