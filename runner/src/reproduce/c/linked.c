/* An implementation that needs no set-up may leave these two out. */
int orthodox_create_context(void) __attribute__((weak));
void orthodox_destroy_context(void) __attribute__((weak));

static int create_context(void) { return !orthodox_create_context || orthodox_create_context(); }

static void destroy_context(void) {
    if (orthodox_destroy_context) orthodox_destroy_context();
}
