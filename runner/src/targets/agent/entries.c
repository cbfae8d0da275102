#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef void (*Proc)(void);

/* Replays the file `tapes` into the file `transcript`; null stands for stdin or stdout. With
 * `resume` it goes on after the last tape in the transcript. Gives 0, or exits with status 2. */
int orthodox_serve(const char *tapes, const char *transcript, int resume);

int orthodox_create_context(void);
void orthodox_destroy_context(void);
#ifdef ORTHODOX_GET_PROC_ADDRESS
Proc orthodox_get_proc_address(const char *name);
#endif

#ifdef ORTHODOX_MAKE_CURRENT
/* Makes the first context (0) current, one that shares its objects (1), or one that shares nothing
 * (2). Each is fresh on first use. Gives 0 for one that it cannot make. orthodox_destroy_context
 * then destroys all. */
int orthodox_make_current(int index);
#else
static int orthodox_make_current(int index) { return index == 0; }
#endif

#ifdef ORTHODOX_THREADS
#include <pthread.h>
/* Leaves the calling thread with no current context; non-zero on success. */
int orthodox_release_context(void);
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
#ifndef ORTHODOX_DOUBLE
#define ORTHODOX_DOUBLE double
#endif
typedef ORTHODOX_DOUBLE GLdouble;
typedef char gl_types_have_their_sizes[sizeof(GLint) == 4 && sizeof(GLfloat) == 4 ? 1 : -1];

/*@CONSTANTS@*/

typedef union {
    GLuint u;
    GLint i;
    GLfloat f;
    GLdouble d;
    ptrdiff_t w;
    void *p;
} Arg;

/* An array is read (IN, KEPT) or written (OUT, FILLED), during the call or in later calls.
 * A KEPT array, a shader's SOURCE and a CHOSEN array, whose type an enum gives, take the values
 * that the other parameters leave. NONE is a null pointer, and a WIDE value is a GLsizeiptr. */
typedef struct {
    enum { END, VALUE, WIDE, IN, KEPT, CHOSEN, SOURCE, NONE, OUT, FILLED } role;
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
    /* A loader may hand out an address for any name, so it is not asked for a hook or for GLU. */
    if (!strncmp(entry->name, "gl", 2) && entry->name[2] != 'u')
        found = orthodox_get_proc_address(entry->name);
#endif
    entry->found = found ? found : entry->linked;
}
