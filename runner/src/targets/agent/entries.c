/* The Orthodox agent: replays tapes on a GL implementation and reports what it observed.
 * Written by `orthodox agent`. Licence: MIT OR Apache-2.0.
 *
 * Link this C99 file to the implementation and to two functions of your own:
 *
 *     int orthodox_create_context(void);    makes a fresh context current; non-zero on success
 *     void orthodox_destroy_context(void);
 *
 * If glGetFloatv cannot report the matrices, you may add a third, which does that in its place:
 *
 *     void orthodox_get_matrix(GLenum name, GLfloat *m);    name: GL_MODELVIEW_MATRIX and so on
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
 *     -DORTHODOX_MAKE_CURRENT        gets a second context from your orthodox_make_current
 *     -DORTHODOX_NO_WEAK             uses no weak symbols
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

#ifdef ORTHODOX_MAKE_CURRENT
/* Makes the first context (0) current, or a second (1) that shares its objects and is fresh on
 * first use; non-zero on success. orthodox_destroy_context then destroys both. */
int orthodox_make_current(int index);
#else
static int orthodox_make_current(int index) { return index == 0; }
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

/*@CONSTANTS@*/

typedef union {
    GLuint u;
    GLint i;
    GLfloat f;
    GLdouble d;
    void *p;
} Arg;

/* An array is read (IN, KEPT) or written (OUT, FILLED), during the call or in later calls.
 * A KEPT array or a shader's SOURCE takes the rest of a call's values. NONE is a null pointer. */
typedef struct {
    enum { END, VALUE, IN, KEPT, SOURCE, NONE, OUT, FILLED } role;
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

/*@ENTRIES@*/

static Entry *entry_named(const char *name) {
    for (size_t i = 0; i < COUNT(entries); i++)
        if (!strcmp(entries[i]->name, name)) return entries[i];
    return NULL;
}

static void find(Entry *entry) {
    Proc found = NULL;
#ifdef ORTHODOX_GET_PROC_ADDRESS
    /* A loader may hand out an address for any name, so it is not asked for the glue's hook. */
    if (!strncmp(entry->name, "gl", 2)) found = orthodox_get_proc_address(entry->name);
#endif
    entry->found = found ? found : entry->linked;
}
