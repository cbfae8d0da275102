/* A part of GL 1.1 on top of the system's driver. Built with -DFAULT=NAME it has that one fault,
 * and with -DFAULT=NONE it has none. Link it with egl_context.c. */
#include <stddef.h>

enum {
    NONE, NO_ERROR_CODE, STUCK_FLAG, LAST_ERROR_WINS, MODE, DEPTH, SCALE, FAINT_POP, UNREPEATABLE,
    INTEGERS, BOOLEANS, DOUBLES, KEEPS_POINTER, LOST_IF_UNREAD, UPSET_BY_QUERY, FEEDBACK_PLACE,
    FEEDBACK_COUNT, POINT_ELSEWHERE, POINT_MISSING, ROUNDS_ADDRESS, EXPONENT
};
enum { MODELVIEW = 0x1700, MODELVIEW_MATRIX = 0xBA6, PROJECTION_MATRIX };

typedef void (*Proc)(void);
Proc eglGetProcAddress(const char *);

#define REAL(result, name, params) ((result(*) params)eglGetProcAddress(#name))
#define FORWARD(name, params, args) void name params { REAL(void, name, params) args; }

/* Each replay has a process of its own, so these start at zero. */
static const float *kept;
static int compiling, unread, was_queried, rotations;

int egl_create_context(void);

__attribute__((constructor)) static void start(void) { egl_create_context(); }

FORWARD(glLoadIdentity, (void), ())
FORWARD(glBegin, (unsigned mode), (mode))
FORWARD(glEnd, (void), ())
FORWARD(glClear, (unsigned mask), (mask))
FORWARD(glViewport, (int x, int y, int w, int h), (x, y, w, h))
FORWARD(glClearColor, (float r, float g, float b, float a), (r, g, b, a))
FORWARD(glFeedbackBuffer, (int size, unsigned type, float *buffer), (size, type, buffer))
FORWARD(glReadPixels, (int x, int y, int w, int h, unsigned f, unsigned t, void *p), (x, y, w, h, f, t, p))

const char *glGetString(unsigned name) {
    if (name == 0x1F03) return "GL_OES_query_matrix";
    return name == 0x1F02 ? "1.1" : "faulty */ #error ?\?/\n/* \\";
}

unsigned glGetError(void) {
    static unsigned stuck;
    unsigned code = REAL(unsigned, glGetError, (void))();
    if (FAULT == STUCK_FLAG) return stuck = code ? code : stuck;
    return FAULT == NO_ERROR_CODE ? 0 : code;
}

void glGetFloatv(unsigned name, float *out) {
    was_queried |= name == PROJECTION_MATRIX;
    unread = 0;
    REAL(void, glGetFloatv, (unsigned, float *))(name, out);
}

void glGetIntegerv(unsigned name, int *out) {
    float m[16];
    if (name != MODELVIEW_MATRIX) {
        REAL(void, glGetIntegerv, (unsigned, int *))(name, out);
        return;
    }
    glGetFloatv(name, m);
    for (int i = 0; i < 16; i++) out[i] = (int)(m[i] + (FAULT == INTEGERS ? 0 : m[i] < 0 ? -.5 : .5));
}

void glGetBooleanv(unsigned name, unsigned char *out) {
    REAL(void, glGetBooleanv, (unsigned, unsigned char *))(name, out);
    if (FAULT == BOOLEANS) out[12] = 0;
}

void glGetDoublev(unsigned name, double *out) {
    REAL(void, glGetDoublev, (unsigned, double *))(name, out);
    if (FAULT == DOUBLES) out[12] = (int)out[12];
}

unsigned glQueryMatrixxOES(int *mantissas, int *exponents) {
    float m[16];
    glGetFloatv(MODELVIEW_MATRIX, m);
    for (int i = 0; i < 16; i++) {
        mantissas[i] = (int)(m[i] * 65536);
        exponents[i] = FAULT == EXPONENT && i == 12;
    }
    return 0;
}

void glMatrixMode(unsigned mode) {
    if (FAULT == LAST_ERROR_WINS && !mode) glGetError();
    REAL(void, glMatrixMode, (unsigned))(FAULT == MODE ? MODELVIEW : mode);
}

void glPushMatrix(void) {
    for (int i = 0; i <= (FAULT == DEPTH); i++) REAL(void, glPushMatrix, (void))();
}

void glScalef(float x, float y, float z) {
    if (FAULT == SCALE || (FAULT == UPSET_BY_QUERY && was_queried)) z = 1;
    if (FAULT == LOST_IF_UNREAD && unread++) return;
    REAL(void, glScalef, (float, float, float))(x, y, z);
}

void glPopMatrix(void) {
    REAL(void, glPopMatrix, (void))();
    if (FAULT == FAINT_POP) glScalef(1.0000002f, 1, 1);
}

void glRotatef(float angle, float x, float y, float z) {
    if (FAULT == UNREPEATABLE) angle += 1e-5f * rotations++;
    REAL(void, glRotatef, (float, float, float, float))(angle, x, y, z);
}

void glLoadMatrixf(const float *m) {
    if (FAULT == ROUNDS_ADDRESS) m = (const float *)((size_t)m & ~(size_t)7);
    if (FAULT == KEEPS_POINTER && compiling) kept = m;
    else REAL(void, glLoadMatrixf, (const float *))(m);
}

void glNewList(unsigned name, unsigned mode) {
    compiling = 1;
    REAL(void, glNewList, (unsigned, unsigned))(name, mode);
}

void glEndList(void) {
    compiling = 0;
    REAL(void, glEndList, (void))();
}

void glCallList(unsigned name) {
    if (kept) glLoadMatrixf(kept);
    REAL(void, glCallList, (unsigned))(name);
}

void glVertex3f(float x, float y, float z) {
    if (FAULT == FEEDBACK_PLACE || FAULT == POINT_ELSEWHERE) x = -x;
    if (FAULT != POINT_MISSING) REAL(void, glVertex3f, (float, float, float))(x, y, z);
}

int glRenderMode(unsigned mode) {
    int count = REAL(int, glRenderMode, (unsigned))(mode);
    return FAULT == FEEDBACK_COUNT && count ? count - 1 : count;
}
