static GLfloat feedback[1024];

/* The feedback buffer, full of guard bytes and with 8 floats of them before it. */
static void *guarded_feedback(void) {
    memset(feedback, @GUARD@, sizeof feedback);
    return feedback + 8;
}
