static int use_context(int index) {
    static void *contexts[3];
    static GLuint further_frames[2][32 * 32];
    contexts[0] = context;
    if (index < 0) return OSMesaMakeCurrent(0, 0, 0x1401 /* GL_UNSIGNED_BYTE */, 0, 0);
    if (!contexts[index]) contexts[index] = OSMesaCreateContext(0x1908, index == 1 ? context : 0);
    GLuint *pixels = index ? further_frames[index - 1] : first_frame;
    return contexts[index] && OSMesaMakeCurrent(contexts[index], pixels, 0x1401, 32, 32);
}
