/* ---- Packing, for slow links ---- */

/* A copy is a mark, two digits of its distance, and digits that add up to its length. */
enum { PACKED = '=', NEAR_COPY = '!', FAR_COPY = '#', PACK_ZERO = '%', PACK_BASE = 90, SHORTEST = 5 };
enum { FARTHEST = 2 * PACK_BASE * PACK_BASE, PACK_WINDOW = 16384, BATCH = 8192, KEYS = 4096, KEY_LENGTH = 8, TRIES = 48 };

static FILE *requests;
static void fail(const char *why);
static void send_text(const char *text, size_t length);

/* Is allocated for the first packed tape. Places count on past the end of each array, and wrap. */
static struct {
    char received[PACK_WINDOW], sent[2 * PACK_WINDOW];
    /* The last place in `sent` that has each key, and the one before each place that has its key. */
    uint16_t last[KEYS], earlier[PACK_WINDOW];
    uint32_t received_end, packed_end, sent_end;
} *pack;
static int is_request_packed;

static uint32_t read_digit(void) {
    int c = getc(requests);
    if (c < PACK_ZERO || c >= PACK_ZERO + PACK_BASE) fail("a packed line in the tapes is spoilt");
    return (uint32_t)(c - PACK_ZERO);
}

/* As getc, with packed lines unpacked. */
static int next_character(void) {
    static uint32_t distance, left;
    int c = 0;
    while (!left) {
        c = getc(requests);
        if (c == EOF || (!is_request_packed && c != PACKED)) return c;
        if (!is_request_packed) {
            if (!pack && !(pack = calloc(1, sizeof *pack))) fail("out of memory");
            is_request_packed = 1;
        } else if (c == NEAR_COPY || c == FAR_COPY) {
            uint32_t digit;
            distance = ((c == FAR_COPY ? PACK_BASE : 0) + read_digit()) * PACK_BASE;
            distance += read_digit() + 1;
            for (left = SHORTEST; digit = read_digit(), left += digit, digit == PACK_BASE - 1;) continue;
        } else if (c == '\n') {
            is_request_packed = 0;
        } else if (c != '\r') {
            c = c == ',' ? ' ' : c == ';' ? '\n' : c;
            break;
        }
    }
    if (left) left--, c = (unsigned char)pack->received[(pack->received_end - distance) % PACK_WINDOW];
    pack->received[pack->received_end++ % PACK_WINDOW] = (char)c;
    return c;
}

static char sent_at(uint32_t place) { return pack->sent[place % (2 * PACK_WINDOW)]; }

static uint16_t *last_with_key(uint32_t place) {
    uint32_t key = 0;
    for (uint32_t i = 0; i < KEY_LENGTH; i++) key = 31 * key + (unsigned char)sent_at(place + i);
    return &pack->last[(uint32_t)(key * 2654435761U) >> 20];
}

/* The length of the longest copy that gives the text which is next to be packed. */
static uint32_t best_copy(uint32_t *best_distance) {
    uint32_t at = pack->packed_end, best = 0, nearer = 0;
    uint16_t from = *last_with_key(at);
    for (int tries = 0; tries < TRIES; tries++, from = pack->earlier[from % PACK_WINDOW]) {
        uint32_t distance = (uint16_t)(at - from), length = 0;
        if (distance <= nearer || distance > FARTHEST || distance > at) break;
        while (at + length != pack->sent_end && sent_at(at + length) == sent_at(at - distance + length)) length++;
        if (length > best) best = length, *best_distance = distance;
        nearer = distance;
    }
    return best;
}

/* Sends the replies that have been gathered. */
static void send_packed(void) {
    char out[1024];
    size_t count = 0;
    while (pack->packed_end != pack->sent_end) {
        uint32_t distance = 0, length = best_copy(&distance);
        if (!count) count = strlen(strcpy(out, MARK)), out[count++] = PACKED;
        if (length < SHORTEST) {
            char c = sent_at(pack->packed_end);
            out[count++] = c == ' ' ? ',' : c == '\n' ? ';' : c;
            length = 1;
        } else {
            uint32_t back = distance - 1, more = length - SHORTEST;
            out[count++] = back < PACK_BASE * PACK_BASE ? NEAR_COPY : FAR_COPY;
            out[count++] = (char)(PACK_ZERO + back / PACK_BASE % PACK_BASE);
            out[count++] = (char)(PACK_ZERO + back % PACK_BASE);
            for (; more >= PACK_BASE - 1; more -= PACK_BASE - 1) out[count++] = PACK_ZERO + PACK_BASE - 1;
            out[count++] = (char)(PACK_ZERO + more);
        }
        for (; length--; pack->packed_end++) {
            uint16_t *last = last_with_key(pack->packed_end);
            pack->earlier[pack->packed_end % PACK_WINDOW] = *last;
            *last = (uint16_t)pack->packed_end;
        }
        if (count > sizeof out - 8 - BATCH / (PACK_BASE - 1) || pack->packed_end == pack->sent_end) {
            out[count++] = '\n';
            send_text(out, count);
            count = 0;
        }
    }
}

static void gather(const char *text, size_t length) {
    while (length--) {
        pack->sent[pack->sent_end++ % (2 * PACK_WINDOW)] = *text++;
        if (pack->sent_end - pack->packed_end == BATCH) send_packed();
    }
}
