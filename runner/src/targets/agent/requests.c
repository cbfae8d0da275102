/* ---- Requests ---- */

static char *request;

/* Reads one line, of any length. */
static int read_request(void) {
    static size_t room;
    size_t length = 0;
    int c;
    do {
        c = next_character();
        if (length == room) request = resized(request, room = 2 * room + 2048);
        request[length++] = (char)(c == EOF || c == '\r' || c == '\n' ? 0 : c);
    } while (c != EOF && c != '\n');
    return c != EOF || length > 1;
}

/* Reads the next line of a probe or a tape into `sum`, or gives 0 at its end. */
static int read_in_block(uint64_t *sum) {
    if (!read_request()) fail("the tapes are cut short");
    if (!strcmp(request, "end")) return 0;
    *sum = checksum(checksum(*sum, request, strlen(request)), "\n", 1);
    return 1;
}

/* Reads the number at `*at`, and moves on to the next word. */
static uint64_t parse_number(char **at) {
    const char *start = *at;
    uint64_t value = strtoull(start, at, 16);
    if (*at == start || (**at && *(*at)++ != ' ')) fail("a call in the tapes has a bad value");
    return value;
}

static GLuint *parse_name(char **at) {
    uint64_t number = parse_number(at);
    if (number >= COUNT(names)) fail("a call in the tapes has a bad object name");
    return &names[number];
}

/* Moves past `prefix` if it is there. */
static int parse_prefix(char **at, const char *prefix) {
    if (strncmp(*at, prefix, strlen(prefix))) return 0;
    *at += strlen(prefix);
    return 1;
}

/* The caller frees the call's values. */
static void parse_call(Call *call) {
    char *at = request;
    size_t least = 0;
    int any_length = 0;
    call->context = parse_prefix(&at, "on ") ? parse_number(&at) : 0;
    call->result = parse_prefix(&at, "set ") ? parse_name(&at) : NULL;
    const char *name = at;
    at += strcspn(at, " ");
    if (*at) *at++ = '\0';
    call->entry = entry_named(name);
    if (!call->entry) fail("the tapes call a function that the agent does not know");
    call->values = resized(NULL, (strlen(at) / 2 + 1) * sizeof *call->values);
    for (call->count = 0; *at; call->count++)
        call->values[call->count] = parse_prefix(&at, "n") ? *parse_name(&at) : parse_number(&at);
    for (const Param *param = call->entry->params; param->role != END; param++) {
        if (param->role < OUT) least += param->length;
        any_length |= param->role >= KEPT && param->role <= SOURCE;
    }
    if (call->count < least) fail("a call in the tapes has too few values");
    if (call->count > least && !any_length) fail("a call in the tapes has too many values");
    call->spare = call->count - least;
}

static void read_probe(void) {
    while (probe_length) free(probe[--probe_length].call.values);
    probe_sum = CHECKSUM_START;
    while (read_in_block(&probe_sum)) {
        probe = resized(probe, (probe_length + 1) * sizeof *probe);
        probe[probe_length].last = NULL;
        parse_call(&probe[probe_length++].call);
    }
}

/* How far a tape has got. */
typedef struct {
    uint64_t sum, op;
} Progress;

/* Packed replies wait for each other, so they could not tell which op a crash came in. */
static void announce(uint64_t op) {
    if (!are_replies_packed) reply_number("at", op);
}

static void run_ops(Progress *progress);

#ifdef ORTHODOX_THREADS
static void *run_ops_here(void *progress) {
    if (!orthodox_make_current((int)current)) fail("another thread cannot take the context");
    run_ops(progress);
    orthodox_release_context();
    return NULL;
}
#endif

/* Has a new thread run the rest of the tape, and then takes the context back. */
static void change_thread(Progress *progress) {
#ifdef ORTHODOX_THREADS
    pthread_t thread;
    if (orthodox_release_context() && !pthread_create(&thread, NULL, run_ops_here, progress) &&
        !pthread_join(thread, NULL) && orthodox_make_current((int)current))
        return;
#endif
    (void)progress;
    fail("the context cannot move to another thread");
}

static void run_ops(Progress *progress) {
    while (read_in_block(&progress->sum)) {
        announce(progress->op++);
        if (!strcmp(request, "d")) {
            drain();
        } else if (!strcmp(request, "p")) {
            run_probe();
        } else {
            Call call;
            uint64_t sum_before = reply_sum;
            parse_call(&call);
            make_current(call.context);
            if (call.entry == &entry_orthodox_change_thread) {
                free(call.values);
                change_thread(progress);
                return;
            }
            begin_reply("r");
            if (make(&call)) end_reply();
            else reply_sum = sum_before;
            if (wrote_input) reply_number("w", progress->op - 1);
            free(call.values);
        }
    }
}

static void replay(uint64_t id) {
    Progress progress = {0, 0};
    progress.sum = checksum(probe_sum, "\n", 1);
    create_context();
    reply_number("tape", id);
    are_replies_packed = is_request_packed;
    run_ops(&progress);
    announce(progress.op);
    if (progress.sum != id) fail("the tape was changed on its way to the agent");
    destroy_context();
    stop_packing();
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

/* A transcript file has these two lines, so that a later run can tell whether to go on with it. */
static const char built[] = BUILT __DATE__ " " __TIME__ "\n";
static const char finished[] = "agent: finished\n";

/* The id of the last tape that a transcript has begun. It is 0 if the transcript is finished or is
 * another build's, since its results must not pass for this build's. */
static uint64_t tape_to_resume_after(const char *path) {
    FILE *file = fopen(path, "rb");
    uint64_t id = 0;
    int is_this_build = 0;
    while (file && fgets(line, sizeof line, file)) {
        const char *at = strstr(line, MARK "tape ");
        if (at && strchr(at, '\n')) id = strtoull(at + strlen(MARK "tape "), NULL, 16);
        if (!strcmp(line, built)) is_this_build = 1;
        if (!strcmp(line, finished)) id = 0;
    }
    if (file) fclose(file);
    return is_this_build ? id : 0;
}

static unsigned char *aligned_block(size_t size) {
    unsigned char *block = resized(NULL, size + ALIGNMENT);
    return block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
}

int orthodox_serve(const char *tapes, const char *transcript, int resume) {
    uint64_t resume_after = resume && transcript ? tape_to_resume_after(transcript) : 0;
    requests = tapes ? open_file(tapes, "rb") : stdin;
    replies = transcript ? open_file(transcript, resume_after ? "ab" : "wb") : stdout;
    /* The last run may have ended in the middle of a line. */
    if (resume_after) fputc('\n', replies);
    reply_number("agent", VERSION);
    if (transcript) send_text(built, strlen(built));

    input = memset(aligned_block(INPUT_BYTES), GUARD_BYTE, INPUT_BYTES);
    output.bytes = aligned_block(2 * LEAD + 4 * watched_cells(FRAME_PIXELS) + CUSHION);
    for (size_t i = 0; i < CONTEXTS; i++)
        feedbacks[i].bytes = aligned_block(LEAD + 4 * watched_cells(FEEDBACK_CAPACITY) + CUSHION);
    serve(resume_after);
    if (transcript) send_text(finished, strlen(finished));
    /* A console may write a file out only when it is closed, and may never exit. */
    if (transcript) fclose(replies);
    return 0;
}

#ifndef ORTHODOX_NO_MAIN
int main(int argc, char **argv) {
    int resume = argc == 4 && !strcmp(argv[3], "--resume");
    if (argc <= 1) return orthodox_serve(NULL, NULL, 0);
    if (argc == 3 || resume) return orthodox_serve(argv[1], argv[2], resume);
    fputs("usage: agent [TAPES TRANSCRIPT [--resume]]\n", stderr);
    return 2;
}
#endif
