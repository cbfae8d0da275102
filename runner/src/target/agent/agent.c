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

/*@CONSTANTS@*/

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

/*@ENTRIES@*/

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
