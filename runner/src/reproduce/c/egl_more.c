static int use_context(int index) {
    static EGLDisplay display;
    static EGLConfig config;
    static EGLContext contexts[3];
    static EGLSurface surfaces[3];
    const EGLint size[] = {EGL_WIDTH, @SIDE@, EGL_HEIGHT, @SIDE@, EGL_NONE};
    const EGLint attributes[] = {@ATTRIBUTES@EGL_NONE};
    if (!contexts[0]) {
        EGLint wanted[] = {EGL_CONFIG_ID, 0, EGL_NONE}, found;
        display = eglGetCurrentDisplay();
        contexts[0] = eglGetCurrentContext();
        surfaces[0] = eglGetCurrentSurface(EGL_DRAW);
        eglQueryContext(display, contexts[0], EGL_CONFIG_ID, &wanted[1]);
        eglChooseConfig(display, wanted, &config, 1, &found);
    }
    eglBindAPI(@API@);
    if (index < 0) return eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    if (!contexts[index]) {
        EGLContext shared = index == 1 ? contexts[0] : EGL_NO_CONTEXT;
        surfaces[index] = eglCreatePbufferSurface(display, config, size);
        contexts[index] = eglCreateContext(display, config, shared, attributes);
    }
    return contexts[index] && eglMakeCurrent(display, surfaces[index], surfaces[index], contexts[index]);
}
