/* ---- Contexts from OSMesa ---- */

#include <GL/osmesa.h>

static OSMesaContext contexts[CONTEXTS];

int orthodox_make_current(int index) {
    static uint32_t frame[FRAME_PIXELS];
    OSMesaContext shared = index == LONE_CONTEXT ? NULL : contexts[0];
    if (!contexts[index]) contexts[index] = OSMesaCreateContext(OSMESA_RGBA, shared);
    return contexts[index] &&
           OSMesaMakeCurrent(contexts[index], frame, GL_UNSIGNED_BYTE, FRAME_SIDE, FRAME_SIDE);
}

int orthodox_create_context(void) { return orthodox_make_current(0); }

int orthodox_release_context(void) { return OSMesaMakeCurrent(NULL, NULL, GL_UNSIGNED_BYTE, 0, 0); }

void orthodox_destroy_context(void) {
    orthodox_release_context();
    for (int i = CONTEXTS; i--; contexts[i] = NULL)
        if (contexts[i]) OSMesaDestroyContext(contexts[i]);
}

Proc orthodox_get_proc_address(const char *name) { return (Proc)OSMesaGetProcAddress(name); }
