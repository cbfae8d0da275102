/* Prints 16 values as the rows of a matrix, and marks the wrong ones. */
static int check_values(const @TYPE@ *observed, const struct bound *expected, int count) {
    int columns = count == 16 ? 4 : 1, rows = count / columns, wrong = 0;
    printf("%*s    %*s\n", 15 * columns - 1, "expected", 15 * columns, "observed");
    for (int row = 0; row < rows; row++) {
        for (int i = row; i < count; i += rows) printf("%14.10g ", expected[i].value);
        printf("  | ");
        for (int i = row; i < count; i += rows) {
            int fits = admits(expected[i], observed[i], 0);
            printf("%14.10g%c", (double)observed[i], fits ? ' ' : '*');
            wrong |= !fits;
        }
        printf("\n");
    }
    return wrong;
}
