/* Each set is an int, and the time limit is set once. */

#include <sys/time.h>

struct { int ready, neighbour; } bits;
struct timeval limit = { 0, 1000 };

main()
{
    int ends[2];

    pipe(ends);
    bits.ready = 1 << ends[0], bits.neighbour = 7;
    if (select(32, &bits.ready, 0, 0, &limit) != 0 || bits.ready != 0 || bits.neighbour != 7)
        return 1;
    write(ends[1], "x", 1);
    bits.ready = 1 << ends[0];
    if (select(ends[0] + 1, &bits.ready, 0, 0, 0) != 1 || bits.ready != 1 << ends[0])
        return 2;
    return limit.tv_usec != 1000;
}
