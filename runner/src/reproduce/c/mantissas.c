/* OES_query_matrix does not state the order of the elements, so either will do. Nor does it set
 * a precision, so an element need only be `roughly` right, give or take its last two bits. */
static int check_mantissas(const GLfixed *mantissas, const struct bound *expected,
                           const struct bound *roughly) {
    const GLint *exponents = mantissas + @SECOND_ARRAY@;
    int by_columns = 1, by_rows = 1, overrun = 0;
    printf("%14s %14s\n", "expected", "observed");
    for (int i = 0; i < 16; i++) {
        double unit = 1.0 / 65536;
        for (int n = 0; n < exponents[i] && n < 2000; n++) unit *= 2;
        for (int n = 0; n > exponents[i] && n > -2000; n--) unit /= 2;
        double value = mantissas[i] ? mantissas[i] * unit : 0;
        printf("%14.10g %14.10g\n", expected[i].value, value);
        int t = i % 4 * 4 + i / 4;
        by_columns &= admits(expected[i], value, 0) || admits(roughly[i], value, 2 * unit);
        by_rows &= admits(expected[t], value, 0) || admits(roughly[t], value, 2 * unit);
        overrun |= mantissas[16 + i] != 0x01010101 * @GUARD@;
    }
    if (overrun) puts("and a write past the 16 mantissas");
    return overrun || !(by_columns || by_rows);
}
