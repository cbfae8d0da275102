/* ---- Contexts from EGL, on a pbuffer ---- */

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#ifdef ORTHODOX_GLES1
enum { API = EGL_OPENGL_ES_API, API_BIT = EGL_OPENGL_ES_BIT };
#else
enum { API = EGL_OPENGL_API, API_BIT = EGL_OPENGL_BIT };
#endif

static EGLDisplay display;
static EGLConfig config;
static EGLSurface surface;
static EGLContext contexts[CONTEXTS];

static int failed(const char *function) {
    fprintf(stderr, "agent: %s failed with EGL error %#x\n", function, (unsigned)eglGetError());
    return 0;
}

static int has_size(EGLint name, EGLint size) {
    EGLint value = -1;
    return eglGetConfigAttrib(display, config, name, &value) && value == size;
}

/* Gives 1 if it made the pbuffer, 0 if the display is broken, and -1 if it lacks the API. */
static int open_display(EGLDisplay chosen) {
    const EGLint any[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, API_BIT, EGL_NONE};
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, API_BIT,
                             EGL_GREEN_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, FRAME_SIDE, EGL_HEIGHT, FRAME_SIDE, EGL_NONE};
    EGLConfig configs[256];
    EGLint count = 0;
    display = chosen;
    if (!eglInitialize(display, NULL, NULL)) return failed("eglInitialize");
    if (!eglBindAPI(API) || !eglChooseConfig(display, any, configs, 1, &count) || !count)
        return fputs("agent: an EGL display lacks the API, and is passed over\n", stderr), -1;
    if (!eglChooseConfig(display, wanted, configs, COUNT(configs), &count)) count = 0;
    for (EGLint i = 0; i < count; i++) {
        config = configs[i];
        if (!has_size(EGL_GREEN_SIZE, 8) || !has_size(EGL_SAMPLES, 0)) continue;
        surface = eglCreatePbufferSurface(display, config, size);
        return surface ? 1 : failed("eglCreatePbufferSurface");
    }
    return fputs("agent: the EGL display has no RGBA8 pbuffers\n", stderr), 0;
}

/* A device that fails does not give way to another. */
static int open_surface(void) {
    const char *extensions = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    const char *only = getenv("ORTHODOX_EGL_DEVICE"), *software = getenv("LIBGL_ALWAYS_SOFTWARE");
    PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC query_device =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT devices[64];
    EGLint count = 0;
    if (get_display && query_devices && query_device) query_devices(COUNT(devices), devices, &count);
    for (EGLint i = 0; i < count; i++) {
        const char *traits = query_device(devices[i], EGL_EXTENSIONS);
        int is_software = traits && strstr(traits, "EGL_MESA_device_software");
        int wants_software = software && *software && strchr("1yYtT", *software);
        char number[16];
        sprintf(number, "%d", (int)i);
        if (only ? strcmp(only, number) : wants_software && !is_software) continue;
        int made = open_display(get_display(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL));
        if (!made) fprintf(stderr, "agent: that was device %s; ORTHODOX_EGL_DEVICE chooses\n", number);
        if (made >= 0) return made;
    }
    if (count > 0 || only) return fputs("agent: no EGL device fits\n", stderr), 0;
    if (get_display && extensions && strstr(extensions, "EGL_MESA_platform_surfaceless") &&
        open_display(get_display(0x31DD /* that platform */, NULL, NULL)) > 0)
        return 1;
    return open_display(eglGetDisplay(EGL_DEFAULT_DISPLAY)) > 0;
}

int orthodox_make_current(int index) {
    const EGLint none[] = {EGL_NONE};
    EGLContext shared = index == LONE_CONTEXT ? EGL_NO_CONTEXT : contexts[0];
    eglBindAPI(API);
    if (!contexts[index]) contexts[index] = eglCreateContext(display, config, shared, none);
    if (!contexts[index]) return failed("eglCreateContext");
    return eglMakeCurrent(display, surface, surface, contexts[index]) || failed("eglMakeCurrent");
}

int orthodox_create_context(void) { return (surface || open_surface()) && orthodox_make_current(0); }

int orthodox_release_context(void) {
    return eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT) != EGL_FALSE;
}

void orthodox_destroy_context(void) {
    orthodox_release_context();
    for (int i = CONTEXTS; i--; contexts[i] = EGL_NO_CONTEXT)
        if (contexts[i]) eglDestroyContext(display, contexts[i]);
}

Proc orthodox_get_proc_address(const char *name) { return (Proc)eglGetProcAddress(name); }
