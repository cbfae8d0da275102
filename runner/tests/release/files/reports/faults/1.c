/* glMatrixMode(GL_TEXTURE0) does not raise GL_INVALID_ENUM
 *
 * Rule:    mode.invalid (§2.5; ES §2.5). MatrixMode answers any other value with
 *          INVALID_ENUM and keeps the old mode.
 * Finding: glMatrixMode(GL_TEXTURE0): expected GL_INVALID_ENUM, but no error was raised.
 * Target:  gl: llvmpipe (LLVM 15.0.6, 256 bits), 4.5 (Compatibility Profile) Mesa 22.3.6
 * Case:    Orthodox shrank it from mode.invalid.texture0.
 *
 *     cc 1.c -lEGL -lGL -o repro && ./repro
 *
 * Exits 1 while the fault is there, 0 once it is not, and 2 if it cannot run.
 * A bare § cites the OpenGL 2.1 specification.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

/* Makes a context current on a pbuffer. Gives -1 if the display lacks the API, 0 if it fails. */
static int create_context_on(EGLDisplay display) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_GREEN_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, 32, EGL_HEIGHT, 32, EGL_NONE};
    const EGLint attributes[] = {EGL_NONE};
    EGLConfig config;
    EGLint found;
    if (!eglInitialize(display, NULL, NULL)) return 0;
    if (!eglBindAPI(EGL_OPENGL_API)) return -1;
    if (!eglChooseConfig(display, wanted, &config, 1, &found) || !found) return -1;
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
    return surface && context && eglMakeCurrent(display, surface, surface, context);
}

/* Needs no window system. A device that fails does not give way to another. */
static int create_context(void) {
    const int only = -1; /* the EGL device, or -1 for the first that has the API */
    const char *extensions = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    const char *software = getenv("LIBGL_ALWAYS_SOFTWARE");
    PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC query_device =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT devices[64];
    EGLint count = 0;
    if (get_display && query_devices && query_device) query_devices(64, devices, &count);
    for (int i = 0; i < count; i++) {
        const char *traits = query_device(devices[i], EGL_EXTENSIONS);
        int is_software = traits && strstr(traits, "EGL_MESA_device_software");
        int wants_software = software && *software && strchr("1yYtT", *software);
        if (only >= 0 ? i != only : wants_software && !is_software) continue;
        int made = create_context_on(get_display(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL));
        if (made >= 0) return made;
    }
    if (count > 0 || only >= 0) return 0;
    if (get_display && extensions && strstr(extensions, "EGL_MESA_platform_surfaceless") &&
        create_context_on(get_display(0x31DD /* that platform */, NULL, NULL)) > 0)
        return 1;
    return create_context_on(eglGetDisplay(EGL_DEFAULT_DISPLAY)) > 0;
}

static void destroy_context(void) {
    EGLDisplay display = eglGetCurrentDisplay();
    eglDestroyContext(display, eglGetCurrentContext());
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

static int is_among(GLenum code, const GLenum *codes) {
    while (*codes != GL_NO_ERROR && *codes != code) codes++;
    return *codes != GL_NO_ERROR;
}

enum mistake { SILENCE, STRAY_CODE, ANY_MISTAKE };

/* Calls glGetError until the flags are clear, at most `reads` times. It must give one of the
 * codes that are due, if any are, and none but lawful ones. Only the `own` mistake counts. */
static int check_errors(const GLenum *due, const GLenum *lawful, int reads, enum mistake own) {
    int count = 0, settled = *due == GL_NO_ERROR, stray = 0;
    printf("expected %s", settled ? "no error" : "error");
    for (int i = 0; due[i] != GL_NO_ERROR; i++) printf("%s 0x%04X", i ? " or" : "", due[i]);
    printf("\nobserved");
    for (GLenum code; count < reads && (code = glGetError()) != GL_NO_ERROR; count++) {
        printf("%s 0x%04X", count ? "," : " error", code);
        settled |= is_among(code, due);
        stray |= !is_among(code, lawful);
    }
    puts(count ? "" : " no error");
    int wrong = !settled || stray || count == 16;
    int shows = own == SILENCE ? wrong && count == 0 : own == STRAY_CODE ? stray : wrong;
    if (wrong && !shows) puts("That is wrong, but not in the way that this program looks for.");
    return shows;
}

/* Gives 1 if the fault is there. */
static int shows_fault(void) {
    glMatrixMode(GL_TEXTURE0);

    static const GLenum due[] = {GL_INVALID_ENUM, GL_NO_ERROR};
    static const GLenum lawful[] = {GL_INVALID_ENUM, GL_NO_ERROR};
    return check_errors(due, lawful, 16, SILENCE);
}

int main(void) {
    if (!create_context()) {
        fputs("cannot make a context\n", stderr);
        return 2;
    }
    int status = shows_fault();
    puts(status == 0 ? "in this respect it is lawful"
         : status == 1 ? "the fault is there" : "a function is missing");
    fflush(stdout);
    destroy_context();
    return status;
}

/* Written by Orthodox, whose next run here replaces or removes it. */
