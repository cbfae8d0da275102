/* ---- Replies ---- */

static FILE *replies;
static int are_replies_packed;
static uint64_t reply_sum;
/* A reply is written in one piece, so that nothing a driver prints can land inside it. */
static char line[32768];
static size_t line_length;

static uint64_t checksum(uint64_t sum, const char *bytes, size_t count) {
    while (count--) sum = (sum ^ (unsigned char)*bytes++) * CHECKSUM_FACTOR;
    return sum;
}

static void send_text(const char *text, size_t length) {
    if (fwrite(text, 1, length, replies) != length || fflush(replies)) {
        perror("agent: cannot write a reply");
        exit(2);
    }
}

static void write_line(void) {
    (are_replies_packed ? gather : send_text)(line, line_length);
    line_length = 0;
}

static void put(char c) {
    if (line_length == sizeof line) write_line();
    line[line_length++] = c;
    reply_sum = checksum(reply_sum, &c, 1);
}

static void begin_reply(const char *keyword) {
    line_length = strlen(strcpy(line, are_replies_packed ? "" : MARK));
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

static void stop_packing(void) {
    if (are_replies_packed) send_packed();
    are_replies_packed = 0;
}

static void fail(const char *why) {
    stop_packing();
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
