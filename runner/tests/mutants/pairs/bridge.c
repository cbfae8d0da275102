/* Hands each GL call to the test, over standard error, and reads the answer from standard input. */
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef unsigned int GLenum, GLbitfield, GLuint;
typedef int GLint, GLfixed;
typedef unsigned char GLboolean, GLubyte;
typedef float GLfloat;
typedef double GLdouble;

/* A call's two output arrays, and the feedback buffer. */
static void *outputs[3];

static void put(const void *bytes, size_t size) {
    if (write(2, bytes, size) != (ssize_t)size) abort();
}

static void get(void *bytes, size_t size) {
    for (ssize_t done; size > 0; bytes = (char *)bytes + done, size -= (size_t)done)
        if ((done = read(0, bytes, size)) <= 0) abort();
}

static void start(uint32_t entry) {
    signal(SIGPIPE, SIG_IGN);
    put(&entry, 4);
}

static uint32_t finish(void) {
    uint32_t word;
    for (int at = 0; at < 3; at++) {
        get(&word, 4);
        get(outputs[at], word);
    }
    get(&word, 4);
    return word;
}

const GLubyte *glGetString(GLenum name) {
    static GLubyte text[4096];
    start(UINT32_MAX);
    put(&name, 4);
    outputs[0] = text;
    return finish() ? text : NULL;
}

static uint32_t size_of(GLenum type) {
    static const uint32_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4};
    return type - 0x1400 < 10 ? sizes[type - 0x1400] : 0;
}

static void put_array(const void *array, int size) {
    if (!array || size < 0) size = 0;
    put(&size, 4);
    put(array, (size_t)size);
}

int orthodox_release_context(void) {
    start(-2);
    return finish();
}

int orthodox_make_current(int index) {
    start(-3);
    put(&index, 4);
    return finish();
}
