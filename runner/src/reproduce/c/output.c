/* Room for a query's output, `offset` bytes off the best alignment, full of guard bytes. */
static void *guarded(int offset) {
    static double room[2048];
    memset(room, @GUARD@, sizeof room);
    return (char *)room + 64 - (uintptr_t)room % 32 + offset;
}
