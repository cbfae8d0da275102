static void on_signal(int number) {
    fprintf(stderr, "observed signal %d: GL crashed or hung\n", number);
    _Exit(1);
}

static void on_early_exit(void) {
    fputs("observed GL ending the program\n", stderr);
    _Exit(1);
}

/* Leave the call of this out to get a core dump. */
static void watch(void) {
    const int deadly[] = {SIGABRT, SIGFPE, SIGILL, SIGSEGV};
    for (int i = 0; i < 4; i++) signal(deadly[i], on_signal);
#ifdef SIGBUS
    signal(SIGBUS, on_signal);
#endif
    atexit(on_early_exit);
    puts("expected every call to return");
    fflush(stdout);
}
