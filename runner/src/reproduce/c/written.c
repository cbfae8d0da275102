/* How many of `room` values, each of `size` bytes, there are up to the last that was written. */
static int written(const void *output, int size, int room) {
    int end = size * room;
    while (end > 0 && ((const unsigned char *)output)[end - 1] == @GUARD@) end--;
    return (end + size - 1) / size;
}
