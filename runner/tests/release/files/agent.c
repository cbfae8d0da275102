/* The Orthodox agent: replays tapes on a GL implementation and reports what it observed.
 * Written by `orthodox agent`. Licence: MIT OR Apache-2.0.
 *
 * Link this C99 file to the implementation and to two functions of your own:
 *
 *     int orthodox_create_context(void);    makes a fresh context current; non-zero on success
 *     void orthodox_destroy_context(void);
 *
 * Give the context a 32 x 32 RGBA8 frame without multisampling, if you can. Then:
 *
 *     orthodox run --target exec:./agent    live, on stdin and stdout
 *     ./agent TAPES TRANSCRIPT              through files; see `orthodox tapes --help`
 *     ./agent TAPES TRANSCRIPT --resume     goes on after the tape that ended the last run
 *
 * GL's functions are weak symbols where the compiler has them, so any may be absent. A weak symbol
 * alone does not draw in a library: use -Wl,--whole-archive or -Wl,--no-as-needed for that.
 *
 *     -DORTHODOX_HAS_glRotatef       links to that function in the ordinary way (one for each)
 *     -DORTHODOX_GET_PROC_ADDRESS    first asks your orthodox_get_proc_address, declared below
 *     -DORTHODOX_NO_WEAK             uses only those two ways
 *     -DORTHODOX_APIENTRY=__stdcall  sets the calling convention of GL's functions
 */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef void (*Proc)(void);

int orthodox_create_context(void);
void orthodox_destroy_context(void);
#ifdef ORTHODOX_GET_PROC_ADDRESS
Proc orthodox_get_proc_address(const char *name);
#endif

#ifndef ORTHODOX_APIENTRY
#ifdef _WIN32
#define ORTHODOX_APIENTRY __stdcall
#else
#define ORTHODOX_APIENTRY
#endif
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* ---- Entry points ---- */

typedef unsigned int GLenum, GLbitfield, GLuint;
typedef int GLint, GLfixed;
typedef unsigned char GLboolean, GLubyte;
typedef float GLfloat;
typedef double GLdouble;
typedef char gl_types_have_their_sizes[sizeof(GLint) == 4 && sizeof(GLdouble) == 8 ? 1 : -1];

#define VERSION 1
#define MARK "@o> "
#define CHECKSUM_START 0xCBF29CE484222325ULL
#define CHECKSUM_FACTOR 0x100000001B3ULL
#define GUARD_BYTE 0x7B
#define DRAIN_LIMIT 16
#define SECOND_ARRAY 32
#define INPUT_BYTES 256
#define FRAME_PIXELS 1024
#define FEEDBACK_CAPACITY 256
#define MOST_PARAMS 9
#define MOST_VALUES 24
#define GL_VENDOR 0x1F00
#define GL_RENDERER 0x1F01
#define GL_VERSION 0x1F02
#define GL_EXTENSIONS 0x1F03

typedef union {
    GLuint u;
    GLint i;
    GLfloat f;
    GLdouble d;
    void *p;
} Arg;

/* An array is read (IN, KEPT) or written (OUT, FILLED), during the call or in later calls. */
typedef struct {
    enum { END, VALUE, IN, KEPT, OUT, FILLED } role;
    unsigned size, length;
} Param;

enum { RETURNS = 1, ENDS_FEEDBACK = 2, READS_PIXELS = 4, DESKTOP_ONLY = 8 };

typedef struct {
    const char *name;
    Proc linked, found;
    GLuint (*invoke)(Proc, const Arg *);
    unsigned traits;
    Param params[MOST_PARAMS + 1];
} Entry;

#define REQUIRED(type, name, params, ...) \
    type ORTHODOX_APIENTRY name params; \
    static Entry entry_##name = {#name, (Proc)name, NULL, __VA_ARGS__};
#if defined __GNUC__ && defined __ELF__ && !defined ORTHODOX_NO_WEAK
#define OPTIONAL(type, name, params, ...) \
    __attribute__((weak)) REQUIRED(type, name, params, __VA_ARGS__)
#else
#define OPTIONAL(type, name, params, ...) \
    static Entry entry_##name = {#name, NULL, NULL, __VA_ARGS__};
#endif

#ifdef ORTHODOX_HAS_glGetString
REQUIRED(const GLubyte *, glGetString, (GLenum), NULL, 0, {{END, 0, 0}})
#else
OPTIONAL(const GLubyte *, glGetString, (GLenum), NULL, 0, {{END, 0, 0}})
#endif

static GLuint invoke_0(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum))function)(a[0].u);
    return 0;
}

static GLuint invoke_1(Proc function, const Arg *a) {
    (void)a;
    ((void (ORTHODOX_APIENTRY *)(void))function)();
    return 0;
}

static GLuint invoke_2(Proc function, const Arg *a) {
    (void)a;
    return (GLuint)((GLenum (ORTHODOX_APIENTRY *)(void))function)();
}

static GLuint invoke_3(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLint *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_4(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLboolean *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_5(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLint, GLint, GLint, GLint))function)(a[0].i, a[1].i, a[2].i, a[3].i);
    return 0;
}

static GLuint invoke_6(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLbitfield))function)(a[0].u);
    return 0;
}

static GLuint invoke_7(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLint, GLint, GLint, GLint, GLenum, GLenum, GLubyte *))function)(a[0].i, a[1].i, a[2].i, a[3].i, a[4].u, a[5].u, a[6].p);
    return 0;
}

static GLuint invoke_8(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLint, GLint, GLint, GLint, GLint, GLenum, GLenum, const GLubyte *))function)(a[0].u, a[1].i, a[2].i, a[3].i, a[4].i, a[5].i, a[6].u, a[7].u, a[8].p);
    return 0;
}

static GLuint invoke_9(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLenum, GLint))function)(a[0].u, a[1].u, a[2].i);
    return 0;
}

static GLuint invoke_10(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(const GLfloat *))function)(a[0].p);
    return 0;
}

static GLuint invoke_11(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLfloat, GLfloat, GLfloat, GLfloat))function)(a[0].f, a[1].f, a[2].f, a[3].f);
    return 0;
}

static GLuint invoke_12(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLfloat, GLfloat, GLfloat))function)(a[0].f, a[1].f, a[2].f);
    return 0;
}

static GLuint invoke_13(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLfloat *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_14(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLenum, const GLfloat *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_15(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLenum, GLfloat *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_16(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(const GLdouble *))function)(a[0].p);
    return 0;
}

static GLuint invoke_17(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLdouble, GLdouble, GLdouble, GLdouble))function)(a[0].d, a[1].d, a[2].d, a[3].d);
    return 0;
}

static GLuint invoke_18(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLdouble, GLdouble, GLdouble))function)(a[0].d, a[1].d, a[2].d);
    return 0;
}

static GLuint invoke_19(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble))function)(a[0].d, a[1].d, a[2].d, a[3].d, a[4].d, a[5].d);
    return 0;
}

static GLuint invoke_20(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLdouble *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_21(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLdouble, GLdouble))function)(a[0].d, a[1].d);
    return 0;
}

static GLuint invoke_22(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, const GLdouble *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_23(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLint, GLenum, GLfloat *))function)(a[0].i, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_24(Proc function, const Arg *a) {
    return (GLuint)((GLint (ORTHODOX_APIENTRY *)(GLenum))function)(a[0].u);
}

static GLuint invoke_25(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLuint, GLenum))function)(a[0].u, a[1].u);
    return 0;
}

static GLuint invoke_26(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLuint))function)(a[0].u);
    return 0;
}

static GLuint invoke_27(Proc function, const Arg *a) {
    return (GLuint)((GLuint (ORTHODOX_APIENTRY *)(GLint))function)(a[0].i);
}

static GLuint invoke_28(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLuint, GLint))function)(a[0].u, a[1].i);
    return 0;
}

static GLuint invoke_29(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLint, GLenum, GLint, const GLfloat *))function)(a[0].i, a[1].u, a[2].i, a[3].p);
    return 0;
}

static GLuint invoke_30(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLint, GLint))function)(a[0].u, a[1].i, a[2].i);
    return 0;
}

static GLuint invoke_31(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLfloat, GLfloat, GLfloat, GLfloat))function)(a[0].u, a[1].f, a[2].f, a[3].f, a[4].f);
    return 0;
}

static GLuint invoke_32(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, const GLfloat *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_33(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLdouble, GLdouble, GLdouble, GLdouble))function)(a[0].u, a[1].d, a[2].d, a[3].d, a[4].d);
    return 0;
}

static GLuint invoke_34(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLfloat, GLfloat, GLfloat))function)(a[0].u, a[1].f, a[2].f, a[3].f);
    return 0;
}

static GLuint invoke_35(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLdouble, GLdouble, GLdouble))function)(a[0].u, a[1].d, a[2].d, a[3].d);
    return 0;
}

static GLuint invoke_36(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble))function)(a[0].u, a[1].d, a[2].d, a[3].d, a[4].d, a[5].d, a[6].d);
    return 0;
}

static GLuint invoke_37(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLuint, GLboolean *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_38(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLuint, GLint *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_39(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLuint, GLfloat *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_40(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLuint, GLdouble *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_41(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(const GLfixed *))function)(a[0].p);
    return 0;
}

static GLuint invoke_42(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLfixed, GLfixed, GLfixed, GLfixed))function)(a[0].i, a[1].i, a[2].i, a[3].i);
    return 0;
}

static GLuint invoke_43(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLfixed, GLfixed, GLfixed))function)(a[0].i, a[1].i, a[2].i);
    return 0;
}

static GLuint invoke_44(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed))function)(a[0].i, a[1].i, a[2].i, a[3].i, a[4].i, a[5].i);
    return 0;
}

static GLuint invoke_45(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLfixed *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_46(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, const GLfixed *))function)(a[0].u, a[1].p);
    return 0;
}

static GLuint invoke_47(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLenum, const GLfixed *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_48(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLenum, GLenum, GLfixed *))function)(a[0].u, a[1].u, a[2].p);
    return 0;
}

static GLuint invoke_49(Proc function, const Arg *a) {
    ((void (ORTHODOX_APIENTRY *)(GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat))function)(a[0].f, a[1].f, a[2].f, a[3].f, a[4].f, a[5].f);
    return 0;
}

static GLuint invoke_50(Proc function, const Arg *a) {
    return (GLuint)((GLbitfield (ORTHODOX_APIENTRY *)(GLfixed *, GLint *))function)(a[0].p, a[1].p);
}

#ifdef ORTHODOX_HAS_glMatrixMode
REQUIRED(void, glMatrixMode, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixMode, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadIdentity
REQUIRED(void, glLoadIdentity, (void), invoke_1, 0, {{END, 0, 0}})
#else
OPTIONAL(void, glLoadIdentity, (void), invoke_1, 0, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glPushMatrix
REQUIRED(void, glPushMatrix, (void), invoke_1, 0, {{END, 0, 0}})
#else
OPTIONAL(void, glPushMatrix, (void), invoke_1, 0, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glPopMatrix
REQUIRED(void, glPopMatrix, (void), invoke_1, 0, {{END, 0, 0}})
#else
OPTIONAL(void, glPopMatrix, (void), invoke_1, 0, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetError
REQUIRED(GLenum, glGetError, (void), invoke_2, RETURNS, {{END, 0, 0}})
#else
OPTIONAL(GLenum, glGetError, (void), invoke_2, RETURNS, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetIntegerv
REQUIRED(void, glGetIntegerv, (GLenum, GLint *), invoke_3, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetIntegerv, (GLenum, GLint *), invoke_3, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetBooleanv
REQUIRED(void, glGetBooleanv, (GLenum, GLboolean *), invoke_4, 0, {{VALUE, 4, 1}, {OUT, 1, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetBooleanv, (GLenum, GLboolean *), invoke_4, 0, {{VALUE, 4, 1}, {OUT, 1, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glEnable
REQUIRED(void, glEnable, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glEnable, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glDisable
REQUIRED(void, glDisable, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glDisable, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glViewport
REQUIRED(void, glViewport, (GLint, GLint, GLint, GLint), invoke_5, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glViewport, (GLint, GLint, GLint, GLint), invoke_5, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClear
REQUIRED(void, glClear, (GLbitfield), invoke_6, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glClear, (GLbitfield), invoke_6, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glReadPixels
REQUIRED(void, glReadPixels, (GLint, GLint, GLint, GLint, GLenum, GLenum, GLubyte *), invoke_7, READS_PIXELS, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 1024}, {END, 0, 0}})
#else
OPTIONAL(void, glReadPixels, (GLint, GLint, GLint, GLint, GLenum, GLenum, GLubyte *), invoke_7, READS_PIXELS, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 1024}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTexImage2D
REQUIRED(void, glTexImage2D, (GLenum, GLint, GLint, GLint, GLint, GLint, GLenum, GLenum, const GLubyte *), invoke_8, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 1, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glTexImage2D, (GLenum, GLint, GLint, GLint, GLint, GLint, GLenum, GLenum, const GLubyte *), invoke_8, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 1, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTexParameteri
REQUIRED(void, glTexParameteri, (GLenum, GLenum, GLint), invoke_9, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTexParameteri, (GLenum, GLenum, GLint), invoke_9, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFlush
REQUIRED(void, glFlush, (void), invoke_1, 0, {{END, 0, 0}})
#else
OPTIONAL(void, glFlush, (void), invoke_1, 0, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFinish
REQUIRED(void, glFinish, (void), invoke_1, 0, {{END, 0, 0}})
#else
OPTIONAL(void, glFinish, (void), invoke_1, 0, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadMatrixf
REQUIRED(void, glLoadMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultMatrixf
REQUIRED(void, glMultMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRotatef
REQUIRED(void, glRotatef, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glRotatef, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTranslatef
REQUIRED(void, glTranslatef, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTranslatef, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glScalef
REQUIRED(void, glScalef, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glScalef, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetFloatv
REQUIRED(void, glGetFloatv, (GLenum, GLfloat *), invoke_13, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetFloatv, (GLenum, GLfloat *), invoke_13, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glNormal3f
REQUIRED(void, glNormal3f, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glNormal3f, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLightfv
REQUIRED(void, glLightfv, (GLenum, GLenum, const GLfloat *), invoke_14, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glLightfv, (GLenum, GLenum, const GLfloat *), invoke_14, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetLightfv
REQUIRED(void, glGetLightfv, (GLenum, GLenum, GLfloat *), invoke_15, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetLightfv, (GLenum, GLenum, GLfloat *), invoke_15, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClearColor
REQUIRED(void, glClearColor, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glClearColor, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadMatrixd
REQUIRED(void, glLoadMatrixd, (const GLdouble *), invoke_16, DESKTOP_ONLY, {{IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadMatrixd, (const GLdouble *), invoke_16, DESKTOP_ONLY, {{IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultMatrixd
REQUIRED(void, glMultMatrixd, (const GLdouble *), invoke_16, DESKTOP_ONLY, {{IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultMatrixd, (const GLdouble *), invoke_16, DESKTOP_ONLY, {{IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRotated
REQUIRED(void, glRotated, (GLdouble, GLdouble, GLdouble, GLdouble), invoke_17, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glRotated, (GLdouble, GLdouble, GLdouble, GLdouble), invoke_17, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTranslated
REQUIRED(void, glTranslated, (GLdouble, GLdouble, GLdouble), invoke_18, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTranslated, (GLdouble, GLdouble, GLdouble), invoke_18, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glScaled
REQUIRED(void, glScaled, (GLdouble, GLdouble, GLdouble), invoke_18, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glScaled, (GLdouble, GLdouble, GLdouble), invoke_18, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFrustum
REQUIRED(void, glFrustum, (GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_19, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glFrustum, (GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_19, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glOrtho
REQUIRED(void, glOrtho, (GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_19, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glOrtho, (GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_19, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetDoublev
REQUIRED(void, glGetDoublev, (GLenum, GLdouble *), invoke_20, DESKTOP_ONLY, {{VALUE, 4, 1}, {OUT, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetDoublev, (GLenum, GLdouble *), invoke_20, DESKTOP_ONLY, {{VALUE, 4, 1}, {OUT, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glBegin
REQUIRED(void, glBegin, (GLenum), invoke_0, DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glBegin, (GLenum), invoke_0, DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glEnd
REQUIRED(void, glEnd, (void), invoke_1, DESKTOP_ONLY, {{END, 0, 0}})
#else
OPTIONAL(void, glEnd, (void), invoke_1, DESKTOP_ONLY, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glVertex3f
REQUIRED(void, glVertex3f, (GLfloat, GLfloat, GLfloat), invoke_12, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glVertex3f, (GLfloat, GLfloat, GLfloat), invoke_12, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glVertex4f
REQUIRED(void, glVertex4f, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glVertex4f, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTexCoord4f
REQUIRED(void, glTexCoord4f, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTexCoord4f, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRasterPos3f
REQUIRED(void, glRasterPos3f, (GLfloat, GLfloat, GLfloat), invoke_12, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glRasterPos3f, (GLfloat, GLfloat, GLfloat), invoke_12, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRasterPos4f
REQUIRED(void, glRasterPos4f, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glRasterPos4f, (GLfloat, GLfloat, GLfloat, GLfloat), invoke_11, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glDepthRange
REQUIRED(void, glDepthRange, (GLdouble, GLdouble), invoke_21, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glDepthRange, (GLdouble, GLdouble), invoke_21, DESKTOP_ONLY, {{VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClipPlane
REQUIRED(void, glClipPlane, (GLenum, const GLdouble *), invoke_22, DESKTOP_ONLY, {{VALUE, 4, 1}, {IN, 8, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glClipPlane, (GLenum, const GLdouble *), invoke_22, DESKTOP_ONLY, {{VALUE, 4, 1}, {IN, 8, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetClipPlane
REQUIRED(void, glGetClipPlane, (GLenum, GLdouble *), invoke_20, DESKTOP_ONLY, {{VALUE, 4, 1}, {OUT, 8, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetClipPlane, (GLenum, GLdouble *), invoke_20, DESKTOP_ONLY, {{VALUE, 4, 1}, {OUT, 8, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTexGeni
REQUIRED(void, glTexGeni, (GLenum, GLenum, GLint), invoke_9, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTexGeni, (GLenum, GLenum, GLint), invoke_9, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTexGenfv
REQUIRED(void, glTexGenfv, (GLenum, GLenum, const GLfloat *), invoke_14, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glTexGenfv, (GLenum, GLenum, const GLfloat *), invoke_14, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetTexGenfv
REQUIRED(void, glGetTexGenfv, (GLenum, GLenum, GLfloat *), invoke_15, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetTexGenfv, (GLenum, GLenum, GLfloat *), invoke_15, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFeedbackBuffer
REQUIRED(void, glFeedbackBuffer, (GLint, GLenum, GLfloat *), invoke_23, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {FILLED, 4, 256}, {END, 0, 0}})
#else
OPTIONAL(void, glFeedbackBuffer, (GLint, GLenum, GLfloat *), invoke_23, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {FILLED, 4, 256}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRenderMode
REQUIRED(GLint, glRenderMode, (GLenum), invoke_24, RETURNS | ENDS_FEEDBACK | DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(GLint, glRenderMode, (GLenum), invoke_24, RETURNS | ENDS_FEEDBACK | DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glNewList
REQUIRED(void, glNewList, (GLuint, GLenum), invoke_25, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glNewList, (GLuint, GLenum), invoke_25, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glEndList
REQUIRED(void, glEndList, (void), invoke_1, DESKTOP_ONLY, {{END, 0, 0}})
#else
OPTIONAL(void, glEndList, (void), invoke_1, DESKTOP_ONLY, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glCallList
REQUIRED(void, glCallList, (GLuint), invoke_26, DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glCallList, (GLuint), invoke_26, DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGenLists
REQUIRED(GLuint, glGenLists, (GLint), invoke_27, RETURNS | DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(GLuint, glGenLists, (GLint), invoke_27, RETURNS | DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glDeleteLists
REQUIRED(void, glDeleteLists, (GLuint, GLint), invoke_28, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glDeleteLists, (GLuint, GLint), invoke_28, DESKTOP_ONLY, {{VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glPushAttrib
REQUIRED(void, glPushAttrib, (GLbitfield), invoke_6, DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glPushAttrib, (GLbitfield), invoke_6, DESKTOP_ONLY, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glPopAttrib
REQUIRED(void, glPopAttrib, (void), invoke_1, DESKTOP_ONLY, {{END, 0, 0}})
#else
OPTIONAL(void, glPopAttrib, (void), invoke_1, DESKTOP_ONLY, {{END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glEnableClientState
REQUIRED(void, glEnableClientState, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glEnableClientState, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glVertexPointer
REQUIRED(void, glVertexPointer, (GLint, GLenum, GLint, const GLfloat *), invoke_29, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {KEPT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glVertexPointer, (GLint, GLenum, GLint, const GLfloat *), invoke_29, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {KEPT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glDrawArrays
REQUIRED(void, glDrawArrays, (GLenum, GLint, GLint), invoke_30, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glDrawArrays, (GLenum, GLint, GLint), invoke_30, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glActiveTexture
REQUIRED(void, glActiveTexture, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glActiveTexture, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClientActiveTexture
REQUIRED(void, glClientActiveTexture, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glClientActiveTexture, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultiTexCoord4f
REQUIRED(void, glMultiTexCoord4f, (GLenum, GLfloat, GLfloat, GLfloat, GLfloat), invoke_31, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMultiTexCoord4f, (GLenum, GLfloat, GLfloat, GLfloat, GLfloat), invoke_31, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glActiveTextureARB
REQUIRED(void, glActiveTextureARB, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glActiveTextureARB, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClientActiveTextureARB
REQUIRED(void, glClientActiveTextureARB, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glClientActiveTextureARB, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultiTexCoord4fARB
REQUIRED(void, glMultiTexCoord4fARB, (GLenum, GLfloat, GLfloat, GLfloat, GLfloat), invoke_31, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMultiTexCoord4fARB, (GLenum, GLfloat, GLfloat, GLfloat, GLfloat), invoke_31, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadTransposeMatrixf
REQUIRED(void, glLoadTransposeMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadTransposeMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadTransposeMatrixd
REQUIRED(void, glLoadTransposeMatrixd, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadTransposeMatrixd, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultTransposeMatrixf
REQUIRED(void, glMultTransposeMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultTransposeMatrixf, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultTransposeMatrixd
REQUIRED(void, glMultTransposeMatrixd, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultTransposeMatrixd, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadTransposeMatrixfARB
REQUIRED(void, glLoadTransposeMatrixfARB, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadTransposeMatrixfARB, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadTransposeMatrixdARB
REQUIRED(void, glLoadTransposeMatrixdARB, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadTransposeMatrixdARB, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultTransposeMatrixfARB
REQUIRED(void, glMultTransposeMatrixfARB, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultTransposeMatrixfARB, (const GLfloat *), invoke_10, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultTransposeMatrixdARB
REQUIRED(void, glMultTransposeMatrixdARB, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultTransposeMatrixdARB, (const GLdouble *), invoke_16, 0, {{IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glWindowPos3f
REQUIRED(void, glWindowPos3f, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glWindowPos3f, (GLfloat, GLfloat, GLfloat), invoke_12, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixLoadIdentityEXT
REQUIRED(void, glMatrixLoadIdentityEXT, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixLoadIdentityEXT, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixLoadfEXT
REQUIRED(void, glMatrixLoadfEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixLoadfEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixLoaddEXT
REQUIRED(void, glMatrixLoaddEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixLoaddEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixMultfEXT
REQUIRED(void, glMatrixMultfEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixMultfEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixMultdEXT
REQUIRED(void, glMatrixMultdEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixMultdEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixRotatefEXT
REQUIRED(void, glMatrixRotatefEXT, (GLenum, GLfloat, GLfloat, GLfloat, GLfloat), invoke_31, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixRotatefEXT, (GLenum, GLfloat, GLfloat, GLfloat, GLfloat), invoke_31, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixRotatedEXT
REQUIRED(void, glMatrixRotatedEXT, (GLenum, GLdouble, GLdouble, GLdouble, GLdouble), invoke_33, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixRotatedEXT, (GLenum, GLdouble, GLdouble, GLdouble, GLdouble), invoke_33, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixTranslatefEXT
REQUIRED(void, glMatrixTranslatefEXT, (GLenum, GLfloat, GLfloat, GLfloat), invoke_34, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixTranslatefEXT, (GLenum, GLfloat, GLfloat, GLfloat), invoke_34, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixTranslatedEXT
REQUIRED(void, glMatrixTranslatedEXT, (GLenum, GLdouble, GLdouble, GLdouble), invoke_35, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixTranslatedEXT, (GLenum, GLdouble, GLdouble, GLdouble), invoke_35, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixScalefEXT
REQUIRED(void, glMatrixScalefEXT, (GLenum, GLfloat, GLfloat, GLfloat), invoke_34, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixScalefEXT, (GLenum, GLfloat, GLfloat, GLfloat), invoke_34, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixScaledEXT
REQUIRED(void, glMatrixScaledEXT, (GLenum, GLdouble, GLdouble, GLdouble), invoke_35, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixScaledEXT, (GLenum, GLdouble, GLdouble, GLdouble), invoke_35, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixFrustumEXT
REQUIRED(void, glMatrixFrustumEXT, (GLenum, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_36, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixFrustumEXT, (GLenum, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_36, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixOrthoEXT
REQUIRED(void, glMatrixOrthoEXT, (GLenum, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_36, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixOrthoEXT, (GLenum, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble, GLdouble), invoke_36, 0, {{VALUE, 4, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {VALUE, 8, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixPushEXT
REQUIRED(void, glMatrixPushEXT, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixPushEXT, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixPopEXT
REQUIRED(void, glMatrixPopEXT, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixPopEXT, (GLenum), invoke_0, 0, {{VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetBooleanIndexedvEXT
REQUIRED(void, glGetBooleanIndexedvEXT, (GLenum, GLuint, GLboolean *), invoke_37, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 1, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetBooleanIndexedvEXT, (GLenum, GLuint, GLboolean *), invoke_37, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 1, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetIntegerIndexedvEXT
REQUIRED(void, glGetIntegerIndexedvEXT, (GLenum, GLuint, GLint *), invoke_38, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetIntegerIndexedvEXT, (GLenum, GLuint, GLint *), invoke_38, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetFloatIndexedvEXT
REQUIRED(void, glGetFloatIndexedvEXT, (GLenum, GLuint, GLfloat *), invoke_39, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetFloatIndexedvEXT, (GLenum, GLuint, GLfloat *), invoke_39, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetDoubleIndexedvEXT
REQUIRED(void, glGetDoubleIndexedvEXT, (GLenum, GLuint, GLdouble *), invoke_40, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetDoubleIndexedvEXT, (GLenum, GLuint, GLdouble *), invoke_40, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixLoadTransposefEXT
REQUIRED(void, glMatrixLoadTransposefEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixLoadTransposefEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixLoadTransposedEXT
REQUIRED(void, glMatrixLoadTransposedEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixLoadTransposedEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixMultTransposefEXT
REQUIRED(void, glMatrixMultTransposefEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixMultTransposefEXT, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMatrixMultTransposedEXT
REQUIRED(void, glMatrixMultTransposedEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMatrixMultTransposedEXT, (GLenum, const GLdouble *), invoke_22, 0, {{VALUE, 4, 1}, {IN, 8, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadMatrixx
REQUIRED(void, glLoadMatrixx, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadMatrixx, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultMatrixx
REQUIRED(void, glMultMatrixx, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultMatrixx, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRotatex
REQUIRED(void, glRotatex, (GLfixed, GLfixed, GLfixed, GLfixed), invoke_42, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glRotatex, (GLfixed, GLfixed, GLfixed, GLfixed), invoke_42, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTranslatex
REQUIRED(void, glTranslatex, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTranslatex, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glScalex
REQUIRED(void, glScalex, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glScalex, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFrustumx
REQUIRED(void, glFrustumx, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glFrustumx, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glOrthox
REQUIRED(void, glOrthox, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glOrthox, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetFixedv
REQUIRED(void, glGetFixedv, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetFixedv, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClipPlanex
REQUIRED(void, glClipPlanex, (GLenum, const GLfixed *), invoke_46, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glClipPlanex, (GLenum, const GLfixed *), invoke_46, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetClipPlanex
REQUIRED(void, glGetClipPlanex, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetClipPlanex, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLightxv
REQUIRED(void, glLightxv, (GLenum, GLenum, const GLfixed *), invoke_47, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glLightxv, (GLenum, GLenum, const GLfixed *), invoke_47, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetLightxv
REQUIRED(void, glGetLightxv, (GLenum, GLenum, GLfixed *), invoke_48, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetLightxv, (GLenum, GLenum, GLfixed *), invoke_48, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFrustumf
REQUIRED(void, glFrustumf, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glFrustumf, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glOrthof
REQUIRED(void, glOrthof, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glOrthof, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClipPlanef
REQUIRED(void, glClipPlanef, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glClipPlanef, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetClipPlanef
REQUIRED(void, glGetClipPlanef, (GLenum, GLfloat *), invoke_13, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetClipPlanef, (GLenum, GLfloat *), invoke_13, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadMatrixxOES
REQUIRED(void, glLoadMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultMatrixxOES
REQUIRED(void, glMultMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glRotatexOES
REQUIRED(void, glRotatexOES, (GLfixed, GLfixed, GLfixed, GLfixed), invoke_42, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glRotatexOES, (GLfixed, GLfixed, GLfixed, GLfixed), invoke_42, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glTranslatexOES
REQUIRED(void, glTranslatexOES, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glTranslatexOES, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glScalexOES
REQUIRED(void, glScalexOES, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glScalexOES, (GLfixed, GLfixed, GLfixed), invoke_43, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFrustumxOES
REQUIRED(void, glFrustumxOES, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glFrustumxOES, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glOrthoxOES
REQUIRED(void, glOrthoxOES, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glOrthoxOES, (GLfixed, GLfixed, GLfixed, GLfixed, GLfixed, GLfixed), invoke_44, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetFixedvOES
REQUIRED(void, glGetFixedvOES, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glGetFixedvOES, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClipPlanexOES
REQUIRED(void, glClipPlanexOES, (GLenum, const GLfixed *), invoke_46, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glClipPlanexOES, (GLenum, const GLfixed *), invoke_46, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetClipPlanexOES
REQUIRED(void, glGetClipPlanexOES, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetClipPlanexOES, (GLenum, GLfixed *), invoke_45, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glLoadTransposeMatrixxOES
REQUIRED(void, glLoadTransposeMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glLoadTransposeMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glMultTransposeMatrixxOES
REQUIRED(void, glMultTransposeMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(void, glMultTransposeMatrixxOES, (const GLfixed *), invoke_41, 0, {{IN, 4, 16}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glFrustumfOES
REQUIRED(void, glFrustumfOES, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glFrustumfOES, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glOrthofOES
REQUIRED(void, glOrthofOES, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#else
OPTIONAL(void, glOrthofOES, (GLfloat, GLfloat, GLfloat, GLfloat, GLfloat, GLfloat), invoke_49, 0, {{VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {VALUE, 4, 1}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glClipPlanefOES
REQUIRED(void, glClipPlanefOES, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glClipPlanefOES, (GLenum, const GLfloat *), invoke_32, 0, {{VALUE, 4, 1}, {IN, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glGetClipPlanefOES
REQUIRED(void, glGetClipPlanefOES, (GLenum, GLfloat *), invoke_13, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#else
OPTIONAL(void, glGetClipPlanefOES, (GLenum, GLfloat *), invoke_13, 0, {{VALUE, 4, 1}, {OUT, 4, 4}, {END, 0, 0}})
#endif
#ifdef ORTHODOX_HAS_glQueryMatrixxOES
REQUIRED(GLbitfield, glQueryMatrixxOES, (GLfixed *, GLint *), invoke_50, RETURNS, {{OUT, 4, 16}, {OUT, 4, 16}, {END, 0, 0}})
#else
OPTIONAL(GLbitfield, glQueryMatrixxOES, (GLfixed *, GLint *), invoke_50, RETURNS, {{OUT, 4, 16}, {OUT, 4, 16}, {END, 0, 0}})
#endif

static Entry *const entries[] = {
    &entry_glMatrixMode,
    &entry_glLoadIdentity,
    &entry_glPushMatrix,
    &entry_glPopMatrix,
    &entry_glGetError,
    &entry_glGetIntegerv,
    &entry_glGetBooleanv,
    &entry_glEnable,
    &entry_glDisable,
    &entry_glViewport,
    &entry_glClear,
    &entry_glReadPixels,
    &entry_glTexImage2D,
    &entry_glTexParameteri,
    &entry_glFlush,
    &entry_glFinish,
    &entry_glLoadMatrixf,
    &entry_glMultMatrixf,
    &entry_glRotatef,
    &entry_glTranslatef,
    &entry_glScalef,
    &entry_glGetFloatv,
    &entry_glNormal3f,
    &entry_glLightfv,
    &entry_glGetLightfv,
    &entry_glClearColor,
    &entry_glLoadMatrixd,
    &entry_glMultMatrixd,
    &entry_glRotated,
    &entry_glTranslated,
    &entry_glScaled,
    &entry_glFrustum,
    &entry_glOrtho,
    &entry_glGetDoublev,
    &entry_glBegin,
    &entry_glEnd,
    &entry_glVertex3f,
    &entry_glVertex4f,
    &entry_glTexCoord4f,
    &entry_glRasterPos3f,
    &entry_glRasterPos4f,
    &entry_glDepthRange,
    &entry_glClipPlane,
    &entry_glGetClipPlane,
    &entry_glTexGeni,
    &entry_glTexGenfv,
    &entry_glGetTexGenfv,
    &entry_glFeedbackBuffer,
    &entry_glRenderMode,
    &entry_glNewList,
    &entry_glEndList,
    &entry_glCallList,
    &entry_glGenLists,
    &entry_glDeleteLists,
    &entry_glPushAttrib,
    &entry_glPopAttrib,
    &entry_glEnableClientState,
    &entry_glVertexPointer,
    &entry_glDrawArrays,
    &entry_glActiveTexture,
    &entry_glClientActiveTexture,
    &entry_glMultiTexCoord4f,
    &entry_glActiveTextureARB,
    &entry_glClientActiveTextureARB,
    &entry_glMultiTexCoord4fARB,
    &entry_glLoadTransposeMatrixf,
    &entry_glLoadTransposeMatrixd,
    &entry_glMultTransposeMatrixf,
    &entry_glMultTransposeMatrixd,
    &entry_glLoadTransposeMatrixfARB,
    &entry_glLoadTransposeMatrixdARB,
    &entry_glMultTransposeMatrixfARB,
    &entry_glMultTransposeMatrixdARB,
    &entry_glWindowPos3f,
    &entry_glMatrixLoadIdentityEXT,
    &entry_glMatrixLoadfEXT,
    &entry_glMatrixLoaddEXT,
    &entry_glMatrixMultfEXT,
    &entry_glMatrixMultdEXT,
    &entry_glMatrixRotatefEXT,
    &entry_glMatrixRotatedEXT,
    &entry_glMatrixTranslatefEXT,
    &entry_glMatrixTranslatedEXT,
    &entry_glMatrixScalefEXT,
    &entry_glMatrixScaledEXT,
    &entry_glMatrixFrustumEXT,
    &entry_glMatrixOrthoEXT,
    &entry_glMatrixPushEXT,
    &entry_glMatrixPopEXT,
    &entry_glGetBooleanIndexedvEXT,
    &entry_glGetIntegerIndexedvEXT,
    &entry_glGetFloatIndexedvEXT,
    &entry_glGetDoubleIndexedvEXT,
    &entry_glMatrixLoadTransposefEXT,
    &entry_glMatrixLoadTransposedEXT,
    &entry_glMatrixMultTransposefEXT,
    &entry_glMatrixMultTransposedEXT,
    &entry_glLoadMatrixx,
    &entry_glMultMatrixx,
    &entry_glRotatex,
    &entry_glTranslatex,
    &entry_glScalex,
    &entry_glFrustumx,
    &entry_glOrthox,
    &entry_glGetFixedv,
    &entry_glClipPlanex,
    &entry_glGetClipPlanex,
    &entry_glLightxv,
    &entry_glGetLightxv,
    &entry_glFrustumf,
    &entry_glOrthof,
    &entry_glClipPlanef,
    &entry_glGetClipPlanef,
    &entry_glLoadMatrixxOES,
    &entry_glMultMatrixxOES,
    &entry_glRotatexOES,
    &entry_glTranslatexOES,
    &entry_glScalexOES,
    &entry_glFrustumxOES,
    &entry_glOrthoxOES,
    &entry_glGetFixedvOES,
    &entry_glClipPlanexOES,
    &entry_glGetClipPlanexOES,
    &entry_glLoadTransposeMatrixxOES,
    &entry_glMultTransposeMatrixxOES,
    &entry_glFrustumfOES,
    &entry_glOrthofOES,
    &entry_glClipPlanefOES,
    &entry_glGetClipPlanefOES,
    &entry_glQueryMatrixxOES,
};

static Entry *entry_named(const char *name) {
    for (size_t i = 0; i < COUNT(entries); i++)
        if (!strcmp(entries[i]->name, name)) return entries[i];
    return NULL;
}

static void find(Entry *entry) {
    Proc found = NULL;
#ifdef ORTHODOX_GET_PROC_ADDRESS
    found = orthodox_get_proc_address(entry->name);
#endif
    entry->found = found ? found : entry->linked;
}

/* ---- Replies ---- */

static FILE *requests, *replies;
static uint64_t reply_sum;
/* A reply is written in one piece, so that nothing a driver prints can land inside it. */
static char line[32768];
static size_t line_length;

static uint64_t checksum(uint64_t sum, const char *bytes, size_t count) {
    while (count--) sum = (sum ^ (unsigned char)*bytes++) * CHECKSUM_FACTOR;
    return sum;
}

static void write_line(void) {
    if (fwrite(line, 1, line_length, replies) != line_length || fflush(replies)) {
        perror("agent: cannot write a reply");
        exit(2);
    }
    line_length = 0;
}

static void put(char c) {
    if (line_length == sizeof line) write_line();
    line[line_length++] = c;
    reply_sum = checksum(reply_sum, &c, 1);
}

static void begin_reply(const char *keyword) {
    line_length = strlen(strcpy(line, MARK));
    while (*keyword) put(*keyword++);
}

static void end_reply(void) {
    put('\n');
    write_line();
}

static void put_hex(uint64_t value) {
    if (value > 15) put_hex(value >> 4);
    put("0123456789abcdef"[value & 15]);
}

static void put_number(uint64_t value) {
    put(' ');
    put_hex(value);
}

static void put_text(const char *text) {
    if (*text) put(' ');
    for (; *text; text++) {
        unsigned char c = (unsigned char)*text;
        if (c == ' ') {
            put('+');
        } else if (c > ' ' && c <= '~' && !strchr("%+@", c)) {
            put(*text);
        } else {
            put('%');
            put_hex(c >> 4);
            put_hex(c & 15);
        }
    }
}

static void reply_number(const char *keyword, uint64_t value) {
    begin_reply(keyword);
    put_number(value);
    end_reply();
}

static void fail(const char *why) {
    begin_reply("fail");
    put_text(why);
    end_reply();
    if (replies != stdout) fprintf(stderr, "agent: %s\n", why);
    exit(2);
}

static void *resized(void *block, size_t size) {
    block = realloc(block, size);
    if (!block) fail("out of memory");
    return block;
}

static char *copy_of(const char *bytes, size_t count) {
    char *copy = memcpy(resized(NULL, count + 1), bytes, count);
    copy[count] = '\0';
    return copy;
}

/* ---- Calls ---- */

typedef struct {
    const Entry *entry;
    uint64_t values[MOST_VALUES];
} Call;

/* The cushion keeps a wild write away from the agent's own data. */
enum { LEAD = 32, CUSHION = 4096, ALIGNMENT = 32 };

/* Memory that GL writes to: guards, then from `start` to `end` the watched cells. */
typedef struct {
    unsigned char *bytes;
    size_t start, end, size;
} Output;

typedef struct Kept {
    struct Kept *next;
    double cells[MOST_VALUES];
} Kept;

static Output output, feedback;
static unsigned char *input;
static Kept *kept;
static unsigned calls_made, arrays_passed;

static size_t watched_cells(size_t length) { return 2 * length + 16; }

/* Lays guards for an array that starts `shift` cells off the best alignment. */
static void arm(Output *out, size_t size, size_t length, size_t shift) {
    out->size = size;
    out->start = LEAD + shift * size;
    out->end = out->start + watched_cells(length) * size;
    memset(out->bytes, GUARD_BYTE, out->end);
}

static uint64_t load(const unsigned char *at, size_t size, int is_pixel) {
    uint32_t word;
    uint64_t wide;
    if (is_pixel) return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
    if (size == 1) return *at;
    if (size == 4) return memcpy(&word, at, 4), word;
    return memcpy(&wide, at, 8), wide;
}

static void *store(void *to, const Param *param, const uint64_t *values) {
    for (unsigned i = 0; i < param->length; i++) {
        unsigned char *at = (unsigned char *)to + i * param->size;
        uint32_t word = (uint32_t)values[i];
        if (param->size == 1) *at = (unsigned char)word;
        else if (param->size == 4) memcpy(at, &word, 4);
        else memcpy(at, &values[i], 8);
    }
    return to;
}

static void put_output(const Output *out, int is_pixel) {
    const unsigned char *at = out->bytes + out->start, *end = out->bytes + out->end;
    int underrun = 0;
    for (int i = 1; i <= LEAD; i++) underrun |= at[-i] != GUARD_BYTE;
    put_number((uint64_t)underrun);
    while (end > at && end[-1] == GUARD_BYTE) end--;
    while (at < end) {
        uint64_t bits = load(at, out->size, is_pixel), count = 1;
        while ((at += out->size) < end && load(at, out->size, is_pixel) == bits) count++;
        put_number(bits);
        if (count > 1) put('*'), put_hex(count);
    }
}

/* Makes the call. If it answers, says so and appends its observation to the open reply. */
static int make(const Call *call) {
    const Entry *entry = call->entry;
    const uint64_t *values = call->values;
    Arg args[MOST_PARAMS] = {{0}}, *arg = args;
    size_t outputs = 0;
    if (!entry->found) fail("the tapes call a function that the implementation lacks");
    calls_made++;
    for (const Param *param = entry->params; param->role != END; param++, arg++) {
        if (param->role == VALUE) {
            store(arg, param, values);
        } else if (param->role == IN) {
            arg->p = store(input + ++arrays_passed % 4 * (param->size == 8 ? 8 : 4), param, values);
        } else if (param->role == KEPT) {
            Kept *array = memset(resized(NULL, sizeof *array), GUARD_BYTE, sizeof *array);
            array->next = kept;
            kept = array;
            arg->p = store(array->cells, param, values);
        } else if (param->role == OUT) {
            if (!outputs) arm(&output, param->size, param->length, calls_made % 4);
            arg->p = output.bytes + output.start + outputs++ * SECOND_ARRAY * param->size;
        } else {
            arg->p = feedback.bytes + feedback.start;
        }
        if (param->role < OUT) values += param->length;
    }
    GLuint result = entry->invoke(entry->found, args);
    /* An implementation that kept the pointer, as in a display list, now reads guards. */
    memset(input, GUARD_BYTE, INPUT_BYTES);

    if (!outputs && !(entry->traits & RETURNS)) return 0;
    put_number(result);
    if (outputs) {
        put_output(&output, entry->traits & READS_PIXELS);
    } else if (entry->traits & ENDS_FEEDBACK && result) {
        put_output(&feedback, 0);
        arm(&feedback, sizeof(GLfloat), FEEDBACK_CAPACITY, 0);
    } else {
        put_number(0);
    }
    return 1;
}

static void drain(void) {
    const Entry *get_error = &entry_glGetError;
    GLuint code;
    if (!get_error->found) fail("the tape needs glGetError, which the implementation lacks");
    begin_reply("d");
    for (int i = 0; i < DRAIN_LIMIT && (code = get_error->invoke(get_error->found, NULL)); i++)
        put_number(code);
    end_reply();
}

/* Each call of the probe, with the reply that it last gave in this tape. */
static struct ProbeCall {
    Call call;
    char *last;
} *probe;
static size_t probe_length;
static uint64_t probe_sum = CHECKSUM_START;

static void run_probe(void) {
    for (size_t i = 0; i < probe_length; i++) {
        uint64_t sum_before = reply_sum;
        begin_reply("c");
        put_number(i);
        const char *seen = line + line_length, *last = probe[i].last ? probe[i].last : " 0 0";
        int answers = make(&probe[i].call);
        size_t count = (size_t)(line + line_length - seen);
        if (answers && (count != strlen(last) || memcmp(seen, last, count))) {
            free(probe[i].last);
            probe[i].last = copy_of(seen, count);
            end_reply();
        } else {
            reply_sum = sum_before;
        }
    }
    begin_reply("p");
    end_reply();
}

/* ---- Contexts ---- */

static void create_context(void) {
    if (!orthodox_create_context()) fail("orthodox_create_context returned 0");
    find(&entry_glGetString);
    for (size_t i = 0; i < COUNT(entries); i++) find(entries[i]);
    calls_made = arrays_passed = 0;
    arm(&feedback, sizeof(GLfloat), FEEDBACK_CAPACITY, 0);
    reply_sum = CHECKSUM_START;
}

static void destroy_context(void) {
    orthodox_destroy_context();
    while (kept) {
        Kept *next = kept->next;
        free(kept);
        kept = next;
    }
    for (size_t i = 0; i < probe_length; i++) {
        free(probe[i].last);
        probe[i].last = NULL;
    }
    reply_number("end", reply_sum);
}

/* ---- What the implementation claims ---- */

static struct {
    int es, lite;
    unsigned major, minor;
    char *extensions;
} claims;

/* Without a version, the floor is 1.1 of the API that the entry points suggest. */
static void note_version(const char *text) {
    text += strspn(text, " \t\r\n");
    claims.es = !strncmp(text, "OpenGL ES", 9);
    claims.lite = !strncmp(text, "OpenGL ES-CL", 12);
    if (claims.es) text += claims.lite || !strncmp(text + 9, "-CM", 3) ? 12 : 9;
    if (sscanf(text, "%u.%u", &claims.major, &claims.minor) == 2 && claims.major) return;
    claims.major = claims.minor = 1;
    claims.lite = 0;
    claims.es = entry_glFrustumf.found || entry_glOrthof.found || entry_glTranslatex.found;
    for (size_t i = 0; i < COUNT(entries); i++)
        if (entries[i]->found && entries[i]->traits & DESKTOP_ONLY) claims.es = 0;
}

/* Reports one of GL's strings, and gives it, or "" if there is none. */
static const char *describe_string(GLenum name) {
    typedef const GLubyte *(ORTHODOX_APIENTRY *GetString)(GLenum);
    GetString get_string = (GetString)entry_glGetString.found;
    const char *text = get_string ? (const char *)get_string(name) : NULL;
    if (!text) return "";
    begin_reply("string");
    put_number(name);
    put_text(text);
    end_reply();
    return text;
}

static void describe(void) {
    create_context();
    begin_reply("describe");
    end_reply();
    describe_string(GL_VENDOR);
    describe_string(GL_RENDERER);
    note_version(describe_string(GL_VERSION));
    const char *extensions = describe_string(GL_EXTENSIONS);
    free(claims.extensions);
    claims.extensions = copy_of(extensions, strlen(extensions));
    for (size_t i = 0; i < COUNT(entries); i++) {
        if (!entries[i]->found) continue;
        begin_reply("has");
        put_text(entries[i]->name);
        end_reply();
    }
    destroy_context();
}

static int term_holds(const char *term) {
    const Entry *entry = entry_named(term);
    unsigned major, minor;
    if (entry) return entry->found != NULL;
    if (!strcmp(term, "lite")) return claims.lite;
    if (sscanf(term, claims.es ? "es%u.%u" : "gl%u.%u", &major, &minor) == 2)
        return claims.major > major || (claims.major == major && claims.minor >= minor);
    for (const char *at = claims.extensions; at && *at; at += strspn(at, " \t\r\n")) {
        size_t length = strcspn(at, " \t\r\n");
        if (length == strlen(term) && !memcmp(at, term, length)) return 1;
        at += length;
    }
    return 0;
}

/* A condition is in postfix form. Its stack of truth values is the bits of one word. */
static int condition_holds(char *words) {
    unsigned long stack = 0;
    while (*words) {
        const char *word = words;
        words += strcspn(words, " ");
        if (*words) *words++ = '\0';
        if (!strcmp(word, "not")) stack ^= 1;
        else if (!strcmp(word, "or")) stack = stack >> 1 | (stack & 1);
        else if (!strcmp(word, "and")) stack = stack >> 1 & (stack | ~1UL);
        else stack = stack << 1 | (unsigned long)term_holds(word);
    }
    return stack & 1;
}

/* ---- Requests ---- */

static char request[2048];

static int read_request(void) {
    if (!fgets(request, sizeof request, requests)) return 0;
    request[strcspn(request, "\r\n")] = '\0';
    return 1;
}

/* Reads the next line of a probe or a tape into `sum`, or gives 0 at its end. */
static int read_in_block(uint64_t *sum) {
    if (!read_request()) fail("the tapes are cut short");
    if (!strcmp(request, "end")) return 0;
    *sum = checksum(checksum(*sum, request, strlen(request)), "\n", 1);
    return 1;
}

static void parse_call(Call *call) {
    char *at = request + strcspn(request, " ");
    uint64_t *value = call->values;
    if (*at) *at++ = '\0';
    call->entry = entry_named(request);
    if (!call->entry) fail("the tapes call a function that the agent does not know");
    for (const Param *param = call->entry->params; param->role != END; param++) {
        for (unsigned i = 0; param->role < OUT && i < param->length; i++) {
            const char *before = at;
            *value++ = strtoull(before, &at, 16);
            if (at == before) fail("a call in the tapes has too few values");
        }
    }
    if (*at) fail("a call in the tapes has too many values");
}

static void read_probe(void) {
    probe_length = 0;
    probe_sum = CHECKSUM_START;
    while (read_in_block(&probe_sum)) {
        probe = resized(probe, (probe_length + 1) * sizeof *probe);
        probe[probe_length].last = NULL;
        parse_call(&probe[probe_length++].call);
    }
}

static void replay(uint64_t id) {
    uint64_t sum = checksum(probe_sum, "\n", 1), op = 0;
    create_context();
    reply_number("tape", id);
    while (read_in_block(&sum)) {
        reply_number("at", op++);
        if (!strcmp(request, "d")) {
            drain();
        } else if (!strcmp(request, "p")) {
            run_probe();
        } else {
            Call call;
            uint64_t sum_before = reply_sum;
            parse_call(&call);
            begin_reply("r");
            if (make(&call)) end_reply();
            else reply_sum = sum_before;
        }
    }
    reply_number("at", op);
    if (sum != id) fail("the tape was changed on its way to the agent");
    destroy_context();
}

/* Serves all requests. Unless `resume_after` is 0, skips the tapes up to the one with that id. */
static void serve(uint64_t resume_after) {
    int wanted = 1;
    while (read_request()) {
        if (!strncmp(request, "orthodox ", 9)) {
            if (strtoull(request + 9, NULL, 16) != VERSION)
                fail("the agent speaks another version; write it again with `orthodox agent`");
        } else if (!strcmp(request, "describe")) {
            describe();
        } else if (!strcmp(request, "probe")) {
            read_probe();
        } else if (!strncmp(request, "if ", 3)) {
            wanted = condition_holds(request + 3);
        } else if (!strncmp(request, "tape ", 5)) {
            uint64_t id = strtoull(request + 5, NULL, 16), unused = 0;
            if (wanted && !resume_after) replay(id);
            else while (read_in_block(&unused)) continue;
            if (id == resume_after) resume_after = 0;
            wanted = 1;
        } else {
            fail("the tapes hold a line that is no request");
        }
    }
    if (resume_after) fail("cannot resume: the transcript is of other tapes");
}

static FILE *open_file(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (!file) {
        perror(path);
        exit(2);
    }
    return file;
}

/* The id of the last tape that a transcript has begun, or 0. */
static uint64_t last_tape_in(const char *path) {
    FILE *file = fopen(path, "rb");
    uint64_t id = 0;
    while (file && fgets(line, sizeof line, file)) {
        const char *at = strstr(line, MARK "tape ");
        if (at && strchr(at, '\n')) id = strtoull(at + strlen(MARK "tape "), NULL, 16);
    }
    if (file) fclose(file);
    return id;
}

static unsigned char *aligned_block(size_t size) {
    unsigned char *block = resized(NULL, size + ALIGNMENT);
    return block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
}

int main(int argc, char **argv) {
    int resume = argc == 4 && !strcmp(argv[3], "--resume");
    if (argc > 1 && argc != 3 && !resume) {
        fputs("usage: agent [TAPES TRANSCRIPT [--resume]]\n", stderr);
        return 2;
    }
    uint64_t resume_after = resume ? last_tape_in(argv[2]) : 0;
    requests = argc > 1 ? open_file(argv[1], "rb") : stdin;
    replies = argc > 1 ? open_file(argv[2], resume ? "ab" : "wb") : stdout;
    /* The last run may have ended in the middle of a line. */
    if (resume) fputc('\n', replies);
    reply_number("agent", VERSION);

    input = memset(aligned_block(INPUT_BYTES), GUARD_BYTE, INPUT_BYTES);
    output.bytes = aligned_block(2 * LEAD + 4 * watched_cells(FRAME_PIXELS) + CUSHION);
    feedback.bytes = aligned_block(LEAD + 4 * watched_cells(FEEDBACK_CAPACITY) + CUSHION);
    serve(resume_after);
    return 0;
}
