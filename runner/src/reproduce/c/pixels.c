/* At least one of the places must have one of the expected greens. */
static int check_pixels(const GLubyte *frame, const int (*places)[2], int place_count,
                        const struct bound *expected, int green_count) {
    int found = 0;
    for (int j = 0; j < green_count; j++) printf("expected green %.2f\n", expected[j].value);
    for (int i = 0; i < place_count; i++) {
        double green = frame[4 * (places[i][1] * @SIDE@ + places[i][0]) + 1] / 255.0;
        printf("observed green %.2f at (%d, %d)\n", green, places[i][0], places[i][1]);
        for (int j = 0; j < green_count; j++) found |= admits(expected[j], green, 0);
    }
    return !found;
}
