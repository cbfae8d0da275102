/* An exact value, and how far the specification lets rounding move it. */
struct bound {
    double value, least, most;
};

static int admits(struct bound bound, double value, double slack) {
    /* NaN is lawful where anything is, and where the exact value is NaN. */
    if (isnan(value)) return isnan(bound.least) || (bound.least == -INFINITY && bound.most == INFINITY);
    return value >= bound.least - slack && value <= bound.most + slack;
}
