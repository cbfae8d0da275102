/* ---- Contexts from WGL, on a pbuffer or else on a small window ---- */

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static HDC surface;
static HGLRC contexts[CONTEXTS];

static int failed(const char *function) {
    return fprintf(stderr, "agent: %s failed with error %lu\n", function, GetLastError()), 0;
}

/* Ends a crash at once, where Windows would wait for someone to close a dialog. */
static LONG WINAPI on_crash(EXCEPTION_POINTERS *crash) {
    fprintf(stderr, "agent: exception %#lx\n", crash->ExceptionRecord->ExceptionCode);
    fflush(stderr);
    TerminateProcess(GetCurrentProcess(), 3);
    return EXCEPTION_EXECUTE_HANDLER;
}

/* WGL knows only what came after GL 1.1, and some drivers say no with a small number. */
Proc orthodox_get_proc_address(const char *name) {
    PROC later = wglGetProcAddress(name);
    if ((uintptr_t)later > 3 && (intptr_t)later != -1) return (Proc)later;
    return (Proc)GetProcAddress(GetModuleHandleA("opengl32.dll"), name);
}

/* It takes a current context to ask for one. */
static HDC open_pbuffer(void) {
    typedef BOOL(WINAPI * Choose)(HDC, const int *, const FLOAT *, UINT, int *, UINT *);
    typedef HANDLE(WINAPI * Create)(HDC, int, int, int, const int *);
    typedef HDC(WINAPI * Surface)(HANDLE);
    Choose choose = (Choose)orthodox_get_proc_address("wglChoosePixelFormatARB");
    Create create = (Create)orthodox_get_proc_address("wglCreatePbufferARB");
    Surface surface_of = (Surface)orthodox_get_proc_address("wglGetPbufferDCARB");
    const int wanted[] = {0x202D /* to a pbuffer */, 1, 0x2010 /* OpenGL */, 1,
                          0x2013 /* pixel type */, 0x202B /* RGBA */, 0x2011 /* double buffer */, 1,
                          0x2017 /* green bits */, 8, 0x201B /* alpha bits */, 8, 0};
    const int none[] = {0};
    int formats[256];
    UINT count = 0;
    if (!choose || !create || !surface_of) return NULL;
    if (!choose(surface, wanted, NULL, COUNT(formats), formats, &count)) return NULL;
    for (UINT i = 0; i < count && i < COUNT(formats); i++) {
        PIXELFORMATDESCRIPTOR format;
        if (DescribePixelFormat(surface, formats[i], sizeof format, &format) && format.cGreenBits != 8)
            continue;
        HANDLE pbuffer = create(surface, formats[i], FRAME_SIDE, FRAME_SIDE, none);
        if (pbuffer) return surface_of(pbuffer);
    }
    return NULL;
}

static int open_surface(void) {
    PIXELFORMATDESCRIPTOR wanted = {.nSize = sizeof wanted, .nVersion = 1, .cColorBits = 24, .cAlphaBits = 8};
    WNDCLASSA kind = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "Orthodox"};
    wanted.dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER;
    kind.hInstance = GetModuleHandleA(NULL);
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    SetUnhandledExceptionFilter(on_crash);
    RegisterClassA(&kind);
    /* Each job's window has a place of its own, since GL need not draw pixels that are covered. */
    int place = (int)(GetCurrentProcessId() / 4 % 256);
    HWND window = CreateWindowExA(WS_EX_TOPMOST | WS_EX_TOOLWINDOW, "Orthodox", "Orthodox", WS_POPUP,
                                  place % 16 * FRAME_SIDE, place / 16 * FRAME_SIDE, FRAME_SIDE,
                                  FRAME_SIDE, NULL, NULL, kind.hInstance, NULL);
    if (!window) return failed("CreateWindowEx");
    surface = GetDC(window);
    if (!SetPixelFormat(surface, ChoosePixelFormat(surface, &wanted), &wanted))
        return failed("SetPixelFormat");
    if (!orthodox_make_current(0)) return 0;
    HDC pbuffer = open_pbuffer();
    orthodox_destroy_context();
    if (pbuffer) surface = pbuffer;
    else ShowWindow(window, SW_SHOWNOACTIVATE);
    return 1;
}

int orthodox_make_current(int index) {
    if (!contexts[index]) {
        contexts[index] = wglCreateContext(surface);
        if (!contexts[index]) return failed("wglCreateContext");
        if (index == 1 && !wglShareLists(contexts[0], contexts[index])) return failed("wglShareLists");
    }
    return wglMakeCurrent(surface, contexts[index]) || failed("wglMakeCurrent");
}

int orthodox_create_context(void) {
    MSG message;
    while (PeekMessageA(&message, NULL, 0, 0, PM_REMOVE)) DispatchMessageA(&message);
    return (surface || open_surface()) && orthodox_make_current(0);
}

void orthodox_destroy_context(void) {
    wglMakeCurrent(NULL, NULL);
    for (int i = CONTEXTS; i--; contexts[i] = NULL)
        if (contexts[i]) wglDeleteContext(contexts[i]);
}
