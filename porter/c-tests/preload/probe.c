/* Old code that tells which getpgrp and setpgrp it has. -DPROBE names the function. */

extern int setpgrp(), getpgrp();

static char *meaning()
{
    /* Only the BSD forms look at their arguments, and so only they fail. */
    int get = getpgrp(0x7fffffff) == -1, set = setpgrp(0, -5) == -1;

    return get && set ? "bsd" : get || set ? "mixed" : "host";
}

#ifdef NO_CONSTRUCTOR
#define at_start meaning()
#else
static char *at_start;

__attribute__((constructor)) static void start()
{
    at_start = meaning();
}
#endif

char *PROBE()
{
    return meaning() == at_start ? at_start : "late";
}

#ifdef TAKE_ADDRESSES
/* In a non-PIE program this makes the PLT entries the functions' addresses. */
int (*address(which))() { return which ? setpgrp : getpgrp; }
#endif
