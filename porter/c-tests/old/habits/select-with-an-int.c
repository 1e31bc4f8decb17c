struct { int ready, neighbour; } bits;

main()
{
    int ends[2];

    pipe(ends), write(ends[1], "x", 1);
    bits.ready = 1 << ends[0], bits.neighbour = 7;
    return select(32, &bits.ready, 0L, 0L, 0L) != 1 || bits.ready != 1 << ends[0] || bits.neighbour != 7;
}
