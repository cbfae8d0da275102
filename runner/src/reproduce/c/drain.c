static void drain_errors(void) {
    for (int i = 0; i < @DRAIN_LIMIT@ && glGetError() != GL_NO_ERROR; i++) continue;
}
