
static int shows_fault(void);

struct move { int context, status; };

static void *go_on(void *argument) {
    struct move *move = argument;
    if (use_context(move->context)) move->status = shows_fault();
    use_context(-1);
    return NULL;
}

/* Has a new thread take a context and call shows_fault, which goes on where it left off. */
static int on_new_thread(int context) {
    struct move move = {context, 2};
    pthread_t thread;
    if (use_context(-1) && !pthread_create(&thread, NULL, go_on, &move)) pthread_join(thread, NULL);
    use_context(0);
    return move.status;
}
