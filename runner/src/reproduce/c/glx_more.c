static int use_context(int index) {
    typedef GLXContext (*Create)(Display *, GLXFBConfig, GLXContext, Bool, const int *);
    static Display *display;
    static GLXFBConfig *config;
    static GLXContext contexts[3];
    static GLXDrawable surfaces[3];
    const int size[] = {GLX_PBUFFER_WIDTH, @SIDE@, GLX_PBUFFER_HEIGHT, @SIDE@, None};
    const int attributes[] = {@ATTRIBUTES@None};
    Create create = (Create)glXGetProcAddressARB((const GLubyte *)"glXCreateContextAttribsARB");
    if (!contexts[0]) {
        int wanted[] = {GLX_FBCONFIG_ID, 0, None}, count;
        display = glXGetCurrentDisplay();
        contexts[0] = glXGetCurrentContext();
        surfaces[0] = glXGetCurrentDrawable();
        glXQueryContext(display, contexts[0], GLX_FBCONFIG_ID, &wanted[1]);
        config = glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
    }
    if (index < 0) return glXMakeContextCurrent(display, None, None, NULL);
    if (!contexts[index] && config) {
        GLXContext shared = index == 1 ? contexts[0] : NULL;
        surfaces[index] = glXCreatePbuffer(display, *config, size);
        contexts[index] = attributes[0] == None
            ? glXCreateNewContext(display, *config, GLX_RGBA_TYPE, shared, True)
            : create(display, *config, shared, True, attributes);
    }
    return contexts[index] && glXMakeContextCurrent(display, surfaces[index], surfaces[index], contexts[index]);
}
