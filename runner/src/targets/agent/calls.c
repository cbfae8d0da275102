/* ---- Calls ---- */

typedef struct {
    const Entry *entry;
    uint64_t *values;
    size_t count, spare; /* all the values, and those of the array that may have any length */
    uint64_t context;
    GLuint *result; /* the object name that its result becomes, if any */
} Call;

/* The cushion keeps a wild write away from the agent's own data. */
enum { LEAD = 32, CUSHION = 4096, ALIGNMENT = 32 };

/* Memory that GL writes to: guards, then from `start` to `end` the watched cells. */
typedef struct {
    unsigned char *bytes;
    size_t start, end, size;
    int is_narrow; /* whether its cells are 32-bit doubles */
} Output;

typedef struct Kept {
    struct Kept *next;
    size_t lent; /* how many bytes of it GL may read only during the call */
    double cells[];
} Kept;

static Output output, feedbacks[CONTEXTS];
static uint64_t current;
/* The number that the implementation gave for each object name, or 0. */
static GLuint names[256];
static unsigned char *input;
/* Whether the last call changed its input array. */
static int wrote_input;
static Kept *kept;
static unsigned calls_made, arrays_passed;

static size_t watched_cells(size_t length) { return 2 * length + 16; }

/* Lays guards for an array that starts `shift` cells off the best alignment. */
static void arm(Output *out, size_t size, size_t length, size_t shift) {
    out->is_narrow = IS_NARROW(size);
    out->size = size = bytes_in_memory(size);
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

static void *store(void *to, const Param *param, const uint64_t *values, size_t count) {
    size_t size = bytes_in_memory(param->size);
    for (size_t i = 0; i < count; i++) {
        unsigned char *at = (unsigned char *)to + i * size;
        uint32_t word = IS_NARROW(param->size) ? narrowed(values[i]) : (uint32_t)values[i];
        uint16_t half = (uint16_t)word;
        if (size == 1) *at = (unsigned char)word;
        else if (size == 2) memcpy(at, &half, 2);
        else if (size == 4) memcpy(at, &word, 4);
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
        put_number(out->is_narrow ? widened((uint32_t)bits) : bits);
        if (count > 1) put('*'), put_hex(count);
    }
}

/* Copies an array to guarded memory that lives as long as the context. An empty one is null. */
static void *keep(const Param *param, const uint64_t *values, size_t count) {
    size_t size = sizeof(Kept) + count * param->size + INPUT_BYTES;
    if (!count) return NULL;
    Kept *array = memset(resized(NULL, size), GUARD_BYTE, size);
    array->next = kept;
    array->lent = param->role == KEPT ? 0 : count * param->size;
    kept = array;
    return store(array->cells, param, values, count);
}

/* The size of each element of a CHOSEN array, by the type before it or by its buffer's target. */
static unsigned chosen_size(const Call *call, const uint64_t *array) {
    if (call->entry == &entry_glBufferData) return call->values[0] == 0x8893 /* indices */ ? 1 : 4;
    switch (array[-1]) {
    case 0x1400: case 0x1401: case 0x1407: case 0x1408: case 0x1409: return 1;
    case 0x1402: case 0x1403: return 2;
    default: return 4;
    }
}

/* Makes the call. If it answers, says so and appends its observation to the open reply. */
static int make(const Call *call) {
    const Entry *entry = call->entry;
    const uint64_t *values = call->values;
    Arg args[MOST_PARAMS] = {{0}}, *arg = args;
    Output *feedback = &feedbacks[current];
    const Kept *kept_before = kept;
    char *source = NULL;
    unsigned char lent[INPUT_BYTES];
    size_t outputs = 0;
    int has_input = 0;
    if (!entry->found) fail("the tapes call a function that the implementation lacks");
    calls_made++;
    for (const Param *param = entry->params; param->role != END; param++, arg++) {
        size_t count = param->role >= KEPT && param->role <= SOURCE ? call->spare : param->length;
        if (param->role == VALUE) {
            store(arg, param, values, 1);
        } else if (param->role == WIDE) {
            arg->w = (GLint)*values;
        } else if (param->role == IN && !has_input) {
            size_t shift = ++arrays_passed % 4 * (param->size == 8 ? 8 : 4);
            arg->p = store(input + shift, param, values, count);
            has_input = 1;
        } else if (param->role <= CHOSEN) {
            Param typed = *param;
            if (param->role == CHOSEN) typed.size = chosen_size(call, values);
            arg->p = keep(&typed, values, count);
        } else if (param->role == SOURCE) {
            source = store(resized(NULL, count + 1), param, values, count);
            source[count] = '\0';
            arg->p = &source;
        } else if (param->role == NONE) {
            arg->p = NULL;
        } else if (param->role == OUT) {
            /* Single values lie side by side, and so read as one array. */
            size_t stride = param->length == 1 ? 1 : SECOND_ARRAY;
            if (!outputs) arm(&output, param->size, param->length, calls_made % 4);
            arg->p = output.bytes + output.start + outputs++ * stride * output.size;
        } else {
            arg->p = feedback->bytes + feedback->start;
        }
        if (param->role < OUT) values += count;
    }
    if (has_input) memcpy(lent, input, INPUT_BYTES);
    GLuint result = entry->invoke(entry->found, args);
    wrote_input = has_input && memcmp(lent, input, INPUT_BYTES) != 0;
    /* An implementation that kept a pointer, as in a display list, now reads guards. */
    if (has_input) memset(input, GUARD_BYTE, INPUT_BYTES);
    for (Kept *array = kept; array != kept_before; array = array->next)
        memset(array->cells, GUARD_BYTE, array->lent);
    if (source) free(memset(source, 0, strlen(source)));
    if (call->result) *call->result = result;

    if (!outputs && !(entry->traits & RETURNS)) return 0;
    put_number(result);
    if (outputs) {
        put_output(&output, entry->traits & READS_PIXELS);
    } else if (entry->traits & ENDS_FEEDBACK && result) {
        put_output(feedback, 0);
        arm(feedback, sizeof(GLfloat), FEEDBACK_CAPACITY, 0);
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
    current = 0;
    memset(names, 0, sizeof names);
    for (size_t i = 0; i < CONTEXTS; i++) arm(&feedbacks[i], sizeof(GLfloat), FEEDBACK_CAPACITY, 0);
    reply_sum = CHECKSUM_START;
}

static void make_current(uint64_t context) {
    if (context == current) return;
    if (context >= CONTEXTS || !orthodox_make_current((int)context))
        fail("the tape needs a context that cannot be made current");
    current = context;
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
