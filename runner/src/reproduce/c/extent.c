static int check_extent(const void *output, int size, int least, int most) {
    int count = written(output, size, 2 * most + 48);
    int early = written((const char *)output - 32, 1, 32) > 0;
    if (least == most) printf("expected %d values written\n", least);
    else printf("expected %d to %d values written\n", least, most);
    printf("observed %d%s\n", count, early ? ", and a write before the array" : "");
    return early || count < least || count > most;
}
