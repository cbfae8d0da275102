/* Makes a context current on a pbuffer, with no window system. */
static int @NAME@(void) {
    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, @BIT@,
                             EGL_GREEN_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, @SIDE@, EGL_HEIGHT, @SIDE@, EGL_NONE};
    const EGLint attributes[] = {@ATTRIBUTES@EGL_NONE};
    EGLDeviceEXT devices[64];
    EGLint count = 0, found;
    if (query_devices) query_devices(64, devices, &count);
    for (int i = @DEVICE@; i < count; i++) {
        EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL);
        EGLConfig config;
        if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(@API@)) continue;
        if (!eglChooseConfig(display, wanted, &config, 1, &found) || !found) continue;
        EGLSurface surface = eglCreatePbufferSurface(display, config, size);
        EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
        if (surface && context && eglMakeCurrent(display, surface, surface, context)) return 1;
    }
    return 0;
}
