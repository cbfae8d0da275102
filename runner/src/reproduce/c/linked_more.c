int orthodox_make_current(int index) __attribute__((weak));
int orthodox_release_context(void) __attribute__((weak));

static int use_context(int index) {
    if (index < 0) return orthodox_release_context && orthodox_release_context();
    return orthodox_make_current && orthodox_make_current(index);
}
