/* Old code, as dialects.c calls it. It knows nothing of pgrp.
 * -DSET and -DGET give it other names to call. */

#ifdef THROUGH_POINTERS
extern int setpgrp(), getpgrp();
/* One address is stored in data, and one is taken in code. */
static int (*volatile set)() = setpgrp;
static int (*volatile get)();
#define SET (*set)
#define GET (*(get = getpgrp))
#elif !defined SET
#define SET setpgrp
#define GET getpgrp
#endif

#ifdef BSD_FORM
old_setpgrp(pid, pgid) { return SET(pid, pgid); }
old_getpgrp(pid) { return GET(pid); }
#else
old_setpgrp(pid, pgid) { return SET(); }
old_getpgrp(pid) { return GET(); }
#endif

old_setpgid(pid, pgid) { return setpgid(pid, pgid); }
old_setsid() { return setsid(); }
