/* An exact value, and how far the specification lets rounding move it. */
struct bound {
    double value, least, most;
};

static int admits(struct bound bound, double value, double slack) {
    return bound.least == -INFINITY || (value >= bound.least - slack && value <= bound.most + slack);
}
