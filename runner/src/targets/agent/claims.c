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

static void reply_has(const char *name) {
    begin_reply("has");
    put_text(name);
    end_reply();
}

static void describe(void) {
    /* What this agent can replay that the first agents could not. */
    static const char *const knowledge[] = {KNOWLEDGE};
    create_context();
    begin_reply("describe");
    end_reply();
    describe_string(GL_VENDOR);
    describe_string(GL_RENDERER);
    note_version(describe_string(GL_VERSION));
    const char *extensions = describe_string(GL_EXTENSIONS);
    free(claims.extensions);
    claims.extensions = copy_of(extensions, strlen(extensions));
    for (size_t i = 0; i < COUNT(entries); i++)
        if (entries[i]->found) reply_has(entries[i]->name);
    for (size_t i = 0; i < COUNT(knowledge); i++) reply_has(knowledge[i]);
    if (orthodox_make_current(1)) reply_has(CAN_CONTEXTS);
    if (orthodox_make_current(LONE_CONTEXT)) reply_has(CAN_LONE_CONTEXT);
    orthodox_make_current(0);
#ifdef ORTHODOX_THREADS
    reply_has(entry_orthodox_change_thread.name);
#endif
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
