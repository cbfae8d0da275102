/* The least of a GL: one matrix, and a glScalef that forgets z. */

static float m[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

void glScalef(float x, float y, float z) {
    (void)z;
    for (int row = 0; row < 4; row++) {
        m[row] *= x;
        m[4 + row] *= y;
    }
}

void glGetFloatv(unsigned name, float *out) {
    for (int at = 0; at < 16 && name == 0x0BA6; at++) out[at] = m[at];
}
