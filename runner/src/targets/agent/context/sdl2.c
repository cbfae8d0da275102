/* ---- Contexts from SDL 2, on a small window ---- */

#define SDL_MAIN_HANDLED
#include <SDL.h>

static SDL_Window *window;
static SDL_GLContext contexts[CONTEXTS];

static int failed(const char *function) {
    return fprintf(stderr, "agent: %s failed: %s\n", function, SDL_GetError()), 0;
}

static int open_window(void) {
    SDL_SetMainReady();
    /* A hang must end on a signal, and the window must not take the keyboard. */
    SDL_SetHint("SDL_NO_SIGNAL_HANDLERS", "1");
    SDL_SetHint("SDL_WINDOW_NO_ACTIVATION_WHEN_SHOWN", "1");
    if (SDL_Init(SDL_INIT_VIDEO)) return failed("SDL_Init");
#ifdef ORTHODOX_GLES1
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_ES);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 1);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 1);
#endif
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_ALPHA_SIZE, 8);
    /* It is shown, since GL need not draw the pixels of a hidden window. */
    window = SDL_CreateWindow("Orthodox", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, FRAME_SIDE,
                              FRAME_SIDE, SDL_WINDOW_OPENGL | SDL_WINDOW_BORDERLESS);
    return window || failed("SDL_CreateWindow");
}

int orthodox_make_current(int index) {
    SDL_GL_SetAttribute(SDL_GL_SHARE_WITH_CURRENT_CONTEXT, index == 1);
    if (!contexts[index]) contexts[index] = SDL_GL_CreateContext(window);
    if (!contexts[index]) return failed("SDL_GL_CreateContext");
    return !SDL_GL_MakeCurrent(window, contexts[index]) || failed("SDL_GL_MakeCurrent");
}

int orthodox_create_context(void) {
    if (!window && !open_window()) return 0;
    SDL_PumpEvents();
    return orthodox_make_current(0);
}

void orthodox_destroy_context(void) {
    SDL_GL_MakeCurrent(window, NULL);
    for (int i = CONTEXTS; i--; contexts[i] = NULL)
        if (contexts[i]) SDL_GL_DeleteContext(contexts[i]);
}

Proc orthodox_get_proc_address(const char *name) { return (Proc)(uintptr_t)SDL_GL_GetProcAddress(name); }
